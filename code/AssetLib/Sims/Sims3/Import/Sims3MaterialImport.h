/** @file The material of a GEOM or an object, and the search for its images. */
#pragma once

#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Sims/Common/SkinColor.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "AssetLib/Sims/Sims3/Format/Geom.h"
#include "AssetLib/Sims/Sims3/Format/Matd.h"
#include "AssetLib/Sims/Sims3/Format/PartFiles.h"

#include <functional>

namespace Assimp::Sims3 {

/// The parameter of a MATD that fills each slot.
constexpr std::array<std::pair<aiTextureType, uint32_t>, 3> kObjectImageSlots{ { { aiTextureType_DIFFUSE, kDiffuseMap },
        { aiTextureType_NORMALS, kNormalMap }, { aiTextureType_SPECULAR, kSpecularMap } } };

class Materials {
public:
    /// Images come from the pool, else from files beside the opened one or in the search paths.
    Materials(Game::SceneBuilder &builder, Sims::ResourcePool &pool);

    /// Returns the material's index. `part` may be null; in The Sims 4 it names the images.
    unsigned Add(std::string_view name, const Geom &geom, const Casp *part);
    unsigned Add(std::string_view name, const Matd &matd);

private:
    using ImageLoader = std::function<std::optional<Game::PixelView>()>;

    void AddImage(aiMaterial &material, aiTextureType slot, const ResourceKey &key);
    void AddDiffuse(aiMaterial &material, const std::string &name, const ImageLoader &load);
    void AddSims4NormalMap(aiMaterial &material, const Casp &part);
    void AddImageNamedLikeMesh(aiMaterial &material);
    std::optional<Game::PixelView> Load(const ResourceKey &key);
    const Sims::Entry *FindResource(const ResourceKey &key);
    std::optional<std::string> FindFile(const ResourceKey &key);
    void IndexFolder(const std::string &folder);
    Game::PixelView Decode(Game::File file) const;

    Game::SceneBuilder &mBuilder;
    Game::ImportContext &mContext;
    Sims::ResourcePool &mPool;
    Game::TextureTable mTextures;
    std::optional<Sims::SkinColor> mSkin;
    /// Those that are not indexed yet.
    std::vector<std::string> mFolders;
    /// Those that gave no names, as in an archive.
    std::vector<std::string> mUnlistedFolders;
    /// By the instance in their names.
    std::map<uint64_t, std::string> mFiles;
};

} // namespace Assimp::Sims3
