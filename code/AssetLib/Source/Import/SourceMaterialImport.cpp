#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceMaterialImport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/GameCommon/Image/UvMapping.h"

#include <assimp/GameFormats/Source.h>
#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kPatchIncomplete{ "vmt-patch-incomplete", Game::Severity::Loss, Game::kSearchRemedy };
constexpr Game::WarningKind kKeysLeftOut{ "vmt-keys-left-out", Game::Severity::Note };
constexpr Game::WarningKind kMaskNotDrawn{ "mask-not-drawn", Game::Severity::Note, "set " AI_CONFIG_IMPORT_SOURCE_MASKS " to have it" };
constexpr Game::WarningKind kIrisNotDrawn{ "iris-not-drawn", Game::Severity::Loss };

/// The keys that show in the game and not in a scene. Each stands for those that only tune its effect.
constexpr std::array<std::string_view, 21> kUnmappedKeys{ "$ambientoccltexture", "$basetexture2", "$blendtintcoloroverbase",
    "$bumptransform", "$compress", "$corneatexture", "$detail", "$emissiveblendenabled", "$envmap", "$fleshinteriorenabled", "$frame",
    "$lightwarptexture", "$phongalbedotint", "$phongfresnelranges", "$phongwarptexture", "$refractamount", "$rimlight",
    "$selfillum_envmapmask_alpha", "$selfillumfresnel", "$stretch", "$texture2" };

aiColor3D ToColor(const Game::Float3 &color) {
    return { color[0], color[1], color[2] };
}

Game::Pixels WithLook(const Game::PixelView &base, const BaseLook &look) {
    Game::Pixels rgba = DecodeVtfPixels(base);
    look.Apply(rgba);
    return rgba;
}

std::string RecipeOf(const Game::Float3 &color) {
    return Game::Concat("|", color[0], " ", color[1], " ", color[2]);
}

/// Where a material's highlights or reflections take their strength from.
struct Shine {
    Game::Float3 tint;
    /// Empty for no mask.
    std::string_view texture;
    LightMask::Channel channel;
};

/// A scene has one specular term. Phong wins it.
std::optional<Shine> ShineOf(const Vmt &vmt) {
    using Channel = LightMask::Channel;
    const bool isPhong = vmt.Flag("$phong");
    Game::Float3 tint = vmt.Color(isPhong ? "$phongtint" : "$envmaptint").value_or(kWhite);
    for (float &color : tint) {
        color = std::clamp(color * (isPhong ? vmt.Number("$phongboost").value_or(1) : 1), 0.F, 1.F);
    }
    if (isPhong) {
        return Shine{ tint, vmt.Text(vmt.Flag("$basemapalphaphongmask") ? "$basetexture" : "$bumpmap"),
            vmt.Flag("$invertphongmask") ? Channel::InverseAlpha : Channel::Alpha };
    }
    if (vmt.Text("$envmap").empty() || IsEyeVmt(vmt)) {
        return std::nullopt;
    }
    if (vmt.Flag("$normalmapalphaenvmapmask")) {
        return Shine{ tint, vmt.Text("$bumpmap"), Channel::Alpha };
    }
    return vmt.Flag("$basealphaenvmapmask") ? Shine{ tint, vmt.Text("$basetexture"), Channel::InverseAlpha } :
                                              Shine{ tint, vmt.Text("$envmapmask"), Channel::Color };
}

/// The shaders for models read all their textures where they read the base texture.
void ApplyTransform(const VmtTransform &transform, aiMaterial &material) {
    const ai_real angle = AI_DEG_TO_RAD(transform.degrees), cosine = std::cos(angle), sine = std::sin(angle);
    const aiVector2D scale(transform.scale[0], transform.scale[1]), centre(transform.centre[0], transform.centre[1]);
    const aiVector2D scaled(scale.x * centre.x, scale.y * centre.y), shift(transform.shift[0], transform.shift[1]);
    const aiVector2D turned(cosine * scaled.x - sine * scaled.y, sine * scaled.x + cosine * scaled.y);
    const Game::UvMapping mapping{ scale, -angle, centre + shift - turned };
    for (const aiTextureType slot : { aiTextureType_DIFFUSE, aiTextureType_NORMALS, aiTextureType_EMISSIVE, aiTextureType_SPECULAR,
                 aiTextureType_DIFFUSE_ROUGHNESS }) {
        if (!mapping.IsIdentity() && material.GetTextureCount(slot) != 0) {
            Game::SetUvMapping(material, slot, mapping);
        }
    }
}

void ApplyVmtSettings(const Vmt &vmt, aiMaterial &material) {
    // A tint that colours only what the alpha marks goes into the image.
    const aiColor3D tint = ToColor(vmt.Flag("$blendtintbybasealpha") ? kWhite : TintOfVmt(vmt));
    const float opacity = std::clamp(vmt.Number("$alpha").value_or(1), 0.F, 1.F);
    const int shading = Game::StartsWithIgnoreCase(vmt.shader, "unlit") ? aiShadingMode_NoShading : aiShadingMode_Gouraud;
    material.AddProperty(&tint, 1, AI_MATKEY_COLOR_DIFFUSE);
    material.AddProperty(&opacity, 1, AI_MATKEY_OPACITY);
    material.AddProperty(&shading, 1, AI_MATKEY_SHADING_MODEL);

    Game::Surface surface;
    if (vmt.Flag("$additive")) {
        surface.alpha = Game::AlphaMode::Additive;
    } else if (vmt.Flag("$alphatest")) {
        surface.alpha = Game::AlphaMode::CutOut;
    } else if (vmt.Flag("$translucent") || opacity < 1) {
        surface.alpha = Game::AlphaMode::Blended;
    }
    if (const float reference = vmt.Number("$alphatestreference").value_or(0); reference > 0) {
        surface.cutoff = reference;
    }
    surface.isTwoSided = vmt.Flag("$nocull");
    Game::SetSurface(material, surface);
}

} // namespace

std::vector<std::string> VmtPaths(const std::vector<std::string> &folders, std::string_view name) {
    // The game drops what looks like an extension, but tools leave names such as "metal.001" whole.
    std::vector<std::string_view> spellings{ name };
    if (Game::WithoutExtension(name) != name) {
        spellings.push_back(Game::WithoutExtension(name));
    }
    std::vector<std::string> paths;
    for (const std::string_view spelling : spellings) {
        for (size_t i = 0; i <= folders.size(); ++i) {
            if (const auto path =
                            Game::ConfinePath(Game::Concat("materials/", i < folders.size() ? folders[i] : "", "/", spelling, ".vmt"))) {
                paths.push_back(*path);
            }
        }
    }
    return paths;
}

std::string VtfPath(std::string_view name) {
    const std::optional<std::string> path = Game::ConfinePath(Game::Concat(Game::FolderOf(name), Game::ImageStem(name), ".vtf"));
    return path ? "materials/" + *path : "";
}

Vmt LoadVmt(Game::FileFinder &files, Game::Report &report, const FindGameFile &find, std::string path) {
    // The game's own limit, which also ends a loop.
    constexpr unsigned kDeepestPatch = 10;
    Vmt vmt = ParseVmt(files.ReadText(path), path);
    const std::string patch(Game::NameOf(path));
    report.Try(kPatchIncomplete, patch, "only the patch's own settings are used", [&] {
        for (unsigned depth = 1; vmt.IsPatch(); ++depth) {
            const std::string include(vmt.Text("include"));
            const std::optional<std::string> found = find(include);
            if (!found || depth > kDeepestPatch) {
                Game::Fail(path, "the patched material \"", include, found ? "\" is in a loop, or nested too deeply" : "\" was not found");
            }
            path = *found;
            Vmt patched = ParseVmt(files.ReadText(path), path);
            vmt.shader = patched.shader;
            vmt.hasProxies = vmt.hasProxies || patched.hasProxies;
            vmt.values.erase("include");
            vmt.values.merge(patched.values);
        }
    });
    return vmt;
}

MaterialLoader::MaterialLoader(Game::SceneBuilder &builder, GamePaths &paths, std::vector<std::string> folders) :
        mBuilder(builder),
        mPaths(paths),
        mFolders(std::move(folders)),
        mTextures(builder),
        mDrawsMasks(builder.Context().properties.GetPropertyBool(AI_CONFIG_IMPORT_SOURCE_MASKS)) {}

MaterialLoader::LoadedVtf *MaterialLoader::LoadVtf(std::string_view name) {
    if (name.empty() || !mTextures.WantsImages()) {
        return nullptr;
    }
    Game::ImportContext &context = mBuilder.Context();
    const std::string gamePath = VtfPath(name);
    const auto [place, isNew] = mVtfs.try_emplace(Game::ToLower(gamePath));
    std::optional<LoadedVtf> &vtf = place->second;
    if (isNew) {
        context.report.Try(Game::kTextureUnreadable, name, "the texture is left out", [&] {
            const std::optional<std::string> path = mPaths.Find(gamePath);
            if (!path) {
                return context.Warn(Game::kTextureMissing, name, "texture \"", name, "\" was not found");
            }
            const auto file = std::make_shared<const Game::File>(context.files.Read(*path));
            vtf = LoadedVtf{ ReadVtf(file->Reader(), mTextures.WantsMips(), context.budget) };
            vtf->pixels.owner = file;
            mBytesHeld += file->bytes.size();
        });
    }
    return vtf ? &*vtf : nullptr;
}

void MaterialLoader::FreeVtfs() {
    for (auto entry = mVtfs.begin(); entry != mVtfs.end();) {
        entry = entry->second ? mVtfs.erase(entry) : std::next(entry);
    }
    mBytesHeld = 0;
}

const Game::PixelView *MaterialLoader::Ingredient(std::string_view name) {
    LoadedVtf *const vtf = LoadVtf(name);
    if (vtf != nullptr && !std::exchange(vtf->isIngredient, true)) {
        mPixelsDecoded += uint64_t(vtf->pixels.width) * vtf->pixels.height;
        mBuilder.Context().budget.Check(mBuilder.Context().path, mPixelsDecoded, Game::kDecodedPixels);
    }
    return vtf != nullptr ? &vtf->pixels : nullptr;
}

void MaterialLoader::ClampLike(aiMaterial &material, aiTextureType slot, std::string_view name) {
    if (const LoadedVtf *vtf = LoadVtf(name)) {
        Game::SetClamping(material, slot, (vtf->flags & Vtf::kClampsU) != 0, (vtf->flags & Vtf::kClampsV) != 0);
    }
}

void MaterialLoader::AddTexture(aiMaterial &material, aiTextureType slot, std::string_view name, const BaseLook &look) {
    const bool isTinted = look.maskedTint != kWhite;
    // Who asks for the game's blocks gets their masks too.
    const bool dropsAlpha = !look.alphaIsOpacity && (isTinted || !mTextures.WantsMips());
    const std::string key =
            Game::Concat(Game::ToLower(VtfPath(name)), isTinted ? RecipeOf(look.maskedTint) : "", dropsAlpha ? " opaque" : "");
    const Game::TextureUse use{ slot, std::string(name), key, Game::NormalEncoding::GreenDown, dropsAlpha };
    if (const LoadedVtf *vtf = LoadVtf(name); vtf == nullptr) {
        Game::NameImage(material, slot, use.name);
    } else if (isTinted) {
        mTextures.AddDrawn(material, use, { &vtf->pixels }, [&] { return WithLook(vtf->pixels, look); });
    } else {
        mTextures.AddPixels(material, use, [&] { return vtf->pixels; });
    }
    ClampLike(material, slot, name);
}

bool MaterialLoader::DrawsMaskOf(const aiMaterial &material, const char *effect) {
    if (const aiString name = material.GetName(); !mDrawsMasks) {
        mBuilder.Context().Warn(kMaskNotDrawn, Game::ToView(name), "the ", effect, " of material \"", name,
                "\" has a mask, and is left out");
    }
    return mDrawsMasks;
}

void MaterialLoader::AddDrawn(aiMaterial &material, aiTextureType slot, std::string_view origin, const std::string &recipe,
        const std::vector<const Game::PixelView *> &from, const std::function<Game::Pixels()> &draw) {
    const char *kind = slot == aiTextureType_EMISSIVE ? "_glow" : (slot == aiTextureType_SPECULAR ? "_specular" : "_roughness");
    const Game::TextureUse use{ slot, Game::Concat(Game::ImageStem(origin), kind),
        Game::ToLower(Game::Concat(VtfPath(origin), "|", kind, recipe)) };
    mTextures.AddDrawn(material, use, from, draw);
    ClampLike(material, slot, origin);
}

bool MaterialLoader::AddEye(aiMaterial &material, const Vmt &vmt, const EyeMesh &eye) {
    Game::ImportContext &context = mBuilder.Context();
    const Game::PixelView *iris = Ingredient(vmt.Text("$iris"));
    if (iris == nullptr) {
        return false;
    }
    const std::string name = material.GetName().C_Str();
    const Game::PixelView *storedWhite = Ingredient(vmt.Text("$basetexture"));
    const Game::Pixels white = storedWhite != nullptr ? DecodeVtfPixels(*storedWhite) : Game::Pixels();
    DrawnEye drawn = DrawEye(eye, vmt, DecodeVtfPixels(*iris), storedWhite != nullptr ? &white : nullptr, context.budget, context.path);
    if (!drawn.isWhole) {
        context.Warn(kIrisNotDrawn, name, "the iris of material \"", name, drawn.image ? "\" is partly wrong" : "\" is left out",
                ", because the eye's UVs have no room for it or its eyeball is damaged");
    }
    const Game::TextureUse use{ aiTextureType_DIFFUSE, Game::Concat(Game::NameOf(name), "_eye"), "|eye " + name };
    return drawn.image && mTextures.AddPixels(material, use, [&] { return std::move(drawn.image); });
}

void MaterialLoader::AddGlow(aiMaterial &material, const Vmt &vmt) {
    const std::string_view baseName = vmt.Text("$basetexture"), maskName = vmt.Text("$selfillummask");
    const Game::PixelView *base = Ingredient(baseName), *maskImage = maskName.empty() ? base : Ingredient(maskName);
    if (base == nullptr || maskImage == nullptr) {
        return;
    }
    Game::Float3 tint = vmt.Color("$selfillumtint").value_or(kWhite);
    const BaseLook look = BaseLook::Of(vmt);
    const Game::Float3 baseTint = look.maskedTint == kWhite ? TintOfVmt(vmt) : kWhite;
    std::transform(tint.begin(), tint.end(), baseTint.begin(), tint.begin(), std::multiplies<>());
    const LightMask mask{ maskImage, maskName.empty() ? LightMask::Channel::Alpha : LightMask::Channel::Color };
    if (!mDrawsMasks && mask.IsFull()) {
        const aiColor3D color = ToColor(tint);
        material.AddProperty(&color, 1, AI_MATKEY_COLOR_EMISSIVE);
        return AddTexture(material, aiTextureType_EMISSIVE, baseName, look);
    }
    if (!DrawsMaskOf(material, "glow")) {
        return;
    }
    // Some readers of FBX pass over the colour of what has an image, so the image holds the tint.
    AddDrawn(material, aiTextureType_EMISSIVE, baseName, Game::Concat(maskName, RecipeOf(tint), RecipeOf(look.maskedTint)),
            { base, maskImage }, [&] { return DrawGlow(WithLook(*base, look), mask, tint); });
    const aiColor3D full(1, 1, 1);
    material.AddProperty(&full, 1, AI_MATKEY_COLOR_EMISSIVE);
}

void MaterialLoader::AddShininess(aiMaterial &material, const Vmt &vmt) {
    constexpr float kUsualExponent = 5, kExponentOfMirror = 100;
    float exponent = vmt.Flag("$phong") ? vmt.Number("$phongexponent").value_or(0) : kExponentOfMirror;
    if (exponent <= 0) {
        const std::string_view name = vmt.Text("$phongexponenttexture");
        const Game::PixelView *exponents = Ingredient(name);
        exponent = exponents != nullptr ? MeanExponent(*exponents) : kUsualExponent;
        if (exponents != nullptr && DrawsMaskOf(material, "roughness")) {
            AddDrawn(material, aiTextureType_DIFFUSE_ROUGHNESS, name, "", { exponents }, [&] { return DrawRoughness(*exponents); });
        }
    }
    material.AddProperty(&exponent, 1, AI_MATKEY_SHININESS);
}

void MaterialLoader::AddSpecular(aiMaterial &material, const Vmt &vmt) {
    const std::optional<Shine> shine = ShineOf(vmt);
    if (!shine) {
        return;
    }
    AddShininess(material, vmt);
    const LightMask mask{ Ingredient(shine->texture), shine->channel };
    const bool hasImage = !mask.IsFull();
    if (hasImage && !DrawsMaskOf(material, "highlight")) {
        return;
    }
    if (hasImage) {
        AddDrawn(material, aiTextureType_SPECULAR, shine->texture, Game::Concat(static_cast<int>(mask.channel), RecipeOf(shine->tint)),
                { mask.image }, [&] { return DrawSpecular(mask, shine->tint); });
    }
    const aiColor3D color = ToColor(hasImage ? kWhite : shine->tint);
    const ai_real strength = std::max({ color.r, color.g, color.b });
    material.AddProperty(&color, 1, AI_MATKEY_COLOR_SPECULAR);
    material.AddProperty(&strength, 1, AI_MATKEY_SPECULAR_FACTOR);
}

void MaterialLoader::CountKeysLeftOut(const Vmt &vmt) {
    for (const std::string_view key : kUnmappedKeys) {
        if (!vmt.Text(key).empty() && vmt.Number(key).value_or(1) != 0) {
            ++mKeysLeftOut[key];
        }
    }
    if (!vmt.Text("$basetexturetransform").empty() && !vmt.Transform("$basetexturetransform")) {
        ++mKeysLeftOut["$basetexturetransform"];
    }
    if (vmt.hasProxies) {
        ++mKeysLeftOut["proxies"];
    }
}

void MaterialLoader::NoteKeysLeftOut() const {
    size_t total = 0;
    std::vector<std::string> keys;
    for (const auto &[key, count] : mKeysLeftOut) {
        total += count;
        keys.push_back(count == 1 ? std::string(key) : Game::Concat(key, " (", count, ")"));
    }
    if (total != 0) {
        mBuilder.Context().Warn(kKeysLeftOut, "", "the scene lacks ", total, " of the materials' settings that show in the game: ",
                Game::Join(keys, ", "));
    }
}

std::optional<Vmt> MaterialLoader::FindVmt(std::string_view name) {
    Game::ImportContext &context = mBuilder.Context();
    const FindGameFile find = [&](const std::string &gamePath) { return mPaths.Find(gamePath); };
    // A file can name many materials, and many long folders.
    constexpr uint64_t kCostOfAPath = 4096;
    context.budget.Spend(context.path, mFolders.size(), kCostOfAPath, "places to look for a material");
    for (const std::string &gamePath : VmtPaths(mFolders, name)) {
        if (const std::optional<std::string> path = find(gamePath)) {
            return LoadVmt(context.files, context.report, find, *path);
        }
    }
    context.Warn(Game::kMaterialMissing, name, "the VMT of material \"", name, "\" was not found");
    return std::nullopt;
}

bool MaterialLoader::Describe(aiMaterial &material, std::string_view name, const EyeMesh *eye) {
    const std::optional<Vmt> vmt = FindVmt(name);
    if (!vmt) {
        return false;
    }
    constexpr uint64_t kMostBytesHeld = 64 << 20;
    if (mBytesHeld > kMostBytesHeld) {
        FreeVtfs();
    }
    ApplyVmtSettings(*vmt, material);
    CountKeysLeftOut(*vmt);
    if (IsEyeVmt(*vmt) && eye == nullptr) {
        ++mKeysLeftOut["$iris"];
    } else if (IsEyeVmt(*vmt) && AddEye(material, *vmt, *eye)) {
        return true;
    }
    for (const auto &[key, slot] : kTextureKeys) {
        if (!vmt->Text(key).empty()) {
            AddTexture(material, slot, vmt->Text(key), slot == aiTextureType_DIFFUSE ? BaseLook::Of(*vmt) : BaseLook());
        }
    }
    if (vmt->Flag("$selfillum")) {
        AddGlow(material, *vmt);
    }
    AddSpecular(material, *vmt);
    ApplyTransform(vmt->Transform("$basetexturetransform").value_or(VmtTransform()), material);
    return false;
}

unsigned MaterialLoader::MaterialOf(std::string_view name, const EyeMesh *eye) {
    const std::string key = Game::ToLower(name);
    const unsigned next = mBuilder.MaterialCount();
    unsigned index = mMaterials.try_emplace(key, next).first->second;
    std::string sceneName(name);
    if (const auto eyes = mEyes.find(key); eye != nullptr && eyes != mEyes.end()) {
        constexpr size_t kThreeDigits = 1000;
        sceneName += "." + Game::Concat(kThreeDigits + eyes->second.size()).substr(1);
        index = eyes->second.try_emplace(&eye->eyeball, next).first->second;
    }
    if (index == next) {
        aiMaterial &material = mBuilder.AddMaterial(sceneName);
        mBuilder.Context().report.Try(Game::kMaterialUnreadable, name, "the material has only its name", [&] {
            if (Describe(material, name, eye)) {
                mEyes[key].emplace(&eye->eyeball, index);
            }
        });
    }
    return index;
}

} // namespace Assimp::Source

#endif
