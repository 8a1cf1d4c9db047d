/** @file Metadata in the four types that FBX user properties and glTF extras have in common, and the unit that goes with it. */
#pragma once

#include "AssetLib/GameCommon/Core/Family.h"
#include "AssetLib/GameCommon/Export/ExportContext.h"

#include <assimp/scene.h>

#include <map>
#include <string>
#include <variant>

namespace Assimp::Interchange {

using UserValue = std::variant<bool, int32_t, double, std::string>;
using UserData = std::map<std::string, UserValue>;

/// The flat, finite entries of a node's or the scene's metadata, which may be null. Texts are valid UTF-8.
UserData ReadUserData(const aiScene &scene, const aiMetadata *metadata);

bool IsOfFamily(const aiScene &scene, const Game::Family &family);

/// The length of the scene's unit in metres.
double MetresPerUnit(const aiScene &scene);

/// What AI_CONFIG_EXPORT_GAME_UNITS and AI_CONFIG_EXPORT_GAME_SCALE mean for one file.
class WrittenUnits {
public:
    enum class Format : uint8_t {
        StatesItsUnit,
        IsInMetres
    };

    /// Fails on a bad value.
    WrittenUnits(const Game::ExportContext &context, Format format);

    /// The top of the tree carries it, so that the numbers below stay the game's.
    ai_real Scale() const { return mScale; }

    /// ReadUserData for a node. The model node also says whether the file's lengths are true.
    UserData DataOf(const aiMetadata *nodeMetadata) const;

private:
    const aiScene &mScene;
    ai_real mScale = 1;
    bool mHasTrueLengths = true;
};

} // namespace Assimp::Interchange
