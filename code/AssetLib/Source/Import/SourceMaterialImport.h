/** @file Finds the VMT and the VTFs of a material as the game does, and makes a scene's material of them. */
#pragma once

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Source/Format/Vmt.h"
#include "AssetLib/Source/Format/Vtf.h"
#include "AssetLib/Source/Import/DrawnImages.h"
#include "AssetLib/Source/Import/SourceEyes.h"
#include "AssetLib/Source/Import/SourceFiles.h"

#include <assimp/material.h>

#include <functional>
#include <map>
#include <unordered_map>

namespace Assimp::Source {

/// From a game path to the file, if there is one.
using FindGameFile = std::function<std::optional<std::string>(const std::string &)>;

struct TextureKey {
    const char *key;
    aiTextureType slot;
};

constexpr std::array<TextureKey, 2> kTextureKeys{ { { "$basetexture", aiTextureType_DIFFUSE }, { "$bumpmap", aiTextureType_NORMALS } } };

/// The textures that reach a scene only as a part of a drawn image.
constexpr std::array<const char *, 4> kIngredientKeys{ "$iris", "$selfillummask", "$envmapmask", "$phongexponenttexture" };

/// The game paths at which a material's VMT may be, best first.
std::vector<std::string> VmtPaths(const std::vector<std::string> &folders, std::string_view name);

/// The game path of a texture that a VMT names. Empty if it would leave the materials folder.
std::string VtfPath(std::string_view name);

/// With the files that it patches applied. One of those that is missing is a warning.
Vmt LoadVmt(Game::FileFinder &files, Game::Report &report, const FindGameFile &find, std::string path);

class MaterialLoader {
public:
    /// `folders` are the MDL's material folders, as it spells them.
    MaterialLoader(Game::SceneBuilder &builder, GamePaths &paths, std::vector<std::string> folders);

    /// The index of the scene's material for a name in the MDL, made at the first call. What is missing is a warning.
    /// Eyeballs that share a material get one each: NAME, NAME.001 and so on.
    unsigned MaterialOf(std::string_view name, const EyeMesh *eye = nullptr);

    /// One note for all materials. Call it last.
    void NoteKeysLeftOut() const;

private:
    std::optional<Vmt> FindVmt(std::string_view name);
    /// Returns whether it drew an eye.
    bool Describe(aiMaterial &material, std::string_view name, const EyeMesh *eye);
    void CountKeysLeftOut(const Vmt &vmt);
    void FreeVtfs();

    struct LoadedVtf : Vtf {
        bool isIngredient = false;
    };

    /// It holds until the next material. Null if there is no name, if images are not wanted or, after a warning, if it cannot be had.
    LoadedVtf *LoadVtf(std::string_view name);
    /// The same for an image to draw from, which counts as decoded.
    const Game::PixelView *Ingredient(std::string_view name);
    void ClampLike(aiMaterial &material, aiTextureType slot, std::string_view name);
    void AddTexture(aiMaterial &material, aiTextureType slot, std::string_view name, const BaseLook &look);
    /// Whether the property asks for the image that such a mask needs. If not, a note says so.
    bool DrawsMaskOf(const aiMaterial &material, const char *effect);
    /// The image is named and clamped after the texture `origin`. Materials with the same `recipe` share it.
    void AddDrawn(aiMaterial &material, aiTextureType slot, std::string_view origin, const std::string &recipe,
            const std::vector<const Game::PixelView *> &from, const std::function<Game::Pixels()> &draw);

    bool AddEye(aiMaterial &material, const Vmt &vmt, const EyeMesh &eye);
    void AddGlow(aiMaterial &material, const Vmt &vmt);
    void AddShininess(aiMaterial &material, const Vmt &vmt);
    void AddSpecular(aiMaterial &material, const Vmt &vmt);

    Game::SceneBuilder &mBuilder;
    GamePaths &mPaths;
    std::vector<std::string> mFolders;
    Game::TextureTable mTextures;
    bool mDrawsMasks;
    /// By lower-case name.
    std::unordered_map<std::string, unsigned> mMaterials;
    /// For each of those that is an eye, the material of each eyeball.
    std::unordered_map<std::string, std::map<const Eyeball *, unsigned>> mEyes;
    /// By lower-case game path; empty for one that cannot be had.
    std::unordered_map<std::string, std::optional<LoadedVtf>> mVtfs;
    uint64_t mPixelsDecoded = 0, mBytesHeld = 0;
    /// How many materials have each key.
    std::map<std::string_view, size_t> mKeysLeftOut;
};

} // namespace Assimp::Source
