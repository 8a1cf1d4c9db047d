#include "AssetLib/GameCommon/Metadata.h"

#include "AssetLib/GameCommon/Messages.h"
#include "AssetLib/GameCommon/Text.h"

#include <cmath>
#include <limits>
#include <memory>

namespace Assimp::Game {

namespace {

constexpr size_t kPieceSize = 1000;

std::string ToDigits(ByteView bytes) {
    // Blocks of a fixed size, without a table, become vector instructions.
    constexpr size_t kBlock = 16;
    const auto digit = [](uint8_t half) { return static_cast<char>(half + (half < 10 ? '0' : 'A' - 10)); };
    std::string digits(2 * (bytes.size + kBlock), '0');
    for (size_t first = 0; first < bytes.size; first += kBlock) {
        std::array<uint8_t, kBlock> in{};
        std::array<char, 2 * kBlock> out;
        bytes.size - first >= kBlock ? std::copy_n(bytes.data + first, kBlock, in.data()) : std::copy(bytes.data + first, bytes.end(), in.data());
        for (size_t i = 0; i < kBlock; ++i) {
            out[2 * i] = digit(in[i] >> 4);
            out[2 * i + 1] = digit(in[i] & 15);
        }
        std::copy(out.begin(), out.end(), &digits[2 * first]);
    }
    digits.resize(2 * bytes.size);
    return digits;
}

std::string KeyOfPiece(const std::string &key, unsigned piece) {
    return piece == 1 ? key : Concat(key, "#", piece);
}

} // namespace

Metadata::Metadata(const aiMetadata *source) {
    for (unsigned i = 0; source != nullptr && i < source->mNumProperties; ++i) {
        const std::string key(ToView(source->mKeys[i]));
        const void *data = source->mValues[i].mData;
        switch (data != nullptr ? source->mValues[i].mType : AI_META_MAX) {
        case AI_BOOL: SetBool(key, *static_cast<const bool *>(data)); break;
        case AI_INT32: SetInteger(key, *static_cast<const int32_t *>(data)); break;
        case AI_UINT64: SetInteger(key, static_cast<int32_t>(*static_cast<const uint64_t *>(data))); break;
        case AI_FLOAT: SetReal(key, *static_cast<const float *>(data)); break;
        case AI_DOUBLE: SetReal(key, static_cast<float>(*static_cast<const double *>(data))); break;
        case AI_AISTRING: mValues[key] = std::string(ToView(*static_cast<const aiString *>(data))); break;
        default: break;
        }
    }
}

void Metadata::SetText(const std::string &key, std::string_view text) {
    const std::string utf8 = ToUtf8(text);
    std::string_view rest = utf8;
    unsigned piece = 1;
    do {
        const std::string_view start = CutUtf8(rest, kPieceSize);
        mValues[KeyOfPiece(key, piece++)] = std::string(start);
        rest.remove_prefix(start.size());
    } while (!rest.empty());
    mValues.erase(KeyOfPiece(key, piece));
}

void Metadata::SetBytes(const std::string &key, ByteView bytes) {
    unsigned piece = 1;
    do {
        const size_t size = std::min(bytes.size, kPieceSize / 2);
        mValues[KeyOfPiece(key, piece++)] = ToDigits({ bytes.data, size });
        bytes = { bytes.data + size, bytes.size - size };
    } while (bytes.size > 0);
    mValues.erase(KeyOfPiece(key, piece));
}

std::optional<double> Metadata::Real(const std::string &key) const {
    const auto entry = mValues.find(key);
    const auto toReal = [](const auto &value) -> std::optional<double> {
        if constexpr (std::is_arithmetic_v<std::decay_t<decltype(value)>>) {
            return std::isfinite(static_cast<double>(value)) ? std::optional<double>(value) : std::nullopt;
        } else {
            return std::nullopt;
        }
    };
    return entry == mValues.end() ? std::nullopt : std::visit(toReal, entry->second);
}

std::optional<int32_t> Metadata::Integer(const std::string &key) const {
    const std::optional<double> value = Real(key);
    const bool fits = value && *value >= std::numeric_limits<int32_t>::min() && *value <= std::numeric_limits<int32_t>::max();
    return fits ? std::optional(static_cast<int32_t>(*value)) : std::nullopt;
}

std::optional<std::string> Metadata::Text(const std::string &key) const {
    std::optional<std::string> text;
    for (unsigned piece = 1;; ++piece) {
        const auto entry = mValues.find(KeyOfPiece(key, piece));
        if (entry == mValues.end() || !std::holds_alternative<std::string>(entry->second)) {
            return text;
        }
        (text ? *text : text.emplace()) += std::get<std::string>(entry->second);
    }
}

std::optional<Bytes> Metadata::Binary(const std::string &key) const {
    const std::optional<std::string> digits = Text(key);
    if (!digits || digits->size() % 2 != 0) {
        return std::nullopt;
    }
    constexpr unsigned kNoDigit = 0x100;
    const auto valueOf = [](unsigned char digit) {
        const unsigned decimal = digit - unsigned('0'), letter = (digit | 0x20U) - 'a';
        return decimal < 10 ? decimal : (letter < 6 ? letter + 10 : kNoDigit);
    };
    Bytes bytes(digits->size() / 2);
    unsigned allBits = 0;
    for (size_t i = 0; i < bytes.size(); ++i) {
        const unsigned byte = valueOf((*digits)[2 * i]) << 4 | valueOf((*digits)[2 * i + 1]);
        bytes[i] = static_cast<uint8_t>(byte);
        allBits |= byte;
    }
    return allBits < kNoDigit ? std::optional(std::move(bytes)) : std::nullopt;
}

void Metadata::Overlay(const Metadata &other) {
    for (const auto &[key, value] : other.mValues) {
        mValues[key] = value;
        // The tail of a longer text must not stay behind. Keys sort so that `other` writes its own tail after this.
        if (key.find('#') == std::string::npos) {
            for (unsigned piece = 2; mValues.erase(KeyOfPiece(key, piece)) != 0; ++piece) {
            }
        }
    }
}

aiMetadata *Metadata::Make() const {
    std::unique_ptr<aiMetadata> made(aiMetadata::Alloc(static_cast<unsigned>(mValues.size())));
    unsigned index = 0;
    for (const auto &entry : mValues) {
        const std::string key(ToView(ToAiString(entry.first)));
        const auto set = [&](const auto &value) {
            if constexpr (std::is_arithmetic_v<std::decay_t<decltype(value)>>) {
                made->Set(index++, key, value);
            } else {
                made->Set(index++, key, ToAiString(value));
            }
        };
        std::visit(set, entry.second);
    }
    return made.release();
}

} // namespace Assimp::Game
