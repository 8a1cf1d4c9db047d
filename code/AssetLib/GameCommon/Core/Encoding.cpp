#include "AssetLib/GameCommon/Core/Encoding.h"

namespace Assimp::Game {

namespace {

void AppendCodePoint(std::string &text, uint32_t code) {
    const int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    constexpr uint32_t kLead[] = { 0, 0xC0, 0xE0, 0xF0 };
    text += static_cast<char>(kLead[tail] | code >> (6 * tail));
    for (int i = tail - 1; i >= 0; --i) {
        text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
    }
}

bool IsSurrogate(uint32_t code) {
    return code >= 0xD800 && code < 0xE000;
}

/// How many bytes at the start are ASCII, in whole blocks: metadata holds long texts.
size_t AsciiStart(ByteView text) {
    using Block = std::array<uint64_t, 4>;
    size_t size = 0;
    for (; text.size - size >= sizeof(Block); size += sizeof(Block)) {
        const auto block = Load<Block>(text.data + size);
        if (((block[0] | block[1] | block[2] | block[3]) & 0x8080808080808080) != 0) {
            break;
        }
    }
    return size;
}

bool IsUtf8(ByteView text) {
    for (size_t i = AsciiStart(text); i < text.size;) {
        const uint32_t lead = text.data[i++];
        if (lead < 0x80) {
            continue;
        }
        const size_t tail = 1 + (lead >= 0xE0) + (lead >= 0xF0);
        if (lead < 0xC0 || lead > 0xF4 || text.size - i < tail) {
            return false;
        }
        uint32_t code = lead & (0x3FU >> tail);
        for (const size_t end = i + tail; i < end; ++i) {
            if ((text.data[i] & 0xC0) != 0x80) {
                return false;
            }
            code = code << 6 | (text.data[i] & 0x3F);
        }
        constexpr uint32_t kSmallest[] = { 0, 0x80, 0x800, 0x10000 };
        if (code < kSmallest[tail] || code > 0x10FFFF || IsSurrogate(code)) {
            return false;
        }
    }
    return true;
}

std::string DecodeEncoding(ByteView bytes) {
    if (bytes.Has("\xFF\xFE") || bytes.Has("\xFE\xFF")) {
        return Utf16ToUtf8({ bytes.data + 2, bytes.size - 2 }, bytes.data[0] == 0xFE);
    }
    // Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII in all our formats.
    if (bytes.size >= 2 && (bytes.data[0] == 0) != (bytes.data[1] == 0)) {
        return Utf16ToUtf8(bytes, bytes.data[0] == 0);
    }
    return ToUtf8(bytes.AsText().substr(bytes.Has("\xEF\xBB\xBF") ? 3 : 0));
}

/// Loops over so many bytes, without a table or a branch, become vector instructions.
constexpr size_t kHexBlock = 16;
using ByteBlock = std::array<uint8_t, kHexBlock>;
using DigitBlock = std::array<uint8_t, 2 * kHexBlock>;

uint8_t HexDigit(uint8_t half) {
    return static_cast<uint8_t>(half + (static_cast<int8_t>(half) < 10 ? '0' : 'A' - 10));
}

/// Above 15 for what is no digit.
uint8_t ValueOfDigit(uint8_t digit) {
    const auto decimal = static_cast<uint8_t>(digit - '0'), letter = static_cast<uint8_t>((digit | 0x20) - 'a');
    return static_cast<uint8_t>(decimal < 10 ? decimal : (letter < 6 ? letter + 10 : 0xFF));
}

/// Fills `out` with `convert(block)` for each block of `in`. The last one is padded with zero digits.
template <class InBlock, class Convert>
void ConvertBlocks(ByteView in, uint8_t *out, size_t outSize, Convert convert) {
    const uint8_t *const end = out + outSize;
    InBlock block;
    for (; in.size >= sizeof block; in = { in.data + sizeof block, in.size - sizeof block }) {
        std::memcpy(block.data(), in.data, sizeof block);
        const auto converted = convert(block);
        std::memcpy(out, converted.data(), sizeof converted);
        out += sizeof converted;
    }
    block.fill('0');
    std::copy(in.begin(), in.end(), block.begin());
    std::copy_n(convert(block).begin(), end - out, out);
}

} // namespace

std::string ToUtf8(std::string_view text) {
    if (IsUtf8(ByteView(text))) {
        return std::string(text);
    }
    // Windows-1252 differs from Latin-1 in 0x80 to 0x9F only.
    constexpr uint16_t kFrom0x80[32] = {
        0x20AC, 0x81, 0x201A, 0x192, 0x201E, 0x2026, 0x2020, 0x2021, 0x2C6, 0x2030, 0x160, 0x2039, 0x152, 0x8D, 0x17D, 0x8F,
        0x90, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014, 0x2DC, 0x2122, 0x161, 0x203A, 0x153, 0x9D, 0x17E, 0x178
    };
    std::string utf8;
    for (const uint8_t byte : ByteView(text)) {
        AppendCodePoint(utf8, byte >= 0x80 && byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte);
    }
    return utf8;
}

std::string Utf16ToUtf8(ByteView bytes, bool bigEndian) {
    const auto unit = [&](size_t i) { return static_cast<uint32_t>(bytes.data[i + !bigEndian] << 8 | bytes.data[i + bigEndian]); };
    std::string utf8;
    for (size_t i = 0; i + 1 < bytes.size; i += 2) {
        uint32_t code = unit(i);
        if ((code & 0xFC00) == 0xD800 && i + 3 < bytes.size && (unit(i + 2) & 0xFC00) == 0xDC00) {
            i += 2;
            code = 0x10000 + ((code & 0x3FF) << 10) + (unit(i) & 0x3FF);
        }
        AppendCodePoint(utf8, IsSurrogate(code) ? 0xFFFD : code);
    }
    return utf8;
}

std::string DecodeTextFile(ByteView bytes) {
    std::string text = DecodeEncoding(bytes);
    char *end = text.data(), previous = 0;
    for (const char c : text) {
        if (c != '\n' || previous != '\r') {
            *end++ = c == '\r' ? '\n' : c;
        }
        previous = c;
    }
    text.resize(static_cast<size_t>(end - text.data()));
    return text;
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

void Assign(aiString &target, std::string_view utf8) {
    const std::string_view kept = CutUtf8(utf8, sizeof target.data - 1);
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
        *digit = static_cast<char>(HexDigit(value & 15));
    }
    return text;
}

std::string BytesToHex(ByteView bytes) {
    std::string digits(2 * bytes.size, '0');
    ConvertBlocks<ByteBlock>(bytes, reinterpret_cast<uint8_t *>(digits.data()), digits.size(), [](const ByteBlock &in) {
        DigitBlock out;
        for (size_t i = 0; i < kHexBlock; ++i) {
            out[2 * i] = HexDigit(in[i] >> 4);
            out[2 * i + 1] = HexDigit(in[i] & 15);
        }
        return out;
    });
    return digits;
}

std::optional<Bytes> BytesFromHex(std::string_view digits) {
    Bytes bytes(digits.size() / 2);
    ByteBlock allBits{};
    ConvertBlocks<DigitBlock>(ByteView(digits), bytes.data(), bytes.size(), [&](const DigitBlock &in) {
        ByteBlock out;
        for (size_t i = 0; i < kHexBlock; ++i) {
            const uint8_t high = ValueOfDigit(in[2 * i]), low = ValueOfDigit(in[2 * i + 1]);
            out[i] = static_cast<uint8_t>(high << 4 | low);
            allBits[i] |= high | low;
        }
        return out;
    });
    const bool areDigits = digits.size() % 2 == 0 && *std::max_element(allBits.begin(), allBits.end()) < 16;
    return areDigits ? std::optional(std::move(bytes)) : std::nullopt;
}

} // namespace Assimp::Game
