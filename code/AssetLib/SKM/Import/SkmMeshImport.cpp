#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Import/SkmMeshImport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Import/MeshArrays.h"

namespace Assimp::SKM {

namespace {

inline aiVector3D Turned(const aiMatrix4x4 &m, const Game::Float3 &v) {
    return { m.a1 * v[0] + m.a2 * v[1] + m.a3 * v[2], m.b1 * v[0] + m.b2 * v[1] + m.b3 * v[2], m.c1 * v[0] + m.c2 * v[1] + m.c3 * v[2] };
}

class MeshPlacer {
public:
    MeshPlacer(Game::SceneBuilder &builder, size_t boneCount) :
            mBuilder(builder), mSkin(builder, Game::SkinBuilder::BonesAtRest(builder, boneCount)) {
        for (size_t bone = 0; bone < boneCount; ++bone) {
            mWorlds.push_back(builder.World(static_cast<int>(bone)));
        }
    }

    void Add(const Mesh &source, unsigned material) {
        aiMesh &mesh = mBuilder.AddMesh(source.name, material).mesh;
        Game::MeshArrays arrays(
                mBuilder, mesh, source.vertices.size(), source.indices.size() / 3, [&](size_t i) { return source.indices[i]; });
        const std::vector<uint32_t> &fileVertices = arrays.FileVertices();
        arrays.Allocate(mesh.mVertices);
        arrays.Allocate(mesh.mNormals);
        for (uint32_t v = 0; v < fileVertices.size(); ++v) {
            const VertexView vertex = source.vertices[fileVertices[v]];
            const float share = Place(vertex, mesh.mVertices[v], mesh.mNormals[v]);
            for (uint32_t i = 0, count = share == 0 ? 1 : vertex.size(); i < count; ++i) {
                mSkin.Add(v, vertex[i].bone, share == 0 ? 1 : vertex[i].weight * share);
            }
        }
        mSkin.Finish(mesh);
        arrays.AddUvSet([&](uint32_t v) { return source.uvs[v]; });
    }

    void WarnOfOddities(std::string_view file) const {
        if (mOffWeight > 0) {
            Game::Warn(file, "the weights of ", mOffWeight,
                    " vertices do not sum to 1; they are scaled so that they do, which the game does not do");
        }
        if (mWeightless > 0) {
            Game::Warn(file, mWeightless, " vertices have no weight, and so no position; they lie on their first bone");
        }
        constexpr ai_real kSquareShareOfSize = ai_real(1e-6);
        if (mSquareSpread > kSquareShareOfSize * mSquareSize) {
            Game::Warn(file,
                    "frame 0 of the pose file is not the pose that the mesh was made in; in other frames, vertices may be off by about ",
                    std::sqrt(mSquareSpread));
        }
    }

private:
    /// Returns the factor that makes the weights sum to 1, or 0 if there are none.
    float Place(VertexView vertex, aiVector3D &position, aiVector3D &normal) {
        aiVector3D sum, normalSum;
        float total = 0;
        for (uint32_t i = 0; i < vertex.size(); ++i) {
            const Influence influence = vertex[i];
            if (influence.weight <= 0) {
                continue;
            }
            const aiMatrix4x4 &world = mWorlds[influence.bone];
            const aiVector3D part =
                    Turned(world, influence.position) + aiVector3D(world.a4, world.b4, world.c4) * ai_real(influence.weight);
            if (total > 0) {
                // Each influence names a point of its own. Those of small weights count for little.
                mSquareSpread = std::max(mSquareSpread, (part * ai_real(total) - sum * ai_real(influence.weight)).SquareLength());
            }
            sum += part;
            normalSum += Turned(world, influence.normal);
            total += influence.weight;
        }
        if (total < 1e-20F) {
            ++mWeightless;
            position = mWorlds[vertex[0].bone] * aiVector3D();
            normal = {};
            return 0;
        }
        const float share = 1 / total;
        mOffWeight += std::abs(total - 1) > 0.01F;
        position = sum * ai_real(share);
        normal = Game::UnitOr(normalSum, {});
        mSquareSize = std::max(mSquareSize, position.SquareLength());
        return share;
    }

    Game::SceneBuilder &mBuilder;
    Game::SkinBuilder mSkin;
    std::vector<aiMatrix4x4> mWorlds;
    size_t mOffWeight = 0, mWeightless = 0;
    ai_real mSquareSpread = 0, mSquareSize = 0;
};

} // namespace

void AddMeshes(Game::SceneBuilder &builder, ModelFiles &files) {
    MeshPlacer placer(builder, files.poseFile.bones.size());
    MaterialTable materials(builder, *files.companions);
    for (const Mesh &mesh : files.meshFile.meshes) {
        if (!mesh.indices.empty()) {
            placer.Add(mesh, materials.MaterialOf(mesh));
        }
    }
    if (builder.MaterialCount() == 0) {
        Game::Fail(files.companions->ModelPath(), "the model has no triangles");
    }
    placer.WarnOfOddities(files.companions->ModelPath());
}

unsigned MaterialTable::MaterialOf(const Mesh &mesh) {
    std::vector<std::string> shaders = mCompanions.ShadersFromSkins(mesh.name);
    const std::string stored = shaders.emplace_back(Game::ToUtf8(mesh.shader));
    // Skins and stored names both go stale, so the first that leads to an image counts.
    Game::TextureUse use{ aiTextureType_DIFFUSE, shaders.front() };
    for (size_t i = 0; mTextures.WantsImages() && use.key.empty() && i < shaders.size(); ++i) {
        if (const std::optional<std::string> path = mCompanions.FindGamePath(shaders[i], { ".tga", ".jpg", ".png", ".pcx" })) {
            use = { aiTextureType_DIFFUSE, shaders[i], *path };
        }
    }
    const auto [entry, isNew] = mMaterials.try_emplace({ stored, use.key.empty() ? use.name : use.key }, mBuilder.MaterialCount());
    if (isNew) {
        aiMaterial &material = mBuilder.AddMaterial(stored);
        if (!use.name.empty()) {
            mTextures.AddFile(
                    material, use, [&] { return use.key.empty() ? std::nullopt : std::optional(mBuilder.Context().files.Read(use.key)); });
        }
    }
    return entry->second;
}

} // namespace Assimp::SKM

#endif
