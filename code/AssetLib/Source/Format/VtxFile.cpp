#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/VtxFile.h"

#include "AssetLib/Source/Format/MdlFile.h"

namespace Assimp::Source {

namespace {

void RequireCount(const Game::ByteReader &file, size_t found, size_t expected, const char *what) {
    if (found != expected) {
        file.Fail("it has ", found, " ", what, " where the model has ", expected);
    }
}

void CheckStrips(const Game::ByteReader &file, const StripGroup &group) {
    if (group.topologyCount != 0) {
        file.Fail("a strip group is damaged, or holds subdivision surfaces");
    }
    uint64_t next = 0;
    bool fits = true;
    for (const Strip &strip : group.strips) {
        fits &= strip.firstIndex == next && (!strip.IsList() || strip.indexCount % 3 == 0);
        next += strip.indexCount;
    }
    if (!fits || next != group.indices.size / sizeof(uint16_t)) {
        file.Fail("the strips of a group do not share out its ", group.indices.size / sizeof(uint16_t), " indices as whole triangles");
    }
}

void CheckLods(const Game::ByteReader &file, const VtxModel &found, const BodyModel &model, size_t lods) {
    if (model.meshes.empty()) {
        return;
    }
    RequireCount(file, found.items.size(), lods, "levels of detail");
    for (const VtxLod &lod : found.items) {
        RequireCount(file, lod.meshes.size(), model.meshes.size(), "meshes");
        for (const VtxMesh &mesh : lod.meshes) {
            for (const StripGroup &group : mesh.groups) {
                CheckStrips(file, group);
            }
        }
    }
}

VtxFile ReadVtxAs(const Game::ByteReader &file, const MdlFile &mdl, Game::Budget &budget, size_t extraSize) {
    VtxFile vtx;
    StudioReader header(file, budget, VtxFile::kSize);
    vtx.extraSize = extraSize;
    vtx.Fields(header);
    if (vtx.version != VtxFile::kVersion || vtx.lodCount < 1 || vtx.lodCount > kMostLods) {
        file.Fail("this is not a VTX file: it states version ", vtx.version, " and ", vtx.lodCount, " levels of detail");
    }
    RequireCount(file, vtx.bodyGroups.size(), mdl.bodyGroups.size(), "body groups");
    for (size_t g = 0; g < mdl.bodyGroups.size(); ++g) {
        const std::vector<BodyModel> &models = mdl.bodyGroups[g].models;
        RequireCount(file, vtx.bodyGroups[g].items.size(), models.size(), "models in a body group");
        for (size_t m = 0; m < models.size(); ++m) {
            CheckLods(file, vtx.bodyGroups[g].items[m], models[m], vtx.lodCount);
        }
    }
    vtx.replacements.resize(vtx.lodCount);
    return vtx;
}

/// Replaces the triangle strip at the end of `corners` with a list.
void UnrollStrip(std::vector<uint16_t> &corners, size_t first) {
    const std::vector<uint16_t> strip(corners.begin() + static_cast<std::ptrdiff_t>(first), corners.end());
    corners.resize(first);
    for (size_t i = 0; i + 2 < strip.size(); ++i) {
        const uint16_t a = strip[i], b = strip[i + 1 + i % 2], c = strip[i + 2 - i % 2];
        if (a != b && b != c && a != c) {
            corners.insert(corners.end(), { a, b, c });
        }
    }
}

} // namespace

bool IsVtx(Game::ByteView start) {
    if (start.size < VtxFile::kSize) {
        return false;
    }
    constexpr uint32_t kLargestCache = 4096, kMostBones = 16;
    constexpr size_t kVersionAt = 0, kCacheSizeAt = 4, kBonesPerVertexAt = 12, kLodCountAt = 20, kBodyGroupsAt = 32;
    const auto field = [&](size_t at) { return Game::Load<uint32_t>(start.data + at); };
    const auto isWithin = [&](size_t at, uint32_t most) { return field(at) >= 1 && field(at) <= most; };
    return field(kVersionAt) == VtxFile::kVersion && isWithin(kCacheSizeAt, kLargestCache) && isWithin(kBonesPerVertexAt, kMostBones) &&
           isWithin(kLodCountAt, kMostLods) && field(kBodyGroupsAt) >= VtxFile::kSize;
}

size_t UsualExtraSize(const MdlFile &mdl) {
    return mdl.version == kLastVersion ? kTopologySize : 0;
}

VtxFile ReadVtx(const Game::ByteReader &file, const MdlFile &mdl, Game::Budget &budget) {
    const size_t likelyExtra = UsualExtraSize(mdl);
    try {
        return ReadVtxAs(file, mdl, budget, likelyExtra);
    } catch (const DamagedFileError &likelyCause) {
        try {
            return ReadVtxAs(file, mdl, budget, kTopologySize - likelyExtra);
        } catch (const DamagedFileError &) {
            throw DamagedFileError(likelyCause.what());
        }
    }
}

std::vector<uint16_t> ReadCorners(const VtxMesh &mesh, std::string_view file, Game::Budget &budget) {
    std::vector<uint16_t> corners;
    for (const StripGroup &group : mesh.groups) {
        const Game::Packed<uint16_t> indices(group.indices);
        const uint8_t *const records = group.vertices.data;
        const size_t vertices = group.vertices.size / StripGroup::kVertexSize;
        budget.Spend(file, indices.size(), 6 * sizeof(uint16_t), "indices");
        for (const Strip &strip : group.strips) {
            const size_t first = corners.size();
            corners.resize(first + strip.indexCount);
            uint16_t *corner = corners.data() + first;
            for (size_t i = strip.firstIndex, end = i + strip.indexCount; i < end; ++i) {
                if (indices[i] >= vertices) {
                    Game::Fail<DamagedFileError>(file, "a strip uses vertex ", indices[i], ", but its group has ", vertices);
                }
                *corner++ = Game::Load<uint16_t>(records + indices[i] * StripGroup::kVertexSize + StripGroup::kNumberAt);
            }
            if (!strip.IsList()) {
                UnrollStrip(corners, first);
            }
        }
    }
    return corners;
}

Game::Bytes WriteVtx(VtxFile &vtx, Game::ByteView oldFile) {
    StudioOutput file(oldFile, {}, VtxFile::kSize, 1);
    StudioWriter header(file);
    vtx.Fields(header);
    return file.Finish();
}

} // namespace Assimp::Source

#endif
