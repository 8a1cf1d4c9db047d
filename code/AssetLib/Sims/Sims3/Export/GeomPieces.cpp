#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/GeomPieces.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Sims/Sims3/Export/GeomFrame.h"
#include "AssetLib/Sims/Sims3/Export/VertexIds.h"
#include "AssetLib/Sims/Sims3/Format/RigFile.h"
#include "AssetLib/Sims/Sims3/Format/Sims3Family.h"

#include <assimp/GameFormats/Sims3.h>

#include <cmath>
#include <numeric>
#include <set>

namespace Assimp::Sims3 {

namespace {

constexpr Game::WarningKind kBoneForeign{ "bone-foreign", Game::Severity::Note, "skin the mesh to the game's rig" };
constexpr Game::WarningKind kGeomSplit{ "geom-split", Game::Severity::Note };

constexpr int kWholeByte = 255;

/// They sum to 255: the largest takes the rounding error.
Byte4 ToByteWeights(const Game::Weights &slots) {
    Byte4 bytes{};
    std::transform(slots.weights.begin(), slots.weights.end(), bytes.begin(), Game::ToByte);
    const int excess = std::accumulate(bytes.begin(), bytes.end(), 0) - kWholeByte;
    if (excess < 0) {
        bytes[0] = static_cast<uint8_t>(bytes[0] - excess);
    }
    // Of equal weights the last gives way, so that the order holds.
    for (int left = excess; left > 0; --left) {
        --*std::max_element(bytes.rbegin(), bytes.rend());
    }
    return bytes;
}

/// Interleaves the vertices, one element after the other.
class VertexWriter {
public:
    VertexWriter(const Geom &geom, size_t count) :
            bytes(count * geom.Stride()), mStride(geom.Stride()), mCount(count) {}

    template <class ValueAt>
    void Write(ValueAt valueAt) {
        uint8_t *const first = bytes.data() + mOffset;
        for (size_t v = 0, count = mCount, stride = mStride; v < count; ++v) {
            Game::Store(first + v * stride, valueAt(v));
        }
        mOffset += sizeof valueAt(0);
    }

    /// Zeros, if there are none.
    void WriteVectors(const std::vector<aiVector3D> &vectors) {
        Write([&](size_t v) { return vectors.empty() ? Float3() : Game::ToFloat3(vectors[v]); });
    }

    Bytes bytes;

private:
    size_t mStride, mCount, mOffset = 0;
};

/// For each joint that the part uses, its index in `bones`.
std::vector<uint8_t> ListBones(std::vector<uint32_t> &bones, const Game::Part &part, const std::vector<Game::Joint> &joints, size_t most) {
    const std::vector<uint16_t> used = Game::UsedJoints(part);
    std::vector<uint32_t> needed(used.size());
    std::transform(used.begin(), used.end(), needed.begin(), [&](uint16_t joint) { return BoneHash(joints[joint].name); });
    const auto indexOf = [&](uint32_t hash) { return static_cast<size_t>(std::find(bones.begin(), bones.end(), hash) - bones.begin()); };
    if (bones.size() > most || std::any_of(needed.begin(), needed.end(), [&](uint32_t hash) { return indexOf(hash) == bones.size(); })) {
        bones = needed;
    }
    std::vector<uint8_t> indices(joints.size());
    for (size_t i = 0; i < used.size(); ++i) {
        indices[used[i]] = static_cast<uint8_t>(indexOf(needed[i]));
    }
    return indices;
}

Bytes PackVertices(const Geom &geom, const Game::Part &part, const std::vector<uint32_t> &ids, const std::vector<uint8_t> &boneIndices) {
    VertexWriter out(geom, part.positions.size());
    size_t uvSet = 0, colorSet = 0;
    const auto uvAt = [&](size_t v) { return uvSet < part.uvSets.size() ? part.uvSets[uvSet][v] : Float2(); };
    const auto colorAt = [&](size_t v) {
        return colorSet < part.colorSets.size() ? Game::ToBgra(part.colorSets[colorSet][v]) : Byte4{};
    };
    const auto bonesAt = [&](size_t v) {
        const std::array<uint16_t, Game::kMostWeights> &joints = part.weights[v].joints;
        return Byte4{ boneIndices[joints[0]], boneIndices[joints[1]], boneIndices[joints[2]], boneIndices[joints[3]] };
    };
    const auto byteWeightsAt = [&](size_t v) { return ToByteWeights(part.weights[v]); };
    const auto floatWeightsAt = [&](size_t v) { return part.weights[v].weights; };
    for (const GeomElement &element : geom.elements) {
        switch (element.usage) {
        case Usage::Position: out.WriteVectors(part.positions); break;
        case Usage::Normal: out.WriteVectors(part.normals); break;
        case Usage::Uv: out.Write(uvAt); break;
        case Usage::Bones: out.Write(bonesAt); break;
        case Usage::Weights: geom.IsSims4() ? out.Write(byteWeightsAt) : out.Write(floatWeightsAt); break;
        case Usage::Tangent:
            out.Write([&](size_t v) { return Float3{ part.tangents[v][0], part.tangents[v][1], part.tangents[v][2] }; });
            break;
        case Usage::Color: out.Write(colorAt); break;
        case Usage::Id: out.Write([&](size_t v) { return ids[v]; }); break;
        }
        uvSet += element.usage == Usage::Uv ? 1 : 0;
        colorSet += element.usage == Usage::Color ? 1 : 0;
    }
    return std::move(out.bytes);
}

Bytes WriteWithMesh(Geom geom, const Game::Part &part, const Bytes &vertices) {
    Bytes indices(part.indices.size() * sizeof(uint16_t));
    for (size_t i = 0; i < part.indices.size(); ++i) {
        Game::Store(&indices[i * sizeof(uint16_t)], static_cast<uint16_t>(part.indices[i]));
    }
    geom.vertexCount = static_cast<uint32_t>(part.positions.size());
    geom.vertices = vertices;
    geom.indexSize = sizeof(uint16_t);
    geom.indices = indices;
    if (!geom.states.empty()) {
        geom.states = { { geom.states.front().name, 0, 0, geom.vertexCount, static_cast<uint32_t>(part.TriangleCount()) } };
    }
    geom.rcol = { Rcol().version, 0, geom.rcol.key };
    return WriteGeom(geom);
}

void WarnOfForeignBones(Game::ExportContext &context, const Game::PreparedModel &prepared) {
    std::set<std::string_view> foreign;
    for (const Game::Part &part : prepared.model.parts) {
        for (const uint16_t joint : Game::UsedJoints(part)) {
            if (const std::string &name = prepared.model.joints[joint].name; !IsGameBone(name)) {
                foreign.insert(name);
            }
        }
    }
    if (!foreign.empty()) {
        context.Warn(kBoneForeign, "", "a GEOM holds no skeleton, and ", foreign.size(), " bones, such as \"", *foreign.begin(),
                "\", are in none of the game's rigs; the game moves only its own");
    }
}

/// The IDs of each part. `nextId` rises above all that are in use.
std::vector<VertexIds> GatherIds(Game::ExportContext &context, Game::PreparedModel &prepared, uint64_t &nextId) {
    const auto take = [&](Game::Part &part) {
        VertexIds ids = TakeIds(part);
        for (const std::optional<uint32_t> &id : ids) {
            nextId = id ? std::max(nextId, uint64_t(*id) + 1) : nextId;
        }
        return ids;
    };
    std::map<std::string_view, std::pair<const Game::Part *, VertexIds>> originals;
    for (size_t i = 0; prepared.original && i < prepared.original->parts.size(); ++i) {
        Game::Part &original = prepared.original->parts[i];
        originals.try_emplace(original.nodeName, &original, take(original));
    }
    std::vector<VertexIds> ids;
    for (Game::Part &part : prepared.model.parts) {
        ids.push_back(take(part));
        if (const auto original = originals.find(part.nodeName); original != originals.end()) {
            RestoreChannels(context, part, ids.back(), *original->second.first, original->second.second);
        }
    }
    return ids;
}

std::vector<uint32_t> VerticesOf(const Game::Part &part, const std::vector<uint32_t> &triangles) {
    std::vector<uint32_t> vertices;
    for (const size_t triangle : triangles) {
        vertices.insert(vertices.end(), &part.indices[3 * triangle], &part.indices[3 * triangle] + 3);
    }
    std::stable_sort(vertices.begin(), vertices.end());
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    return vertices;
}

class PieceMaker {
public:
    PieceMaker(Game::ExportContext &context, const std::vector<Game::Joint> &joints, Splitting splitting, uint64_t nextId) :
            mContext(context), mJoints(joints), mSplitting(splitting), mNextId(nextId) {}

    void AddPart(Game::Part part, VertexIds keptIds) {
        const GeomFrame frame(mContext, part, !keptIds.empty());
        if (frame.geom.IsSims4()) {
            part.morphs.clear();
        }
        const std::vector<uint32_t> ids =
                frame.geom.Count(Usage::Id) > 0 ? CompleteIds(mContext, part, std::move(keptIds), mNextId) : std::vector<uint32_t>();
        const Renumbering anchors = frame.geom.IsSims4() ? FindAnchors(mContext, part) : Renumbering();
        const auto add = [&](Game::Part piece, const std::vector<uint32_t> &vertices) {
            Geom geom = frame.geom;
            RenumberShapeLists(geom, anchors, vertices);
            std::vector<uint32_t> ownIds(ids.empty() ? 0 : vertices.size());
            for (size_t v = 0; v < ownIds.size(); ++v) {
                ownIds[v] = ids[vertices[v]];
            }
            pieces.push_back(MakePiece(std::move(geom), std::move(piece), std::move(ownIds), mJoints, frame.limits.joints));
        };
        const std::vector<std::vector<uint32_t>> groups = Split(part, frame.limits);
        for (const std::vector<uint32_t> &triangles : groups) {
            add(Game::ExtractTriangles(part, triangles), VerticesOf(part, triangles));
        }
        if (groups.empty()) {
            std::vector<uint32_t> all(part.positions.size());
            std::iota(all.begin(), all.end(), 0U);
            add(std::move(part), all);
        }
    }

    std::vector<GeomPiece> pieces;

private:
    /// No groups for a part that keeps the limits.
    std::vector<std::vector<uint32_t>> Split(const Game::Part &part, const Game::PartLimits &limits) const {
        const size_t bones = Game::UsedJoints(part).size();
        if (bones <= limits.joints && part.positions.size() <= limits.vertices) {
            return {};
        }
        const std::string excess = Game::Concat("mesh \"", part.nodeName, "\" has ", part.positions.size(), " vertices and ", bones,
                " bones, but a GEOM is limited to ", limits.vertices, " and ", limits.joints);
        if (mSplitting == Splitting::Refused) {
            Game::Fail(mContext.path, excess, "; a package has no place for further pieces");
        }
        std::vector<std::vector<uint32_t>> groups = Game::GroupTriangles(part, limits);
        mContext.Warn(kGeomSplit, part.nodeName, excess, ": it is split into ", groups.size(), " files");
        return groups;
    }

    Game::ExportContext &mContext;
    const std::vector<Game::Joint> &mJoints;
    Splitting mSplitting;
    uint64_t mNextId;
};

} // namespace

Game::FormatRules GeomRules() {
    Game::FormatRules rules{ "GEOM", kFamily };
    rules.uvSets = kMostUvSets + 1; // and the IDs
    rules.colorSets = kMostColorSets;
    rules.hasTangents = true;
    rules.hasMorphs = true;
    rules.needsWeights = true;
    rules.rootName = "b__ROOT_bind__";
    return rules;
}

GeomPiece MakePiece(Geom frame, Game::Part part, std::vector<uint32_t> ids, const std::vector<Game::Joint> &joints, size_t mostBones) {
    const Bytes vertices = PackVertices(frame, part, ids, ListBones(frame.bones, part, joints, mostBones));
    std::vector<uint32_t> bones = frame.bones;
    Bytes bytes = WriteWithMesh(std::move(frame), part, vertices);
    return { std::move(part), std::move(ids), std::move(bones), std::move(bytes) };
}

Bytes WriteMorphGeom(const GeomPiece &piece, const Game::Morph &morph) {
    Geom geom;
    for (const Usage usage : { Usage::Position, Usage::Normal, Usage::Id }) {
        geom.elements.push_back(UsualElement(usage, geom.version));
    }
    geom.bones = piece.bones;
    geom.keys.emplace_back();
    VertexWriter out(geom, piece.ids.size());
    out.WriteVectors(morph.positions);
    out.WriteVectors(morph.normals);
    out.Write([&](size_t v) { return piece.ids[v]; });
    return WriteWithMesh(std::move(geom), piece.part, out.bytes);
}

std::vector<GeomPiece> MakePieces(Game::ExportContext &context, Game::PreparedModel prepared, Splitting splitting, uint64_t lowestFreeId) {
    constexpr int kFirstBodyId = 5000;
    const int firstId = context.properties.GetPropertyInteger(AI_CONFIG_EXPORT_SIMS3_FIRST_ID, kFirstBodyId);
    if (firstId < 0) {
        Game::Fail(context.path, AI_CONFIG_EXPORT_SIMS3_FIRST_ID " cannot be ", firstId);
    }
    WarnOfForeignBones(context, prepared);
    uint64_t nextId = std::max(lowestFreeId, static_cast<uint64_t>(firstId));
    std::vector<VertexIds> ids = GatherIds(context, prepared, nextId);
    PieceMaker maker(context, prepared.model.joints, splitting, nextId);
    for (size_t i = 0; i < ids.size(); ++i) {
        maker.AddPart(std::move(prepared.model.parts[i]), std::move(ids[i]));
    }
    return std::move(maker.pieces);
}

} // namespace Assimp::Sims3

#endif
