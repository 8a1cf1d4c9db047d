#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Sims2MaterialImport.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Sims/Sims2/Format/Txmt.h"

namespace Assimp::Sims2 {

namespace {

/// The largest mip that is at hand, and if asked the smaller ones.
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
            Game::TryOrWarn("a smaller mip is used", [&] { bytes = ReadLevelInfo((lifo = pool.Read(*lifoEntry)).Reader()); });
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
        Game::Warn(file.path, "the largest mips are missing or cut off, so the image is only ", pixels.width, " x ", pixels.height);
    }
    return pixels;
}

class DefinitionMapper {
public:
    DefinitionMapper(aiMaterial &material, const MaterialDefinition &definition, Sims::ResourcePool &pool, Game::TextureTable &textures) :
            mMaterial(material), mDefinition(definition), mPool(pool), mTextures(textures) {}

    void Fill() {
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

private:
    std::string_view Text(std::string_view key) const {
        const auto found = mDefinition.values.find(Game::ToLower(key));
        return found == mDefinition.values.end() ? "" : found->second;
    }

    static ai_real ToNumber(std::string_view text, ai_real fallback) {
        constexpr double kLargest = 1e6;
        const std::optional<double> number = Game::ParseReal(text);
        return number && std::abs(*number) <= kLargest ? static_cast<ai_real>(*number) : fallback;
    }

    ai_real NumberOr(std::string_view key, ai_real fallback) const { return ToNumber(Text(key), fallback); }
    bool Is(std::string_view key, std::string_view value) const { return Game::EqualsIgnoreCase(Text(key), value); }
    bool IsOn(std::string_view key) const { return Is(key, "true") || NumberOr(key, 0) != 0; }
    bool IsInvisible() const { return Game::EqualsIgnoreCase(mDefinition.shader, "Null"); }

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
        const Sims::Entry *entry = mTextures.WantsImages() ? FindByName(mPool, kTxtr, name, "_txtr") : nullptr;
        const Game::TextureUse use{ slot, std::string(WithoutGroupPrefix(name)), entry != nullptr ? entry->key.Text() : "" };
        mTextures.AddPixels(mMaterial, use, [&] {
            return entry != nullptr ? LoadPixels(mPool, *entry, mTextures.WantsMips()) : std::nullopt;
        });
        Game::SetClamping(mMaterial, slot, Is(Game::Concat(prefix, "AddressingU"), "clamp"),
                Is(Game::Concat(prefix, "AddressingV"), "clamp"));
        return true;
    }

    aiMaterial &mMaterial;
    const MaterialDefinition &mDefinition;
    Sims::ResourcePool &mPool;
    Game::TextureTable &mTextures;
};

} // namespace

void FillMaterial(aiMaterial &material, std::string_view name, Sims::ResourcePool &pool, Game::TextureTable &textures) {
    const Sims::Entry *entry = FindByName(pool, kTxmt, name, "_txmt");
    if (entry == nullptr) {
        Game::Warn(pool.Context().path, "the material \"", name,
                "\" is not found; " AI_CONFIG_IMPORT_GAME_SEARCH_PATHS " names further packages");
        return;
    }
    Game::TryOrWarn("the material has only its name", [&] {
        const Game::File file = pool.Read(*entry);
        DefinitionMapper(material, ReadMaterialDefinition(file.Reader()), pool, textures).Fill();
    });
}

} // namespace Assimp::Sims2

#endif
