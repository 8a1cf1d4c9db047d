#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/Sims3MaterialImport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Sims/Sims3/Format/Sims3Images.h"
#include "AssetLib/Sims/Sims3/Import/MorphSource.h"
#include "AssetLib/Sims/Sims3/Import/NormalAtlas.h"

#include <set>
#include <utility>

namespace Assimp::Sims3 {

namespace {

constexpr Game::WarningKind kNormalMapUnplaced{ "normal-map-unplaced", Game::Severity::Note };
constexpr Game::WarningKind kGlossMapLeftOut{ "gloss-map-left-out", Game::Severity::Note };
constexpr Game::WarningKind kPatternsUnmixed{ "patterns-unmixed", Game::Severity::Loss };

constexpr std::array<std::string_view, 4> kImageExtensions{ "dds", "dst", "rle2", "lrle" };

/// The parameter's first numbers, if it has so many and they make sense.
template <size_t Count>
std::optional<std::array<ai_real, Count>> NumbersOf(const ShaderParameters &parameters, uint32_t name) {
    constexpr float kLargest = 1e6F;
    const auto found = parameters.numbers.find(name);
    const auto isUsable = [](float number) { return number >= 0 && number < kLargest; };
    if (found == parameters.numbers.end() || found->second.size() < Count ||
            !std::all_of(found->second.begin(), found->second.end(), isUsable)) {
        return std::nullopt;
    }
    std::array<ai_real, Count> numbers{};
    std::copy_n(found->second.begin(), Count, numbers.begin());
    return numbers;
}

Game::Surface SurfaceOfGeom(const Geom &geom) {
    // With other shaders, alpha says where the Sim's skin shows.
    const bool isSeeThrough = std::find(kSeeThroughShaders.begin(), kSeeThroughShaders.end(), geom.shader) != kSeeThroughShaders.end();
    return { isSeeThrough ? Game::AlphaMode::Blended : Game::AlphaMode::Opaque };
}

Game::Surface SurfaceOfMatd(const Matd &matd) {
    if (matd.shader == kAdditiveShader) {
        return { Game::AlphaMode::Additive };
    }
    if (std::find(kBlendingShaders.begin(), kBlendingShaders.end(), matd.shader) != kBlendingShaders.end()) {
        return { Game::AlphaMode::Blended };
    }
    const std::vector<float> threshold = matd.Numbers(kAlphaThreshold);
    const ResourceKey mask = matd.Image(kAlphaMap);
    if (mask.instance != 0 && mask == matd.Image(kDiffuseMap) && !threshold.empty() && threshold.front() > 0) {
        return { Game::AlphaMode::CutOut, std::min(threshold.front() / UINT8_MAX, 1.F) };
    }
    return {};
}

void SetShading(aiMaterial &material, const Game::Surface &surface, const ShaderParameters &parameters) {
    const auto setColor = [&](uint32_t name, const char *key, unsigned type, unsigned index) {
        if (const auto numbers = NumbersOf<3>(parameters, name)) {
            const aiColor3D color((*numbers)[0], (*numbers)[1], (*numbers)[2]);
            material.AddProperty(&color, 1, key, type, index);
        }
    };
    const auto setNumber = [&](uint32_t name, const char *key, unsigned type, unsigned index) {
        if (const auto numbers = NumbersOf<1>(parameters, name)) {
            material.AddProperty(numbers->data(), 1, key, type, index);
        }
    };
    // Consumers take a missing diffuse colour for black or grey, and tint the texture with it.
    const aiColor3D white(1, 1, 1);
    material.AddProperty(&white, 1, AI_MATKEY_COLOR_DIFFUSE);
    setColor(kDiffuseColor, AI_MATKEY_COLOR_DIFFUSE);
    setColor(kSpecularColor, AI_MATKEY_COLOR_SPECULAR);
    setColor(kAmbientColor, AI_MATKEY_COLOR_AMBIENT);
    setColor(kEmissionColor, AI_MATKEY_COLOR_EMISSIVE);
    setNumber(kShininess, AI_MATKEY_SHININESS);
    if (surface.alpha == Game::AlphaMode::Blended) {
        setNumber(kTransparency, AI_MATKEY_OPACITY);
    }
    Game::SetSurface(material, surface);
}

ResourceKey ImageKeyOf(const Geom &geom, const ShaderParameters &parameters, uint32_t name) {
    const auto found = parameters.textures.find(name);
    return found != parameters.textures.end() && found->second < geom.keys.size() ? geom.keys[found->second] : ResourceKey();
}

/// The last run of exactly 16 hexadecimal digits.
std::optional<uint64_t> InstanceInName(std::string_view name) {
    constexpr std::string_view kDigits = "0123456789abcdefABCDEF";
    constexpr size_t kInstanceDigits = 16;
    std::optional<uint64_t> instance;
    for (size_t start = name.find_first_of(kDigits); start != std::string_view::npos;) {
        const size_t end = std::min(name.find_first_not_of(kDigits, start), name.size());
        instance = end - start == kInstanceDigits ? Game::ParseHex(name.substr(start, kInstanceDigits)) : instance;
        start = name.find_first_of(kDigits, end);
    }
    return instance;
}

/// What tools call an image, less the extension, for a folder that cannot be listed.
std::vector<std::string> LikelyImageNames(std::string_view mesh, const ResourceKey &key) {
    const std::string instance = Game::Hex(key.instance, 16);
    const std::string wholeKey = Game::Concat(Game::Hex(key.type, 8), "_", Game::Hex(key.group, 8), "_", instance);
    std::vector<std::string> names{ key.Text(), wholeKey, "S3_" + wholeKey + "%%+_IMG", instance, "0x" + instance };
    // "afTop_lod1" is a mesh of the part "afTop".
    for (const std::string_view start : std::set{ mesh, mesh.substr(0, Game::ToLower(mesh).rfind("_lod")) }) {
        for (const std::string &digits : { instance, Game::ToLower(instance) }) {
            names.push_back(Game::Concat(start, "__0x", digits));
            names.push_back(Game::Concat(start, "_0x", digits));
        }
    }
    return names;
}

} // namespace

Materials::Materials(Game::SceneBuilder &builder, Sims::ResourcePool &pool) :
        mBuilder(builder),
        mContext(builder.Context()),
        mPool(pool),
        mTextures(builder),
        mSkin(Sims::ChosenSkinColor(mContext)),
        mFolders(mContext.ListProperty(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS)) {
    mFolders.emplace(mFolders.begin(), Game::FolderOf(mContext.path));
}

unsigned Materials::Add(std::string_view name, const Geom &geom, const Casp *part) {
    aiMaterial &material = mBuilder.AddMaterial(name);
    ShaderParameters parameters;
    if (geom.shader != 0) {
        mContext.report.Try(Game::kMaterialUnreadable, name, "the material is left plain",
                [&] { parameters = ReadMtnf({ geom.material, mContext.path }); });
    }
    SetShading(material, SurfaceOfGeom(geom), parameters);
    if (!geom.IsSims4()) {
        AddImage(material, aiTextureType_DIFFUSE, ImageKeyOf(geom, parameters, kDiffuseMap));
        AddImage(material, aiTextureType_NORMALS, ImageKeyOf(geom, parameters, kNormalMap));
        AddImage(material, aiTextureType_SPECULAR, ImageKeyOf(geom, parameters, kSpecularMap));
    } else if (part != nullptr) {
        AddImage(material, aiTextureType_DIFFUSE, part->diffuse);
        AddSims4NormalMap(material, *part);
    } else {
        AddImageNamedLikeMesh(material);
    }
    return mBuilder.MaterialCount() - 1;
}

unsigned Materials::Add(std::string_view name, const Matd &matd) {
    aiMaterial &material = mBuilder.AddMaterial(name);
    ShaderParameters parameters;
    for (const uint32_t parameter : { kDiffuseColor, kSpecularColor, kAmbientColor, kEmissionColor, kShininess, kTransparency }) {
        parameters.numbers[parameter] = matd.Numbers(parameter);
    }
    SetShading(material, SurfaceOfMatd(matd), parameters);
    for (const auto &[slot, parameter] : kObjectImageSlots) {
        const ResourceKey key = matd.Image(parameter);
        if (key.type == kTxtcType && slot == aiTextureType_DIFFUSE) {
            mContext.Warn(
                    kPatternsUnmixed, name, "the game mixes the image of material \"", name, "\" from patterns, so it is left plain");
        } else if (key.type != kTxtcType && key.instance != 0) {
            const auto normals = slot == aiTextureType_NORMALS ? Game::NormalEncoding::AlphaAndGreen : Game::NormalEncoding::GreenUp;
            mTextures.AddPixels(material, { slot, key.Text(), {}, normals }, [&] { return Load(key); });
        }
    }
    if (matd.Image(kPackedGlossMap).instance != 0 && mTextures.WantsImages()) {
        mContext.Warn(kGlossMapLeftOut, name, "the gloss map of material \"", name, "\" fits no slot of a scene, so it is left out");
    }
    return mBuilder.MaterialCount() - 1;
}

Game::PixelView Materials::Decode(Game::File file) const {
    return ReadImage(std::move(file), mTextures.WantsMips(), mContext.budget);
}

void Materials::AddImage(aiMaterial &material, aiTextureType slot, const ResourceKey &key) {
    if (key.instance == 0) {
        return;
    }
    if (slot == aiTextureType_DIFFUSE) {
        AddDiffuse(material, key.Text(), [&] { return Load(key); });
    } else {
        mTextures.AddPixels(material, { slot, key.Text(), {}, Game::NormalEncoding::AlphaAndGreen }, [&] { return Load(key); });
    }
}

void Materials::AddDiffuse(aiMaterial &material, const std::string &name, const ImageLoader &load) {
    Game::TextureUse use{ aiTextureType_DIFFUSE, name };
    if (mSkin && Game::SurfaceOf(material).alpha == Game::AlphaMode::Opaque) {
        use.key = name + " over skin";
        use.underlay = mSkin;
    }
    mTextures.AddPixels(material, use, load);
}

void Materials::AddSims4NormalMap(aiMaterial &material, const Casp &part) {
    const std::optional<AtlasCell> cell = CellOfNormalMap(part);
    const bool isDecoded = mTextures.WantsImages() && !mTextures.WantsMips();
    if (part.normalMap.instance == 0) {
        return;
    }
    if (!cell || !isDecoded) {
        // As it is stored, no UV set addresses it.
        AddImage(material, aiTextureType_UNKNOWN, part.normalMap);
        if (isDecoded) {
            mContext.Warn(kNormalMapUnplaced, part.name, "it is not known where the normal map of \"", part.name, "\" (body type ",
                    part.normalMapBodyType, ", species ", part.species, ") lies in the atlas, so it is in aiTextureType_UNKNOWN, "
                                                                        "which FBX and glTF do not get");
        }
        return;
    }
    const std::string name = part.normalMap.Text(), key = Game::Concat(name, " of ", part.species, " ", part.normalMapBodyType);
    mTextures.AddPixels(material, { aiTextureType_NORMALS, name, key, Game::NormalEncoding::AlphaAndGreen }, [&] {
        const std::optional<Game::PixelView> image = Load(part.normalMap);
        return image ? std::optional(SpreadOverAtlas(image->Copy(), *cell)) : std::nullopt;
    });
}

std::optional<Game::PixelView> Materials::Load(const ResourceKey &key) {
    if (const Sims::Entry *entry = FindResource(key)) {
        return Decode(mPool.Read(*entry));
    }
    const std::optional<std::string> path = FindFile(key);
    return path ? std::optional(Decode(mContext.files.Read(*path))) : std::nullopt;
}

// The keys in a Sims 4 GEOM are leftovers that the game does not use.
void Materials::AddImageNamedLikeMesh(aiMaterial &material) {
    const std::string_view folder = Game::FolderOf(mContext.path);
    for (const std::string_view extension : kImageExtensions) {
        const std::string name = Game::Concat(Game::StemOf(mContext.path), ".", extension);
        if (const std::optional<std::string> path = mContext.files.Find(folder, name)) {
            AddDiffuse(material, name, [&] { return Decode(mContext.files.Read(*path)); });
            return;
        }
    }
}

const Sims::Entry *Materials::FindResource(const ResourceKey &key) {
    for (const bool isOwn : { true, false }) {
        for (const ResourceKey &form : FormsOf(key)) {
            if (const Sims::Entry *entry = isOwn ? mPool.FindOwn(form) : mPool.Find(form)) {
                return entry;
            }
        }
    }
    return nullptr;
}

void Materials::IndexFolder(const std::string &folder) {
    for (const std::string &name : mContext.files.FileNames(folder)) {
        const bool isImage =
                std::find(kImageExtensions.begin(), kImageExtensions.end(), Game::ExtensionOf(name)) != kImageExtensions.end();
        if (const std::optional<uint64_t> instance = isImage ? InstanceInName(name) : std::nullopt) {
            mFiles.emplace(*instance, Game::JoinPath(folder, name));
        }
    }
}

std::optional<std::string> Materials::FindFile(const ResourceKey &key) {
    for (const std::string &folder : std::exchange(mFolders, {})) {
        if (mContext.files.FileNames(folder).empty()) {
            mUnlistedFolders.push_back(folder);
        }
        IndexFolder(folder);
        for (const std::string &name : mContext.files.FolderNames(folder)) {
            if (Game::EqualsIgnoreCase(name, "Textures")) {
                IndexFolder(Game::JoinPath(folder, name));
            }
        }
    }
    if (const auto found = mFiles.find(key.instance); found != mFiles.end()) {
        return found->second;
    }
    for (const std::string &folder : mUnlistedFolders) {
        for (const std::string &name : LikelyImageNames(PlainName(mContext.path), key)) {
            for (const char *below : { "", "Textures/", "textures/" }) {
                if (std::optional<std::string> path = mContext.files.Find(folder, Game::Concat(below, name, ".dds"))) {
                    return path;
                }
            }
        }
    }
    return std::nullopt;
}

} // namespace Assimp::Sims3

#endif
