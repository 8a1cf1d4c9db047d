/** @file Flat metadata of the kinds that survive Assimp's CopyScene, FBX and glTF. */
#pragma once

#include "AssetLib/GameCommon/Bytes.h"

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

    void SetBool(const std::string &key, bool value) { mValues[key] = value; }
    void SetInteger(const std::string &key, int32_t value) { mValues[key] = value; }
    void SetReal(const std::string &key, float value) { mValues[key] = value; }

    /// What does not fit an aiString continues under the keys KEY#2, KEY#3, ...
    void SetText(const std::string &key, std::string_view text);

    /// Kept as hexadecimal text.
    void SetBytes(const std::string &key, ByteView bytes);

    /// Editors change the types of numbers, so each of these takes any number or bool.
    std::optional<int32_t> Integer(const std::string &key) const;
    std::optional<double> Real(const std::string &key) const;
    bool IsTrue(const std::string &key) const { return Real(key).value_or(0) != 0; }
    std::optional<std::string> Text(const std::string &key) const;
    std::optional<Bytes> Binary(const std::string &key) const;

    /// Takes every entry of `other`, in place of its own.
    void Overlay(const Metadata &other);

    /// Null when empty. The caller owns it.
    aiMetadata *Make() const;

private:
    std::map<std::string, std::variant<bool, int32_t, float, std::string>> mValues;
};

} // namespace Assimp::Game
