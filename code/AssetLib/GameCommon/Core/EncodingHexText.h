/** @file Numbers and bytes as upper-case hexadecimal text. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <optional>
#include <string>

namespace Assimp::Game {

/// Without a prefix.
std::string Hex(uint64_t value, unsigned digits);

std::string BytesToHex(ByteView bytes);
/// Takes either letter case. Nothing unless the text is all pairs of digits.
std::optional<Bytes> BytesFromHex(std::string_view digits);

} // namespace Assimp::Game
