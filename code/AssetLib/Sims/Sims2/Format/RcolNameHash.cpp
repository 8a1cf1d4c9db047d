#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/RcolNameHash.h"

#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Sims2 {

namespace {

/// Top bit first, unreflected, without a final XOR.
uint32_t CrcOfLowerCase(std::string_view text, unsigned bits, uint32_t polynomial, uint32_t crc) {
    for (const char letter : Game::ToLower(text)) {
        crc ^= uint32_t(static_cast<uint8_t>(letter)) << (bits - 8);
        for (int bit = 0; bit < 8; ++bit) {
            crc = crc << 1 ^ (crc >> (bits - 1) & 1) * polynomial;
        }
    }
    return crc;
}

uint32_t GroupOfName(std::string_view name) {
    constexpr uint32_t kGameGroup = 0x1C0532FA;
    constexpr std::string_view kPrefix = "##0x";
    if (!Game::StartsWithIgnoreCase(name, kPrefix)) {
        return kGameGroup;
    }
    name.remove_prefix(kPrefix.size());
    return static_cast<uint32_t>(Game::ParseHex(name.substr(0, name.find('!'))).value_or(kGameGroup));
}

} // namespace

uint32_t HashName(std::string_view name) {
    return CrcOfLowerCase(name, 32, 0x04C11DB7, 0xFFFFFFFF);
}

std::string_view WithoutGroupPrefix(std::string_view name) {
    return name.substr(name.find('!') + 1);
}

Link LinkFromName(const ResourceType &type, std::string_view name, std::string_view suffix) {
    const std::string bare = Game::Concat(WithoutGroupPrefix(name), Game::EndsWithIgnoreCase(name, suffix) ? "" : suffix);
    return { GroupOfName(name), 0xFF000000 | CrcOfLowerCase(bare, 24, 0x864CFB, 0xB704CE), HashName(bare), type.id };
}

} // namespace Assimp::Sims2

#endif
