/** @file From the encodings of files to UTF-8 and aiString, and bytes as hexadecimal text. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <assimp/types.h>

#include <optional>
#include <string>

namespace Assimp::Game {

bool IsAscii(std::string_view text);

/// The text itself if it is valid UTF-8, else read as Windows-1252.
std::string ToUtf8(std::string_view text);
std::string Utf16ToUtf8(ByteView bytes, bool bigEndian);

enum class TextEncoding {
    Utf8,
    Windows1252,
    Utf16LittleEndian,
    Utf16BigEndian
};

TextEncoding GuessEncoding(ByteView bytes);

/// To UTF-8 and back, so that a text can be changed in part. Line ends and a byte-order mark stay as they are.
/// A character that Windows-1252 lacks becomes a question mark.
std::string DecodeText(ByteView bytes, TextEncoding encoding);
Bytes EncodeText(std::string_view text, TextEncoding encoding);

/// A text file in UTF-8, UTF-16 or Windows-1252, as UTF-8 with \n for every line end.
std::string DecodeTextFile(ByteView bytes);

/// The longest start of `text` that has at most `size` bytes and splits no character.
std::string_view CutUtf8(std::string_view text, size_t size);

/// With a question mark for each control code, which a name from a file could send to a terminal.
std::string WithoutControls(std::string text);

/// For text that is valid UTF-8 already. What does not fit is cut.
void Assign(aiString &target, std::string_view text);

/// Valid UTF-8 without NUL that fits an aiString.
aiString ToAiString(std::string_view text);

inline std::string_view ToView(const aiString &text) {
    return { text.data, text.length };
}

/// Without a prefix.
std::string Hex(uint64_t value, unsigned digits);

std::string BytesToHex(ByteView bytes);
/// Takes either letter case. Nothing unless the text is all pairs of digits.
std::optional<Bytes> BytesFromHex(std::string_view digits);

} // namespace Assimp::Game
