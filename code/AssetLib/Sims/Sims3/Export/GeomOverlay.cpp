#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/GeomOverlay.h"

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Sims/Sims3/Import/GeomMesh.h"

#include <assimp/GameFormats/Sims3.h>

#include <algorithm>
#include <functional>
#include <iterator>
#include <map>
#include <numeric>
#include <set>
#include <utility>

namespace Assimp::Sims3 {

namespace {

constexpr Game::WarningKind kStatesKeepShape{ "geometry-states-keep-shape", Game::Severity::Loss,
    "edit each in turn, with " AI_CONFIG_IMPORT_SIMS3_GEOMETRY_STATE };

constexpr int kWholeByte = 255;
constexpr size_t kByteValues = 256, kWordValues = 65536;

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

Bytes PackIndices(const std::vector<uint32_t> &indices, size_t indexSize) {
    Bytes bytes(indices.size() * indexSize);
    auto pack = [&, place = bytes.data()](auto zero) mutable {
        for (const uint32_t index : indices) {
            Game::Store(std::exchange(place, place + sizeof zero), static_cast<decltype(zero)>(index));
        }
    };
    indexSize == sizeof(uint16_t) ? pack(uint16_t()) : pack(uint32_t());
    return bytes;
}

/// Of the element that is the `nth` with this usage.
std::optional<size_t> OffsetOf(const Geom &geom, Usage usage, size_t nth = 0) {
    size_t offset = 0;
    for (const GeomElement &element : geom.elements) {
        if (element.usage == usage && nth-- == 0) {
            return offset;
        }
        offset += element.size;
    }
    return std::nullopt;
}

/// The triangles of a piece whose topology is new, and behind them those that only the template's other geometry states show.
class NewTriangles {
public:
    NewTriangles(Game::ExportContext &context, GeomPiece &piece, Geom &geom, Renumbering &anchors) :
            indices(piece.part.indices), mPiece(piece) {
        const auto count = static_cast<uint32_t>(piece.part.positions.size());
        const GeometryState shown = geom.states.empty() ? GeometryState{} : geom.states[piece.base != nullptr ? piece.base->state : 0];
        if (!geom.states.empty() && (piece.base == nullptr || !piece.takesStates)) {
            geom.states.assign(1, shown);
        }
        for (GeometryState &state : geom.states) {
            if (state.firstIndex == shown.firstIndex && state.triangleCount == shown.triangleCount) {
                state = { state.name, 0, 0, count, static_cast<uint32_t>(piece.part.TriangleCount()) };
            } else {
                Keep(context, state);
            }
        }
        for (const auto &[from, to] : mKept) {
            anchors.push_back({ from, to });
        }
        if (!mKept.empty()) {
            context.Warn(kStatesKeepShape, piece.part.nodeName, "mesh \"", piece.part.nodeName,
                    "\" has new triangles, but its other geometry states keep their old shape");
        }
    }

    std::vector<uint32_t> indices;

private:
    void Keep(Game::ExportContext &context, GeometryState &state) {
        const TemplateGeom &base = *mPiece.base;
        const ByteView old = state.triangleCount == 0 ? ByteView() : IndicesOf(base.geom, state, base.file.path);
        context.budget.Spend(context.path, state.triangleCount, 3 * sizeof(uint32_t), "triangles of geometry states");
        const size_t first = indices.size();
        for (size_t i = 0; i < old.size / base.geom.indexSize; ++i) {
            const uint32_t vertex = CheckedIndexAt(base.geom, old, i, base.file.path);
            const auto [place, isNew] = mKept.try_emplace(vertex, static_cast<uint32_t>(mPiece.sources.size()));
            if (isNew) {
                mPiece.sources.push_back(vertex);
            }
            indices.push_back(place->second);
        }
        if (indices.size() == first) {
            state = { state.name, 0, 0, 0, 0 };
            return;
        }
        const auto [lowest, highest] = std::minmax_element(indices.begin() + static_cast<std::ptrdiff_t>(first), indices.end());
        state = { state.name, static_cast<uint32_t>(first), *lowest, *highest - *lowest + 1, state.triangleCount };
    }

    GeomPiece &mPiece;
    /// From the template's vertex numbers to the new ones.
    std::map<uint32_t, uint32_t> mKept;
};

/// Makes the interleaved vertices of a piece, and the bone list that they index.
class GeomVertexOverlay {
public:
    GeomVertexOverlay(const GeomPiece &piece, Geom &geom, const JointHashes &hashes) :
            mPiece(piece), mGeom(geom), mHashes(hashes), mStride(geom.Stride()), mBytes(piece.sources.size() * mStride) {
        // The frame has the template's elements first, so a vertex starts with its old bytes.
        if (piece.base != nullptr) {
            const size_t oldStride = piece.base->geom.Stride();
            mInherited = piece.original != nullptr ? oldStride : 0;
            for (size_t v = 0; v < piece.sources.size(); ++v) {
                if (piece.sources[v] != Game::kNoVertex) {
                    std::copy_n(piece.base->geom.vertices.data + piece.sources[v] * oldStride, oldStride, &mBytes[v * mStride]);
                }
            }
        }
    }

    Bytes Finish(const Game::ExportContext &context, size_t mostBones) {
        Lay(Usage::Position, 0, [](const Game::Part &part, size_t v) { return Game::ToFloat3(part.positions[v]); });
        Lay(Usage::Normal, 0, [](const Game::Part &part, size_t v) { return Game::ToFloat3(part.normals[v]); });
        Lay(Usage::Tangent, 0, [](const Game::Part &part, size_t v) {
            return Float3{ part.tangents[v][0], part.tangents[v][1], part.tangents[v][2] };
        });
        for (size_t set = 0; set < mPiece.part.uvSets.size(); ++set) {
            Lay(Usage::Uv, set, [=](const Game::Part &part, size_t v) {
                // A set that the import did not give is all zeros.
                return set < part.uvSets.size() ? part.uvSets[set][v] : Float2();
            });
        }
        for (size_t set = 0; set < mPiece.part.colorSets.size(); ++set) {
            Lay(Usage::Color, set, [=](const Game::Part &part, size_t v) {
                return set < part.colorSets.size() ? Game::ToBgra(part.colorSets[set][v]) : Byte4{};
            });
        }
        if (const std::optional<size_t> offset = OffsetOf(mGeom, Usage::Id)) {
            for (size_t v = 0; v < mPiece.ids.size(); ++v) {
                Game::Store(Place(v, *offset), mPiece.ids[v]);
            }
        }
        const std::optional<size_t> bonesAt = OffsetOf(mGeom, Usage::Bones), weightsAt = OffsetOf(mGeom, Usage::Weights);
        if (bonesAt && weightsAt) {
            const auto isWeights = [](const GeomElement &element) { return element.usage == Usage::Weights; };
            mHasByteWeights = std::find_if(mGeom.elements.begin(), mGeom.elements.end(), isWeights)->size == sizeof(Byte4);
            ListBones(context, *bonesAt, *weightsAt, mostBones);
            LaySkin(*bonesAt, *weightsAt);
        }
        return std::move(mBytes);
    }

private:
    uint8_t *Place(size_t vertex, size_t offset) { return &mBytes[mPiece.places[vertex] * mStride + offset]; }

    /// `valueOf(part, vertex)` gives the value as it is stored.
    template <class ValueOf>
    void Lay(Usage usage, size_t nth, ValueOf valueOf) {
        const std::optional<size_t> offset = OffsetOf(mGeom, usage, nth);
        for (size_t v = 0; offset && v < mPiece.places.size(); ++v) {
            const auto value = valueOf(mPiece.part, v);
            if (*offset >= mInherited || value != valueOf(*mPiece.original, mPiece.counterparts[v])) {
                Game::Store(Place(v, *offset), value);
            }
        }
    }

    /// Those of the part in the order of its joints, then those of the vertices that the scene does not show.
    std::vector<uint32_t> NeededBones(size_t bonesAt, size_t weightsAt) const {
        std::vector<uint32_t> needed;
        std::set<uint32_t> seen;
        const auto add = [&](uint32_t hash) {
            if (seen.insert(hash).second) {
                needed.push_back(hash);
            }
        };
        for (const uint16_t joint : mUsedJoints) {
            add(mHashes.own[joint]);
        }
        std::vector<bool> isShown(mPiece.sources.size());
        std::for_each(mPiece.places.begin(), mPiece.places.end(), [&](uint32_t place) { isShown[place] = true; });
        for (size_t v = 0; v < isShown.size(); ++v) {
            const uint8_t *const bones = &mBytes[v * mStride + bonesAt], *const weights = &mBytes[v * mStride + weightsAt];
            for (size_t slot = 0; !isShown[v] && slot < Game::kMostWeights; ++slot) {
                const bool hasWeight = mHasByteWeights ? weights[slot] > 0 : Game::Load<Float4>(weights)[slot] > 0;
                if (hasWeight && bones[slot] < mGeom.bones.size()) {
                    add(mGeom.bones[bones[slot]]);
                }
            }
        }
        return needed;
    }

    /// The size of the list if the bone is not in reach of a byte.
    size_t IndexOf(uint32_t hash) const {
        const auto index = static_cast<size_t>(std::find(mGeom.bones.begin(), mGeom.bones.end(), hash) - mGeom.bones.begin());
        return index < kByteValues ? index : mGeom.bones.size();
    }

    bool IsSkinEdited(size_t vertex, size_t lastOffset) const { return lastOffset >= mInherited || !KeepsWeights(mPiece, mHashes, vertex); }

    void ListBones(const Game::ExportContext &context, size_t bonesAt, size_t weightsAt, size_t most) {
        bool isEdited = mGeom.bones.size() > most && most < kByteValues;
        for (size_t v = 0; v < mPiece.places.size() && !isEdited; ++v) {
            isEdited = IsSkinEdited(v, std::max(bonesAt, weightsAt));
        }
        if (!isEdited) {
            return;
        }
        std::vector<uint32_t> needed = NeededBones(bonesAt, weightsAt), missing;
        std::copy_if(needed.begin(), needed.end(), std::back_inserter(missing),
                [&](uint32_t hash) { return IndexOf(hash) == mGeom.bones.size(); });
        if (mGeom.bones.size() + missing.size() <= most && (mPiece.base != nullptr || missing.empty())) {
            mGeom.bones.insert(mGeom.bones.end(), missing.begin(), missing.end());
            return;
        }
        Game::RequireAtMost(context, needed.size(), kByteValues, "bones", "GEOM");
        const std::vector<uint32_t> old = std::exchange(mGeom.bones, std::move(needed));
        std::array<uint8_t, kByteValues> newIndices{};
        for (size_t i = 0; i < std::min(old.size(), kByteValues); ++i) {
            newIndices[i] = static_cast<uint8_t>(IndexOf(old[i]) % mGeom.bones.size());
        }
        for (size_t at = bonesAt; at < mBytes.size(); at += mStride) {
            std::transform(&mBytes[at], &mBytes[at] + sizeof(Byte4), &mBytes[at], [&](uint8_t index) { return newIndices[index]; });
        }
    }

    void LaySkin(size_t bonesAt, size_t weightsAt) {
        std::vector<uint8_t> indices(mHashes.own.size());
        for (const uint16_t joint : mUsedJoints) {
            indices[joint] = static_cast<uint8_t>(IndexOf(mHashes.own[joint]));
        }
        for (size_t v = 0; v < mPiece.places.size(); ++v) {
            if (IsSkinEdited(v, std::max(bonesAt, weightsAt))) {
                const Game::Weights &slots = mPiece.part.weights[v];
                std::transform(slots.joints.begin(), slots.joints.end(), Place(v, bonesAt), [&](uint16_t joint) { return indices[joint]; });
                mHasByteWeights ? Game::Store(Place(v, weightsAt), ToByteWeights(slots)) : Game::Store(Place(v, weightsAt), slots.weights);
            }
        }
    }

    const GeomPiece &mPiece;
    Geom &mGeom;
    const JointHashes &mHashes;
    size_t mStride;
    Bytes mBytes;
    const std::vector<uint16_t> mUsedJoints = Game::UsedJoints(mPiece.part);
    /// The bytes at a vertex's start that come from the template and have a value to be compared with.
    size_t mInherited = 0;
    bool mHasByteWeights = false;
};

std::vector<uint32_t> CountTo(size_t count) {
    std::vector<uint32_t> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0U);
    return numbers;
}

Geom NewMorphGeom() {
    Geom geom;
    for (const Usage usage : { Usage::Position, Usage::Normal, Usage::Id }) {
        geom.elements.push_back(UsualElement(usage, geom.version));
    }
    geom.keys.emplace_back();
    return geom;
}

} // namespace

bool KeepsWeights(const GeomPiece &piece, const JointHashes &hashes, size_t vertex) {
    const auto byHash = [](const Game::Weights &slots, const std::vector<uint32_t> &jointHashes) {
        std::array<std::pair<uint32_t, float>, Game::kMostWeights> pairs{};
        for (size_t slot = 0; slot < pairs.size() && slots.weights[slot] > 0; ++slot) {
            pairs[slot] = { jointHashes[slots.joints[slot]], slots.weights[slot] };
        }
        return pairs;
    };
    const auto own = byHash(piece.part.weights[vertex], hashes.own);
    const auto original = byHash(piece.original->weights[piece.counterparts[vertex]], hashes.original);
    return std::is_permutation(own.begin(), own.end(), original.begin());
}

void WritePiece(Game::ExportContext &context, GeomPiece &piece, Geom frame, Renumbering anchors, const JointHashes &hashes,
        size_t mostBones) {
    Bytes indices;
    if (piece.part.keepsTopology) {
        piece.places = piece.base->shown;
        piece.sources = CountTo(frame.vertexCount);
    } else {
        piece.places = CountTo(piece.part.positions.size());
        piece.sources.assign(piece.places.size(), Game::kNoVertex);
        for (size_t v = 0; piece.original != nullptr && v < piece.sources.size(); ++v) {
            piece.sources[v] = piece.base->shown[piece.counterparts[v]];
        }
        const NewTriangles triangles(context, piece, frame, anchors);
        frame.vertexCount = static_cast<uint32_t>(piece.sources.size());
        if (frame.indexSize == sizeof(uint16_t)) {
            Game::RequireAtMost(context, frame.vertexCount, kWordValues, "vertices", "GEOM");
        }
        frame.indexSize = frame.vertexCount > kWordValues ? sizeof(uint32_t) : sizeof(uint16_t);
        frame.indices = indices = PackIndices(triangles.indices, frame.indexSize);
        RenumberShapeLists(frame, std::move(anchors));
        frame.CorrectSizes();
    }
    context.budget.Spend(context.path, frame.vertexCount, frame.Stride(), "vertices");
    const Bytes vertices = GeomVertexOverlay(piece, frame, hashes).Finish(context, mostBones);
    frame.vertices = vertices;
    piece.bytes = WriteGeom(frame);
}

Bytes WriteEmptied(Geom geom) {
    const Bytes corners(size_t(3) * geom.indexSize);
    geom.indices = corners;
    for (GeometryState &state : geom.states) {
        state = { state.name, 0, 0, /*vertexCount=*/1, /*triangleCount=*/1 };
    }
    return WriteGeom(geom);
}

std::vector<Delta> OverlayDeltas(const GeomPiece &piece, const Game::Morph &morph, const std::vector<Delta> &old) {
    std::vector<Delta> deltas(piece.sources.size());
    for (size_t v = 0; v < deltas.size() && !old.empty(); ++v) {
        deltas[v] = piece.sources[v] != Game::kNoVertex ? old[piece.sources[v]] : Delta();
    }
    const Game::Morph *before = old.empty() || piece.original == nullptr ? nullptr : FindMorph(*piece.original, morph.name);
    for (size_t v = 0; v < piece.places.size(); ++v) {
        Delta &delta = deltas[piece.places[v]];
        const bool isMoved = before == nullptr || AreApart(morph.positions[v], before->positions[piece.counterparts[v]]);
        if (isMoved) {
            delta.position = Game::ToFloat3(morph.positions[v]);
        }
        const aiVector3D bend = morph.normals.empty() ? aiVector3D() : morph.normals[v];
        // A scene holds the bent normal, not the delta: that seems to change with the vertex's own normal.
        const auto isBentAnew = [&](uint32_t from) {
            return !morph.normals.empty() && !before->normals.empty() && piece.part.normals[v] == piece.original->normals[from] &&
                   AreApart(bend, before->normals[from]);
        };
        if (isMoved || isBentAnew(piece.counterparts[v])) {
            delta.normal = Game::ToFloat3(bend);
        }
    }
    return deltas;
}

bool AreSameDeltas(const std::vector<Delta> &a, const std::vector<Delta> &b) {
    const auto bytesOf = [](const std::vector<Delta> &deltas) {
        return std::string_view(reinterpret_cast<const char *>(deltas.data()), deltas.size() * sizeof(Delta));
    };
    return bytesOf(a) == bytesOf(b);
}

// A morph GEOM may list other vertices than its mesh, in another order. It stays so for as long as it gives each the right delta.
Bytes WriteMorphGeom(const GeomPiece &piece, const Game::Morph &morph, const std::vector<Delta> &old, const Geom *oldFile) {
    const Geom mesh = ReadGeom({ piece.bytes, piece.part.nodeName });
    const std::vector<uint32_t> ids = mesh.Ids();
    const std::vector<Delta> deltas = OverlayDeltas(piece, morph, old);
    Geom geom = oldFile != nullptr ? *oldFile : NewMorphGeom();
    const bool keepsMesh = oldFile != nullptr && piece.part.keepsTopology && ids == piece.base->geom.Ids();
    if (keepsMesh && AreSameDeltas(deltas, old)) {
        return WriteGeom(geom);
    }
    if (!keepsMesh || ids != geom.Ids()) {
        geom.vertexCount = mesh.vertexCount;
        geom.indexSize = mesh.indexSize;
        geom.indices = mesh.indices;
        geom.bones = mesh.bones;
        geom.CorrectSizes();
    }
    const auto sizeOf = [](const GeomElement &element) { return element.usage == Usage::Id ? sizeof(uint32_t) : sizeof(Float3); };
    const size_t stride = std::transform_reduce(geom.elements.begin(), geom.elements.end(), size_t(0), std::plus<>(), sizeOf);
    Bytes vertices(ids.size() * stride);
    size_t offset = 0;
    for (const GeomElement &element : geom.elements) {
        const auto fill = [&, place = vertices.data() + offset](auto valueAt) {
            for (size_t v = 0, count = ids.size(); v < count; ++v) {
                Game::Store(place + v * stride, valueAt(v));
            }
        };
        const auto field = element.usage == Usage::Position ? &Delta::position : &Delta::normal;
        element.usage == Usage::Id ? fill([&](size_t v) { return ids[v]; }) : fill([&](size_t v) { return deltas[v].*field; });
        offset += sizeOf(element);
    }
    geom.vertices = vertices;
    return WriteGeom(geom);
}

} // namespace Assimp::Sims3

#endif
