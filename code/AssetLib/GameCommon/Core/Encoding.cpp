#include "AssetLib/GameCommon/Core/Encoding.h"

#include "AssetLib/GameCommon/Core/Text.h"

#include "utf8.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <numeric>

namespace Assimp::Game {

namespace {

// Without tables and branches, the loops over digits become vector instructions.
char HexDigit(uint8_t value) {
    return static_cast<char>(value + (value < 10 ? '0' : 'A' - 10));
}

/// Above 15 for what is no digit.
uint8_t ValueOfDigit(char digit) {
    const auto number = static_cast<uint8_t>(digit - '0'), letter = static_cast<uint8_t>((digit | 0x20) - 'a');
    return static_cast<uint8_t>(number < 10 ? number : (letter < 6 ? letter + 10 : UINT8_MAX));
}

/// Windows-1252 differs from Latin-1 in 0x80 to 0x9F only.
uint32_t CharacterInWindows1252(uint8_t byte) {
    constexpr uint16_t kFrom0x80[32] = {
        0x20AC, 0x81, 0x201A, 0x192, 0x201E, 0x2026, 0x2020, 0x2021, 0x2C6, 0x2030, 0x160, 0x2039, 0x152, 0x8D, 0x17D, 0x8F,
        0x90, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014, 0x2DC, 0x2122, 0x161, 0x203A, 0x153, 0x9D, 0x17E, 0x178
    };
    return byte >= 0x80 && byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte;
}

uint8_t ByteInWindows1252(uint32_t character) {
    for (unsigned byte = 0; byte <= UINT8_MAX; ++byte) {
        if (CharacterInWindows1252(static_cast<uint8_t>(byte)) == character) {
            return static_cast<uint8_t>(byte);
        }
    }
    return '?';
}

bool IsUtf8(ByteView bytes) {
    return IsAscii(bytes.AsText()) || utf8::is_valid(bytes.begin(), bytes.end());
}

} // namespace

bool IsAscii(std::string_view text) {
    return std::accumulate(text.begin(), text.end(), uint8_t(0), std::bit_or<uint8_t>()) < 0x80;
}

std::string ToUtf8(std::string_view text) {
    return IsUtf8(ByteView(text)) ? std::string(text) : DecodeText(ByteView(text), TextEncoding::Windows1252);
}

std::string Utf16ToUtf8(ByteView bytes, bool bigEndian) {
    std::vector<uint16_t> units;
    for (size_t i = 0; i + 1 < bytes.size; i += 2) {
        units.push_back(static_cast<uint16_t>(bytes.data[i + !bigEndian] << 8 | bytes.data[i + bigEndian]));
    }
    // utf8cpp refuses half a surrogate pair, so that becomes the replacement character.
    constexpr uint16_t kHalfMask = 0xFC00, kFirstHalf = 0xD800, kSecondHalf = 0xDC00, kReplacement = 0xFFFD;
    const auto isHalf = [&](size_t i, uint16_t half) { return i < units.size() && (units[i] & kHalfMask) == half; };
    for (size_t i = 0; i < units.size(); ++i) {
        if (isHalf(i, kFirstHalf) && isHalf(i + 1, kSecondHalf)) {
            ++i;
        } else if (isHalf(i, kFirstHalf) || isHalf(i, kSecondHalf)) {
            units[i] = kReplacement;
        }
    }
    std::string converted;
    utf8::utf16to8(units.begin(), units.end(), std::back_inserter(converted));
    return converted;
}

TextEncoding GuessEncoding(ByteView bytes) {
    if (bytes.Has("\xFF\xFE") || bytes.Has("\xFE\xFF")) {
        return bytes.data[0] == 0xFE ? TextEncoding::Utf16BigEndian : TextEncoding::Utf16LittleEndian;
    }
    // Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII in all our formats.
    if (bytes.size >= 2 && (bytes.data[0] == 0) != (bytes.data[1] == 0)) {
        return bytes.data[0] == 0 ? TextEncoding::Utf16BigEndian : TextEncoding::Utf16LittleEndian;
    }
    return IsUtf8(bytes) ? TextEncoding::Utf8 : TextEncoding::Windows1252;
}

std::string DecodeText(ByteView bytes, TextEncoding encoding) {
    if (encoding == TextEncoding::Utf8) {
        return std::string(bytes.AsText());
    }
    if (encoding != TextEncoding::Windows1252) {
        return Utf16ToUtf8(bytes, encoding == TextEncoding::Utf16BigEndian);
    }
    std::string converted;
    for (const uint8_t byte : bytes) {
        utf8::unchecked::append(CharacterInWindows1252(byte), std::back_inserter(converted));
    }
    return converted;
}

Bytes EncodeText(std::string_view text, TextEncoding encoding) {
    const std::string valid = ToUtf8(text);
    if (encoding == TextEncoding::Utf8) {
        return { valid.begin(), valid.end() };
    }
    Bytes bytes;
    if (encoding == TextEncoding::Windows1252) {
        for (auto at = valid.begin(); at != valid.end();) {
            bytes.push_back(ByteInWindows1252(utf8::next(at, valid.end())));
        }
        return bytes;
    }
    std::vector<uint16_t> units;
    utf8::utf8to16(valid.begin(), valid.end(), std::back_inserter(units));
    const unsigned firstShift = encoding == TextEncoding::Utf16BigEndian ? 8 : 0;
    for (const uint16_t unit : units) {
        bytes.insert(bytes.end(), { static_cast<uint8_t>(unit >> firstShift), static_cast<uint8_t>(unit >> (8 - firstShift)) });
    }
    return bytes;
}

std::string DecodeTextFile(ByteView bytes) {
    const TextEncoding guess = GuessEncoding(bytes);
    // The code page is chosen line by line, so that one stray byte does not garble every name in the file.
    const std::string text = DecodeText(bytes, guess == TextEncoding::Windows1252 ? TextEncoding::Utf8 : guess);
    std::string lines;
    lines.reserve(text.size());
    for (size_t start = ByteView(text).Has("\xEF\xBB\xBF") ? 3 : 0; start < text.size();) {
        const size_t end = FindEither(text, '\r', '\n', start);
        const std::string_view line = std::string_view(text).substr(start, end - start);
        (guess == TextEncoding::Windows1252 ? lines.append(ToUtf8(line)) : lines.append(line)).append(end < text.size() ? 1 : 0, '\n');
        start = end + (ByteView(text).Has("\r\n", end) ? 2 : 1);
    }
    return lines;
}

std::string_view CutUtf8(std::string_view text, size_t size) {
    while (size > 0 && size < text.size() && (static_cast<uint8_t>(text[size]) & 0xC0) == 0x80) {
        --size;
    }
    return text.substr(0, size);
}

std::string WithoutControls(std::string text) {
    const auto isControl = [](unsigned char c) { return c < 0x20 || c == 0x7F; };
    std::replace_if(text.begin(), text.end(), isControl, '?');
    return text;
}

void Assign(aiString &target, std::string_view text) {
    const std::string_view kept = CutUtf8(text, sizeof target.data - 1);
    *std::copy(kept.begin(), kept.end(), target.data) = '\0';
    target.length = static_cast<ai_uint32>(kept.size());
}

aiString ToAiString(std::string_view text) {
    aiString converted;
    Assign(converted, ToUtf8(text.substr(0, text.find('\0'))));
    return converted;
}

std::string Hex(uint64_t value, unsigned digits) {
    std::string text(digits, '0');
    for (auto digit = text.rbegin(); digit != text.rend(); ++digit, value >>= 4) {
        *digit = HexDigit(value & 15);
    }
    return text;
}

std::string BytesToHex(ByteView bytes) {
    std::string digits(2 * bytes.size, '0');
    char *digit = digits.data();
    for (const uint8_t byte : bytes) {
        *digit++ = HexDigit(byte >> 4);
        *digit++ = HexDigit(byte & 15);
    }
    return digits;
}

std::optional<Bytes> BytesFromHex(std::string_view digits) {
    Bytes bytes(digits.size() / 2);
    const char *digit = digits.data();
    uint8_t seen = 0;
    for (uint8_t &byte : bytes) {
        const uint8_t high = ValueOfDigit(*digit++), low = ValueOfDigit(*digit++);
        seen |= high | low;
        byte = static_cast<uint8_t>(high << 4 | low);
    }
    return seen < 16 && digits.size() % 2 == 0 ? std::optional(std::move(bytes)) : std::nullopt;
}

} // namespace Assimp::Game
