/** @file The named values that describe an object's colour (MMAT) or a wearable (GZPS), and 3IDR, the table of keys into which those of
 *  a GZPS point. Described at simswiki.info, page "CPF", and under their type ids. */
#pragma once

#include "AssetLib/Sims/Sims2/Format/Rcol.h"

#include <map>
#include <optional>
#include <string>

namespace Assimp::Sims2 {

constexpr uint32_t kMmatType = 0x4C697E5A, kGzpsType = 0xEBCF3E27, kKeyTableType = 0xAC506764;

struct PropertySet {
    /// By the name in lower case. Integers and booleans are numbers in text; floats are left out.
    std::map<std::string, std::string> values;

    /// Empty if it is missing.
    std::string Text(std::string_view name) const;
    std::optional<uint32_t> Number(std::string_view name) const;
};

/// Binary or XML.
PropertySet ReadPropertySet(Game::ByteReader reader, const Game::Budget &budget);

std::vector<RcolLink> ReadKeyTable(Game::ByteReader reader);

} // namespace Assimp::Sims2
