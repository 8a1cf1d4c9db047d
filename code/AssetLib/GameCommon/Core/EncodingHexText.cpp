#include "AssetLib/GameCommon/Core/EncodingHexText.h"

namespace Assimp::Game {

namespace {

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
