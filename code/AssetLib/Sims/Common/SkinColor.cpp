#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Common/SkinColor.h"

#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/GameFormats/Sims.h>

#include <string>

namespace Assimp::Sims {

std::optional<SkinColor> ChosenSkinColor(const Game::ImportContext &context) {
    constexpr size_t kDigits = 6;
    const std::string text = context.properties.GetPropertyString(AI_CONFIG_IMPORT_SIMS_SKIN_COLOR, "D8A888");
    if (Game::EqualsIgnoreCase(text, "none")) {
        return std::nullopt;
    }
    const std::string_view digits = std::string_view(text).substr(text.rfind('#', 0) == 0 ? 1 : 0);
    const std::optional<uint64_t> number = digits.size() == kDigits ? Game::ParseHex(digits) : std::nullopt;
    if (!number) {
        Game::Fail(context.path, AI_CONFIG_IMPORT_SIMS_SKIN_COLOR " is \"", text, "\", but must be RRGGBB in hexadecimal, or none");
    }
    const std::string textures = Game::ToLower(context.properties.GetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "png"));
    if (textures == "dds" || textures == "none") {
        return std::nullopt;
    }
    return SkinColor{ static_cast<uint8_t>(*number >> 16), static_cast<uint8_t>(*number >> 8), static_cast<uint8_t>(*number) };
}

} // namespace Assimp::Sims

#endif
