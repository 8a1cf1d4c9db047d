/** @file Flat metadata of the kinds that survive Assimp's CopyScene, FBX and glTF. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <assimp/scene.h>

#include <map>
#include <optional>
#include <string>
#include <variant>

namespace Assimp::Game {

class Metadata {
public:
    Metadata() = default;

    /// The flat entries of a scene's or a node's metadata, which may be null.
    explicit Metadata(const aiMetadata *source);

    void SetBool(std::string_view key, bool value) { Set(key, value); }
    void SetInteger(std::string_view key, int32_t value) { Set(key, value); }
    void SetReal(std::string_view key, float value) { Set(key, value); }
    void SetText(std::string_view key, std::string_view text);
    /// Kept as hexadecimal text.
    void SetBytes(std::string_view key, ByteView bytes);

    /// Editors change the types of numbers, so each of these takes any number or bool.
    std::optional<int32_t> Integer(std::string_view key) const;
    std::optional<double> Real(std::string_view key) const;
    bool IsTrue(std::string_view key) const { return Real(key).value_or(0) != 0; }

    bool HasText(std::string_view key) const { return FindText(key) != nullptr; }
    std::optional<std::string> Text(std::string_view key) const;
    std::optional<Bytes> Binary(std::string_view key) const;

    /// Takes every entry of `other`, in place of its own.
    void Overlay(const Metadata &other);

    /// Null when empty. The caller owns it. A text that does not fit an aiString continues under KEY#2, KEY#3, ...
    aiMetadata *Make() const;

private:
    using Value = std::variant<bool, int32_t, float, std::string>;

    void Set(std::string_view key, Value value) { mValues.insert_or_assign(std::string(key), std::move(value)); }
    const std::string *FindText(std::string_view key) const;

    std::map<std::string, Value, std::less<>> mValues;
};

} // namespace Assimp::Game
