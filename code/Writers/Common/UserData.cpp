#include "Writers/Common/UserData.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Import/SceneBuilder.h"

#include <assimp/GameFormats/Common.h>

#include <cmath>

namespace Assimp::Interchange {

namespace {

void AddReal(UserData &data, const std::string &key, double value) {
    if (std::isfinite(value)) {
        data[key] = value;
    }
}

void AddEntry(UserData &data, const std::string &key, const aiMetadataEntry &entry) {
    switch (entry.mData != nullptr ? entry.mType : AI_META_MAX) {
    case AI_BOOL: data[key] = *static_cast<const bool *>(entry.mData); break;
    case AI_INT32: data[key] = *static_cast<const int32_t *>(entry.mData); break;
    case AI_UINT64: data[key] = Game::Concat(*static_cast<const uint64_t *>(entry.mData)); break;
    case AI_FLOAT: AddReal(data, key, *static_cast<const float *>(entry.mData)); break;
    case AI_DOUBLE: AddReal(data, key, *static_cast<const double *>(entry.mData)); break;
    case AI_AISTRING: data[key] = Game::ToUtf8(Game::ToView(*static_cast<const aiString *>(entry.mData))); break;
    case AI_AIVECTOR3D:
        // Assimp reads a JSON array as nested metadata, on which its 5.2 exporters abort.
        for (unsigned axis = 0; axis < 3; ++axis) {
            AddReal(data, key + '.' + "xyz"[axis], (*static_cast<const aiVector3D *>(entry.mData))[axis]);
        }
        break;
    default: break;
    }
}

} // namespace

UserData ReadUserData(const aiScene &scene, const aiMetadata *metadata) {
    UserData data;
    for (unsigned i = 0; metadata != nullptr && i < metadata->mNumProperties; ++i) {
        AddEntry(data, Game::ToUtf8(Game::ToView(metadata->mKeys[i])), metadata->mValues[i]);
    }
    // These speak of the scene in memory, not of a file.
    if (metadata == scene.mMetaData) {
        data.erase(Game::kFbxCentimetresPerUnit);
        data.erase(AI_METADATA_GAME_SCALED_REACH);
    }
    if (data.count(AI_METADATA_GAME_METRES_PER_UNIT) != 0 && Game::WasScaledToMetres(scene)) {
        data[AI_METADATA_GAME_METRES_PER_UNIT] = 1.0;
    }
    return data;
}

bool IsOfFamily(const aiScene &scene, const Game::Family &family) {
    return Game::Metadata(scene.mMetaData).Text(AI_METADATA_GAME_FAMILY) == family.name;
}

double MetresPerUnit(const aiScene &scene) {
    const double metres = Game::Metadata(scene.mMetaData).Real(AI_METADATA_GAME_METRES_PER_UNIT).value_or(1);
    return metres > 0 && std::isfinite(metres) && !Game::WasScaledToMetres(scene) ? metres : 1;
}

} // namespace Assimp::Interchange
