#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Sims2MaterialImport.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims2/Format/Txmt.h"
#include "AssetLib/Sims/Sims2/Import/Scenegraph.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

namespace Assimp::Sims2 {

namespace {

constexpr Game::WarningKind kLargestMipMissing{ "largest-mip-missing", Game::Severity::Loss, Game::kSearchRemedy };

/// A shader of a lot's imposter, the coarse model for the neighbourhood view. It implies its texture.
struct ImposterShader {
    const char *name;
    /// The material's "page" follows it.
    const char *texture;
    Game::Surface surface;
    UvSource uvs;
};

constexpr std::array<ImposterShader, 4> kImposterShaders{ {
        { "ImposterWallMaterial", "walls_", { Game::AlphaMode::CutOut, 0.5F, false }, UvSource::Mesh },
        { "ImposterDualPackedSliceMaterial", "slices_", { Game::AlphaMode::CutOut, 0.5F, true }, UvSource::Mesh },
        { "ImposterTerrainMaterial", "terrain", { Game::AlphaMode::Blended, 0.5F, false }, UvSource::Mesh },
        { "ImposterRoofMaterial", "roofs", { Game::AlphaMode::Opaque, 0.5F, true }, UvSource::PlaceOnLot },
} };

class DefinitionMapper {
public:
    DefinitionMapper(aiMaterial &material, const MaterialDefinition &definition, uint32_t group, MaterialSources &sources) :
            mMaterial(material), mDefinition(definition), mGroup(group), mSources(sources) {}

    FilledMaterial Fill() {
        const auto isIt = [&](const ImposterShader &shader) { return HasShader(shader.name); };
        if (const auto shader = std::find_if(kImposterShaders.begin(), kImposterShaders.end(), isIt); shader != kImposterShaders.end()) {
            FillImposter(*shader);
        } else {
            FillStandard();
        }
        return std::move(mFilled);
    }

private:
    void FillImposter(const ImposterShader &shader) {
        // The images were rendered from the lot, and have its light in them.
        const aiColor3D white(1);
        mMaterial.AddProperty(&white, 1, AI_MATKEY_COLOR_DIFFUSE);
        const std::string name = Game::Concat(shader.texture, Game::EndsWithIgnoreCase(shader.texture, "_") ? Text("page") : "");
        Sims::ResourceKey key = ToKey(LinkFromName(kTxtr, name, "_txtr"));
        key.group = mGroup;
        // Every lot has images of these names, so those of the search paths are another lot's.
        AddImage({ aiTextureType_DIFFUSE, name, key }, mSources.pool.FindOwn(key));
        mFilled.uvs = shader.uvs;
        Game::SetSurface(mMaterial, shader.surface);
    }

    void FillStandard() {
        SetColor("stdMatDiffCoef", AI_MATKEY_COLOR_DIFFUSE);
        SetColor("stdMatSpecCoef", AI_MATKEY_COLOR_SPECULAR);
        SetColor("stdMatEmissiveCoef", AI_MATKEY_COLOR_EMISSIVE);
        const ai_real shininess = NumberOr("stdMatSpecPower", 0);
        mMaterial.AddProperty(&shininess, 1, AI_MATKEY_SHININESS);
        const bool isTextured = AddTexture("stdMatBaseTexture", aiTextureType_DIFFUSE);
        AddTexture("stdMatNormalMapTexture", aiTextureType_HEIGHT);

        Game::Surface surface;
        surface.alpha = AlphaMode();
        surface.cutoff = static_cast<float>(std::clamp<ai_real>(NumberOr("stdMatAlphaRefValue", 127) / 255, 0, 1));
        surface.isTwoSided = Is("stdMatCullMode", "none");
        Game::SetSurface(mMaterial, surface);
        if (surface.alpha == Game::AlphaMode::Blended || surface.alpha == Game::AlphaMode::Additive) {
            const ai_real product = NumberOr("stdMatAlphaMultiplier", 1) * (isTextured ? 1 : NumberOr("stdMatUntexturedDiffAlpha", 1));
            const ai_real opacity = IsInvisible() ? 0 : std::clamp<ai_real>(product, 0, 1);
            mMaterial.AddProperty(&opacity, 1, AI_MATKEY_OPACITY);
        }
    }

    std::string_view Text(std::string_view key) const { return mDefinition.Value(key); }

    static ai_real ToNumber(std::string_view text, ai_real fallback) {
        constexpr double kLargest = 1e6;
        const std::optional<double> number = Game::ParseReal(text);
        return number && std::abs(*number) <= kLargest ? static_cast<ai_real>(*number) : fallback;
    }

    ai_real NumberOr(std::string_view key, ai_real fallback) const { return ToNumber(Text(key), fallback); }
    bool Is(std::string_view key, std::string_view value) const { return Game::EqualsIgnoreCase(Text(key), value); }
    bool IsOn(std::string_view key) const { return Is(key, "true") || NumberOr(key, 0) != 0; }
    bool HasShader(std::string_view name) const { return Game::EqualsIgnoreCase(mDefinition.shader, name); }
    bool IsInvisible() const { return HasShader("Null"); }

    Game::AlphaMode AlphaMode() const {
        if (IsInvisible() || Is("stdMatAlphaBlendMode", "blend")) {
            return Game::AlphaMode::Blended;
        }
        if (Is("stdMatAlphaBlendMode", "additive")) {
            return Game::AlphaMode::Additive;
        }
        return IsOn("stdMatAlphaTestEnabled") ? Game::AlphaMode::CutOut : Game::AlphaMode::Opaque;
    }

    void SetColor(std::string_view key, const char *property, unsigned type, unsigned index) {
        if (const std::vector<std::string> numbers = Game::Split(Text(key), ','); numbers.size() >= 3) {
            const aiColor3D color(ToNumber(numbers[0], 0), ToNumber(numbers[1], 0), ToNumber(numbers[2], 0));
            mMaterial.AddProperty(&color, 1, property, type, index);
        }
    }

    /// Returns whether the material names one.
    bool AddTexture(std::string_view prefix, aiTextureType slot) {
        const std::string_view name = Text(Game::Concat(prefix, "Name"));
        if (name.empty() || !IsOn(Game::Concat(prefix, "Enabled"))) {
            return false;
        }
        const Sims::ResourceKey key = ToKey(LinkFromName(kTxtr, name, "_txtr"));
        AddImage({ slot, std::string(name), key }, mSources.textures.WantsImages() ? mSources.pool.Find(key) : nullptr);
        Game::SetClamping(mMaterial, slot, Is(Game::Concat(prefix, "AddressingU"), "clamp"),
                Is(Game::Concat(prefix, "AddressingV"), "clamp"));
        return true;
    }

    void AddImage(const ShownImage &image, const Sims::Entry *entry) {
        const bool isBase = image.slot == aiTextureType_DIFFUSE;
        const std::optional<Sims::SkinColor> skin = isBase && HasShader("SimSkin") ? mSources.skin : std::nullopt;
        const std::string key = entry != nullptr ? Game::Concat(entry->key.Text(), skin ? " over skin" : "") : "";
        Sims::ResourcePool &pool = mSources.pool;
        Game::TextureUse use{ image.slot, std::string(WithoutGroupPrefix(image.name)), key };
        use.underlay = skin;
        const bool isEmbedded = mSources.textures.AddPixels(
                mMaterial, use, [&] { return entry != nullptr ? LoadPixels(pool, *entry, mSources.textures.WantsMips()) : std::nullopt; });
        mFilled.isIncomplete |= isBase && !isEmbedded && mSources.textures.WantsImages();
        mFilled.images.push_back(image);
    }

    aiMaterial &mMaterial;
    const MaterialDefinition &mDefinition;
    uint32_t mGroup;
    MaterialSources &mSources;
    FilledMaterial mFilled{ UvSource::Mesh, false };
};

} // namespace

std::optional<Game::Pixels> LoadPixels(Sims::ResourcePool &pool, const Sims::Entry &entry, bool wantsMips) {
    const Game::File file = pool.Read(entry);
    const Texture texture = ReadTexture(file.Reader());
    Game::CheckImageSides(file.path, texture.width, texture.height, pool.Context().budget);
    Game::Pixels pixels{ texture.format, 0, 0, {}, 0 };
    const size_t levels = std::min<size_t>(texture.mips.size(), Game::FullMipCount(texture.width, texture.height));
    for (size_t level = 0; level < levels && (wantsMips || pixels.mipCount == 0); ++level) {
        const Mip &mip = texture.mips[level];
        const Sims::Entry *lifoEntry = mip.lifoName.empty() ? nullptr : FindByName(pool, kLifo, mip.lifoName);
        Game::File lifo;
        Game::ByteView bytes = mip.pixels;
        if (lifoEntry != nullptr) {
            pool.Context().report.Try(Game::kTextureUnreadable, mip.lifoName, "a smaller mip is used",
                    [&] { bytes = ReadLevelInfo((lifo = pool.Read(*lifoEntry)).Reader()); });
        }
        const uint64_t size = Game::ImageSize(texture.format, texture.width, texture.height, level);
        if (bytes.size < size) {
            wantsMips = wantsMips && pixels.mipCount == 0;
            continue;
        }
        if (pixels.mipCount++ == 0) {
            pixels.width = Game::MipSide(texture.width, level);
            pixels.height = Game::MipSide(texture.height, level);
        }
        pixels.bytes.insert(pixels.bytes.end(), bytes.data, bytes.data + size);
    }
    if (pixels.mipCount == 0) {
        return std::nullopt;
    }
    if (pixels.width != texture.width || pixels.height != texture.height) {
        pool.Context().report.Warn(kLargestMipMissing, file.path, entry.key.Text(),
                "the largest mips are missing or cut off, so the image is only ", pixels.width, " x ", pixels.height);
    }
    return pixels;
}

FilledMaterial FillMaterial(aiMaterial &material, const DrawnGroup &drawn, MaterialSources &sources) {
    Sims::ResourcePool &pool = sources.pool;
    const std::string &name = drawn.material;
    const Sims::Entry *entry = FindMaterial(pool, drawn);
    FilledMaterial filled;
    if (entry == nullptr) {
        pool.Context().Warn(Game::kMaterialMissing, name, "the material \"", name, "\" is not found");
        return filled;
    }
    pool.Context().report.Try(Game::kMaterialUnreadable, name, "the material has only its name", [&] {
        const Game::File file = pool.Read(*entry);
        filled = DefinitionMapper(material, ReadMaterialDefinition(file.Reader()), entry->key.group, sources).Fill();
    });
    return filled;
}

const Sims::Entry *FindMaterial(Sims::ResourcePool &pool, const DrawnGroup &drawn) {
    return drawn.materialKey ? pool.Find(*drawn.materialKey) : FindByName(pool, kTxmt, drawn.material, "_txmt");
}

} // namespace Assimp::Sims2

#endif
