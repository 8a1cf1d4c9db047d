#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/MaterialEdits.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Mips.h"
#include "AssetLib/GameCommon/Image/Resample.h"
#include "AssetLib/Sims/Common/Export/Gloss.h"
#include "AssetLib/Sims/Common/Export/SkinLook.h"
#include "AssetLib/Sims/Dbpf/Export/PackageCopy.h"
#include "AssetLib/Sims/Sims3/Format/Sims3Images.h"

#include <assimp/GameFormats/Sims3.h>

#include <algorithm>
#include <array>
#include <utility>

namespace Assimp::Sims3 {

namespace {

constexpr Game::WarningKind kImageUnwritten{ "geom-image-unwritten", Game::Severity::Loss,
    "put it into the package with a package editor" };
constexpr Game::WarningKind kImageUncompared{ "geom-image-uncompared", Game::Severity::Note };
constexpr Game::WarningKind kImageShared{ "image-shared", Game::Severity::Loss, "give these meshes one and the same image" };
constexpr Game::WarningKind kImageResized{ "image-resized", Game::Severity::Note };
constexpr Game::WarningKind kLrleReplaced{ "lrle-replaced", Game::Severity::Note };
constexpr Game::WarningKind kGlossKept{ "gloss-kept", Game::Severity::Note, "change the shader's parameters with a package editor" };
constexpr Game::WarningKind kOpacityDropped{ "opacity-dropped", Game::Severity::Loss };
constexpr Game::WarningKind kNormalsOutsideCell{ "normals-outside-cell", Game::Severity::Loss };

constexpr std::array<aiTextureType, 3> kWrittenSlots{ aiTextureType_DIFFUSE, aiTextureType_NORMALS, aiTextureType_SPECULAR };

constexpr std::array<std::pair<aiTextureType, uint32_t>, 4> kColorParameters{ { { aiTextureType_DIFFUSE, kDiffuseColor },
        { aiTextureType_SPECULAR, kSpecularColor }, { aiTextureType_AMBIENT, kAmbientColor },
        { aiTextureType_EMISSIVE, kEmissionColor } } };

/// Of a name that starts as ResourceKey::Text writes it.
std::optional<ResourceKey> KeyInName(std::string_view name) {
    const std::vector<std::string> numbers = Game::Split(name.substr(0, ResourceKey().Text().size()), '-');
    const auto number = [&](size_t i) { return i < numbers.size() ? Game::ParseHex(numbers[i]).value_or(0) : 0; };
    const ResourceKey key{ static_cast<uint32_t>(number(0)), static_cast<uint32_t>(number(1)), number(2) };
    return Game::StartsWithIgnoreCase(name, key.Text()) ? std::optional(key) : std::nullopt;
}

bool HasOneColor(const Game::Pixels &rgba) {
    for (size_t i = 0; i < rgba.bytes.size(); i += Game::kRgbaSize) {
        if (!Game::IsSamePixel(&rgba.bytes[i], rgba.bytes.data(), 3)) {
            return false;
        }
    }
    return true;
}

/// Leaves of a whole atlas the cell that the stored map covers. Returns whether the rest is flat.
bool CutOutOfAtlas(Game::Pixels &shown, const Game::Pixels &stored, const AtlasCell &cell) {
    if (CoversAtlas(stored, cell)) {
        return true;
    }
    const uint32_t width = std::max(shown.width / cell.columns, 1U), height = std::max(shown.height / cell.rows, 1U);
    const Game::Pixels atlas = Game::Resample(shown, width * cell.columns, height * cell.rows);
    constexpr std::array<uint8_t, 2> kFlat{ 128, 128 };
    bool isRestFlat = true;
    shown = { atlas.format, width, height, {} };
    for (size_t piece = 0, rowSize = width * Game::kRgbaSize; piece < size_t(atlas.height) * cell.columns; ++piece) {
        const uint8_t *row = &atlas.bytes[piece * rowSize];
        if (piece % cell.columns == cell.column && piece / cell.columns / height == cell.row) {
            shown.bytes.insert(shown.bytes.end(), row, row + rowSize);
            continue;
        }
        for (size_t i = 0; i < rowSize && isRestFlat; i += Game::kRgbaSize) {
            isRestFlat = Game::IsSamePixel(row + i, kFlat.data(), kFlat.size());
        }
    }
    // The import scales a map down whose atlas would be too large.
    if (const auto [fitWidth, fitHeight] = SidesInAtlas(stored, cell); width == fitWidth && height == fitHeight &&
                                                                       (width != stored.width || height != stored.height)) {
        Game::Pixels unedited = Game::Resample(stored, width, height);
        Game::ToGreenUp(unedited, Game::NormalEncoding::AlphaAndGreen);
        if (Game::LookAlike(shown, unedited, 2)) {
            shown = stored;
            Game::ToGreenUp(shown, Game::NormalEncoding::AlphaAndGreen);
        }
    }
    return isRestFlat;
}

/// The old format, unless the image needs more.
Game::PixelFormat FormatFor(const Game::Pixels &rgba, Game::PixelFormat old) {
    if (Game::CanHold(old, rgba)) {
        return old;
    }
    return Game::IsBlockFormat(old) ? Game::PixelFormat::DXT5 : Game::PixelFormat::BGRA8;
}

} // namespace

std::vector<const Sims::Entry *> FormsOfImage(const Sims::ResourcePool &package, const ResourceKey &key) {
    std::vector<const Sims::Entry *> forms;
    for (const ResourceKey &form : FormsOf(key)) {
        if (const Sims::Entry *entry = package.FindOwn(form)) {
            forms.push_back(entry);
        }
    }
    return forms;
}

MaterialEdits::MaterialEdits(Game::ExportContext &context, const Game::GameImporter &importer,
        std::function<void(Importer &)> setProperties, Sims::ResourcePool *package) :
        mContext(context), mImporter(importer), mSetProperties(std::move(setProperties)), mPackage(package), mImages(context) {}

const aiScene &MaterialEdits::Template() {
    if (!mTemplate) {
        Importer properties;
        mContext.PassLimitsTo(properties);
        mSetProperties(properties);
        properties.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "");
        properties.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "dds");
        Game::ImportContext import(mContext.TemplatePath(), mContext.io, properties);
        mImporter.Read(import, mTemplate.emplace());
    }
    return *mTemplate;
}

ShaderNumbers MaterialEdits::Add(
        const Game::Part &part, const Game::Part &original, MaterialOwner owner, const std::set<aiTextureType> &skipped) {
    if (part.material >= mContext.scene.mNumMaterials || original.material >= Template().mNumMaterials) {
        return {};
    }
    const aiMaterial &material = *mContext.scene.mMaterials[part.material], &imported = *Template().mMaterials[original.material];
    // As it is stored, a normal map that covers one cell of the atlas is in no slot of its own.
    const bool hasCell = !Game::ImagePathOf(imported, aiTextureType_UNKNOWN).empty();
    for (const aiTextureType slot : kWrittenSlots) {
        if (skipped.count(slot) == 0) {
            AddImage({ part, original, imported, slot, slot == aiTextureType_NORMALS && hasCell ? aiTextureType_UNKNOWN : slot, owner });
        }
    }
    if (hasCell && Game::OriginOf(mContext.scene) == Game::Origin::Game) {
        AddImage({ part, original, imported, aiTextureType_UNKNOWN, aiTextureType_UNKNOWN, owner });
    }
    for (const aiTextureType slot :
            { aiTextureType_EMISSIVE, aiTextureType_HEIGHT, aiTextureType_METALNESS, aiTextureType_DIFFUSE_ROUGHNESS }) {
        const std::string path = Game::ImagePathOf(material, slot);
        if (!path.empty() && path != Game::ImagePathOf(material, aiTextureType_DIFFUSE)) {
            WarnOfUnwritten(part.nodeName, "only the base, normal and specular images of a material are written");
        }
    }
    if (Sims::HasOtherGloss(material, Sims::NumberOr(imported, AI_MATKEY_SHININESS, 0))) {
        mContext.Warn(kGlossKept, part.nodeName, "the material of mesh \"", part.nodeName, "\" keeps its old gloss and reflection");
    }
    ShaderNumbers numbers;
    for (const auto &[kind, parameter] : kColorParameters) {
        if (const std::optional<aiColor3D> color = Game::EditedColor(mContext.scene, material, imported, kind)) {
            numbers[parameter] = { static_cast<float>(color->r), static_cast<float>(color->g), static_cast<float>(color->b) };
        }
    }
    const std::optional<ai_real> opacity = Game::EditedOpacity(material, imported);
    if (opacity && Game::SurfaceOf(imported).alpha == Game::AlphaMode::Blended) {
        numbers[kTransparency] = { static_cast<float>(*opacity) };
    } else if (opacity) {
        mContext.Warn(kOpacityDropped, part.nodeName, "mesh \"", part.nodeName, "\" has a new opacity, but its shader does not blend");
    }
    return numbers;
}

void MaterialEdits::AddNew(const Game::Part &part) {
    for (size_t i = 0; i < kWrittenSlots.size() && part.material < mContext.scene.mNumMaterials; ++i) {
        const std::string path = Game::ImagePathOf(*mContext.scene.mMaterials[part.material], kWrittenSlots[i]);
        if (!path.empty() && (Game::IsImageLink(path) || !KeyInName(path))) {
            mNewPaths.try_emplace(path, part.nodeName, part.metadata.HasText(AI_METADATA_SIMS3_GEOM));
        }
    }
}

void MaterialEdits::WarnOfUnwritten(const std::string &mesh, std::string_view reason) {
    mContext.Warn(kImageUnwritten, mesh, "mesh \"", mesh, "\" has an image that is new or repainted, but ", reason);
}

void MaterialEdits::AddImage(const ImageUse &use) {
    const std::string &mesh = use.part.nodeName, importedPath = Game::ImagePathOf(use.imported, use.importedSlot);
    const Game::SceneImage image = mImages.Find(*mContext.scene.mMaterials[use.part.material], use.slot);
    const aiTexture *stored = importedPath.empty() ? nullptr : Template().GetEmbeddedTexture(importedPath.c_str());
    const std::string name(stored != nullptr ? Game::WithoutExtension(stored->mFilename.C_Str()) : importedPath);
    mKnownPaths.insert(image.path);
    if (image.path.empty() && stored != nullptr && use.importedSlot != aiTextureType_UNKNOWN) {
        mContext.Warn(kImageUncompared, mesh, "mesh \"", mesh, "\" has come without the image ", name,
                ", which stays as it is; editors drop images between FBX and glTF, and a specular one needs FBX");
    } else if (image.texture == nullptr) {
        // An editor that was not told to embed its images links each under its old name, whether it was repainted or not.
        if (name.empty() || image.path.find(name) == std::string::npos) {
            mImages.WarnOfBrokenLink(image);
        } else if (stored != nullptr && image.path != name) {
            mContext.Warn(kImageUncompared, mesh, "the scene does not embed the image \"", image.Name(),
                    "\" and it was not found; if it was repainted, embed it or save it beside the scene's file");
        }
    } else if (name.empty()) {
        WarnOfUnwritten(mesh, "the template's material has no such image, or mixes it from patterns");
    } else if (stored == nullptr && !image.Name().empty() && image.Name().front() != '*' && image.Name().find(name) == std::string::npos) {
        WarnOfUnwritten(mesh, Game::Concat("the image ", name, " that it would replace is not in the template"));
    } else if (stored == nullptr) {
        mContext.Warn(kImageUncompared, mesh, "the template's image ", name, " was not found; if it was repainted, that is not written");
    } else if (mCompared.emplace(image.texture, stored, use.slot, image.alpha, Game::SurfaceOf(use.imported).alpha).second) {
        mContext.report.Try(Game::kTextureUnreadable, image.Name(), "the template's image stays", [&] {
            if (CanBeCompared(use, image, name)) {
                Compare(use, image, *stored, name);
            }
        });
    }
}

// glTF has two specular images, a strength and a colour, which Assimp puts into one slot. Editors make either from the other.
bool MaterialEdits::CanBeCompared(const ImageUse &use, const Game::SceneImage &image, const std::string &name) {
    if (use.slot != aiTextureType_SPECULAR || Game::OriginOf(mContext.scene) != Game::Origin::Gltf) {
        return true;
    }
    const bool isSure = image.Name().find(name) != std::string::npos && !HasOneColor(Game::ToRgba(mImages.Decode(image)));
    if (!isSure) {
        mContext.Warn(kImageUncompared, use.part.nodeName, "the specular image of mesh \"", use.part.nodeName,
                "\" may be one that an editor made for glTF, so it is not written; FBX carries a repainted one");
    }
    return isSure;
}

std::optional<AtlasCell> MaterialEdits::CellOf(const ImageUse &use, const ResourceKey &key) {
    const std::optional<ResourceKey> mesh = KeyInName(use.original.metadata.Text(AI_METADATA_SIMS3_RESOURCE).value_or(""));
    const auto hasMesh = [&](const auto &lod) { return std::find(lod.second.begin(), lod.second.end(), mesh) != lod.second.end(); };
    for (const PackagePart &part : mParts ? *mParts : mParts.emplace(ListParts(*mPackage))) {
        if (part.casp && part.casp->normalMap == key && std::any_of(part.lods.begin(), part.lods.end(), hasMesh)) {
            return CellOfNormalMap(*part.casp);
        }
    }
    return std::nullopt;
}

void MaterialEdits::Compare(const ImageUse &use, const Game::SceneImage &image, const aiTexture &stored, const std::string &name) {
    const std::string &mesh = use.part.nodeName;
    const std::optional<ResourceKey> key = mPackage != nullptr ? KeyInName(name) : std::nullopt;
    Game::ImageLook look;
    bool alphaHides = false;
    if (use.slot == aiTextureType_DIFFUSE) {
        look.alpha = Game::SurfaceOf(use.imported).alpha;
        alphaHides = look.alpha != Game::AlphaMode::Opaque || use.owner == MaterialOwner::Sim;
        look = look.alpha == Game::AlphaMode::Opaque && alphaHides ? Sims::LookOverSkin(mContext, name) : look;
    } else if (use.slot == aiTextureType_NORMALS) {
        look.normals = Game::NormalEncoding::AlphaAndGreen;
    }
    if (use.slot != use.importedSlot) {
        const std::optional<AtlasCell> cell = key ? CellOf(use, *key) : std::nullopt;
        if (!cell) {
            return WarnOfUnwritten(mesh, "it is not known where in the atlas its normal map lies");
        }
        look.undo = [&, place = *cell](Game::Pixels &shown, const Game::Pixels &old) {
            if (!CutOutOfAtlas(shown, old, place)) {
                mContext.Warn(kNormalsOutsideCell, mesh, "the normal map of mesh \"", mesh,
                        "\" is painted outside the share of the atlas that the game gives to its kind of part; that paint is left out");
            }
        };
    }
    std::optional<Game::Pixels> rgba = Game::RepaintOf(mImages, image, Game::ReadTexture(stored, name, mContext.budget), look);
    if (!key || FormsOfImage(*mPackage, *key).empty()) {
        if (rgba) {
            WarnOfUnwritten(mesh, mPackage == nullptr ? "a GEOM holds no images" : Game::Concat(name, " is not in the template package"));
        }
        return;
    }
    Repaint &repaint = mRepaints[*key];
    if (rgba && !repaint.rgba) {
        mContext.budget.Spend(mContext.path, rgba->bytes.size(), 1, "bytes of repainted images");
        repaint.rgba = std::move(rgba);
        repaint.mesh = mesh;
        repaint.alphaHides = alphaHides;
    } else if (!rgba || !Game::LookAlike(*rgba, *repaint.rgba, Game::kRgbaSize)) {
        repaint.others.insert(mesh);
    }
}

void MaterialEdits::Write(const ResourceKey &key, const Repaint &repaint, std::vector<Sims::Replacement> &replacements) {
    const std::vector<const Sims::Entry *> forms = FormsOfImage(*mPackage, key);
    const Sims::Entry &entry = *forms.front();
    const Game::File file = mPackage->Read(entry);
    const Game::Pixels old = ReadImage({ file.path, Game::RawBytes(Game::ByteView(file.bytes)) }, true, mContext.budget).Copy();
    const bool isLrle = entry.key.type == kLrleType;
    if (isLrle && key.type == kLrleType) {
        return WarnOfUnwritten(repaint.mesh, "its material asks for an LRLE image, which is not written");
    }
    const Game::Pixels &painted = *repaint.rgba;
    const auto fitted = [&](uint32_t side, uint32_t before) {
        return side == before ? side : Game::NearestPowerOfTwo(side, kLongestImageSide);
    };
    const Game::Pixels rgba =
            Game::Resample(painted, fitted(painted.width, old.width), fitted(painted.height, old.height), repaint.alphaHides);
    const bool isResized = rgba.width != old.width || rgba.height != old.height;
    if (const bool isSmaller = rgba.width < painted.width || rgba.height < painted.height; isSmaller || isResized) {
        mContext.Warn(isSmaller ? kImageScaledDown : kImageResized, repaint.mesh, "an image of mesh \"", repaint.mesh, "\" has ",
                painted.width, " x ", painted.height, " pixels, and replaces one of ", old.width, " x ", old.height, " as ", rgba.width,
                " x ", rgba.height);
    }
    const unsigned mipCount = isLrle || (isResized && old.mipCount > 1) ? Game::FullMipCount(rgba.width, rgba.height) : old.mipCount;
    const Game::MipPlan plan{ isLrle ? Game::PixelFormat::DXT5 : FormatFor(rgba, old.format), mipCount, repaint.alphaHides, &old };
    const ResourceKey written{ isLrle ? kRle2Type : entry.key.type, key.group, key.instance };
    replacements.push_back({ written, WriteImageLike(file.bytes, Game::EncodeMips(rgba, plan)) });
    if (forms.back()->key.type == kLrleType) {
        replacements.push_back(Sims::RemovalOf(forms.back()->key));
        mContext.Warn(kLrleReplaced, repaint.mesh, "the lossless LRLE image of mesh \"", repaint.mesh, "\" gives way to a compressed one");
    }
}

void MaterialEdits::Finish(std::vector<Sims::Replacement> &replacements) {
    for (const auto &[key, repaint] : mRepaints) {
        if (!repaint.rgba) {
            continue;
        }
        Write(key, repaint, replacements);
        for (const std::string &other : repaint.others) {
            mContext.Warn(kImageShared, other, "the game has one image, ", key.Text(), ", for the meshes \"", repaint.mesh, "\" and \"",
                    other, "\", so both get that of the first");
        }
    }
    for (const auto &[path, mesh] : mNewPaths) {
        // A mesh that has its old GEOM's keys still names the game's images.
        if (mKnownPaths.count(path) == 0) {
            mContext.Warn(mesh.second ? kImageUncompared : kImageUnwritten, mesh.first, "the images of mesh \"", mesh.first,
                    "\" are not written");
        }
    }
}

} // namespace Assimp::Sims3

#endif
