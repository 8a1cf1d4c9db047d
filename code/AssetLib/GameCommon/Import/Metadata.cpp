#include "AssetLib/GameCommon/Import/Metadata.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <charconv>
#include <cmath>
#include <limits>
#include <memory>
#include <tuple>

namespace Assimp::Game {

namespace {

constexpr size_t kPieceSize = 1000;

struct TextPiece {
    std::string_view key;
    /// From 1.
    int64_t number;
    std::string_view text;

    bool operator<(const TextPiece &other) const { return std::tie(key, number) < std::tie(other.key, other.number); }
};

TextPiece PieceAt(std::string_view key, std::string_view text) {
    const size_t mark = key.rfind('#');
    const int64_t number = mark == std::string_view::npos ? 0 : ParseInteger(key.substr(mark + 1)).value_or(0);
    return number > 1 ? TextPiece{ key.substr(0, mark), number, text } : TextPiece{ key, 1, text };
}

/// Calls `visit(number, text)` for each piece. An empty text has one.
template <class Visit>
void ForEachPiece(std::string_view text, Visit visit) {
    unsigned number = 1;
    do {
        const std::string_view piece = CutUtf8(text, kPieceSize);
        visit(number++, piece);
        text.remove_prefix(piece.size());
    } while (!text.empty());
}

void AppendPieceNumber(aiString &key, unsigned number) {
    std::array<char, sizeof "#4294967295"> suffix{ '#' };
    std::to_chars(&suffix[1], &suffix.back(), number);
    key.Append(suffix.data());
}

} // namespace

Metadata::Metadata(const aiMetadata *source) {
    std::vector<TextPiece> pieces;
    for (unsigned i = 0; source != nullptr && i < source->mNumProperties; ++i) {
        const std::string_view key = ToView(source->mKeys[i]);
        const void *data = source->mValues[i].mData;
        switch (data != nullptr ? source->mValues[i].mType : AI_META_MAX) {
        case AI_BOOL: SetBool(key, *static_cast<const bool *>(data)); break;
        case AI_INT32: SetInteger(key, *static_cast<const int32_t *>(data)); break;
        case AI_UINT64: SetInteger(key, static_cast<int32_t>(*static_cast<const uint64_t *>(data))); break;
        case AI_FLOAT: SetReal(key, *static_cast<const float *>(data)); break;
        case AI_DOUBLE: SetReal(key, static_cast<float>(*static_cast<const double *>(data))); break;
        case AI_AISTRING: pieces.push_back(PieceAt(key, ToView(*static_cast<const aiString *>(data)))); break;
        default: break;
        }
    }
    // Editors put keys in an order of their own.
    std::stable_sort(pieces.begin(), pieces.end());
    for (auto piece = pieces.begin(); piece != pieces.end();) {
        const std::string_view key = piece->key;
        std::string text;
        int64_t next = 1;
        for (; piece != pieces.end() && piece->key == key; ++piece) {
            if (piece->number == next) {
                text += piece->text;
                ++next;
            }
        }
        if (next > 1) {
            Set(key, std::move(text));
        }
    }
}

void Metadata::SetText(std::string_view key, std::string_view text) {
    Set(key, ToUtf8(text.substr(0, text.find('\0'))));
}

void Metadata::SetBytes(std::string_view key, ByteView bytes) {
    Set(key, BytesToHex(bytes));
}

std::optional<double> Metadata::Real(std::string_view key) const {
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

std::optional<int32_t> Metadata::Integer(std::string_view key) const {
    const std::optional<double> value = Real(key);
    const bool fits = value && *value >= std::numeric_limits<int32_t>::min() && *value <= std::numeric_limits<int32_t>::max();
    return fits ? std::optional(static_cast<int32_t>(*value)) : std::nullopt;
}

const std::string *Metadata::FindText(std::string_view key) const {
    const auto entry = mValues.find(key);
    return entry == mValues.end() ? nullptr : std::get_if<std::string>(&entry->second);
}

std::optional<std::string> Metadata::Text(std::string_view key) const {
    const std::string *text = FindText(key);
    return text != nullptr ? std::optional(*text) : std::nullopt;
}

std::optional<Bytes> Metadata::Binary(std::string_view key) const {
    const std::string *digits = FindText(key);
    return digits != nullptr ? BytesFromHex(*digits) : std::nullopt;
}

void Metadata::Overlay(const Metadata &other) {
    for (const auto &[key, value] : other.mValues) {
        mValues[key] = value;
    }
}

aiMetadata *Metadata::Make() const {
    unsigned count = 0;
    for (const auto &entry : mValues) {
        const std::string *text = std::get_if<std::string>(&entry.second);
        ForEachPiece(text != nullptr ? std::string_view(*text) : "", [&](unsigned /*number*/, std::string_view /*piece*/) { ++count; });
    }
    std::unique_ptr<aiMetadata> made(aiMetadata::Alloc(count));
    unsigned index = 0;
    for (const auto &entry : mValues) {
        // aiMetadata::Set would copy each key and text twice more.
        const auto add = [&](auto *value) {
            made->mValues[index].mType = GetAiType(*value);
            made->mValues[index].mData = value;
            Assign(made->mKeys[index++], entry.first);
            return value;
        };
        const auto addPiece = [&](unsigned number, std::string_view piece) {
            Assign(*add(new aiString), piece);
            if (number > 1) {
                AppendPieceNumber(made->mKeys[index - 1], number);
            }
        };
        const auto addValue = [&](const auto &value) {
            if constexpr (std::is_arithmetic_v<std::decay_t<decltype(value)>>) {
                add(new auto(value));
            } else {
                ForEachPiece(value, addPiece);
            }
        };
        std::visit(addValue, entry.second);
    }
    return made.release();
}

} // namespace Assimp::Game
