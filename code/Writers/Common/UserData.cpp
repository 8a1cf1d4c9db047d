#include "Writers/Common/UserData.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Import/SceneBuilder.h"

#include <assimp/GameFormats/Common.h>

#include <algorithm>
#include <cmath>

namespace Assimp::Interchange {

namespace {

/// The value of AI_METADATA_GAME_METADATA_VERSION from which a glTF is in metres.
constexpr int32_t kVersionInMetres = 2;

/// From Assimp 6.0.3 a glTF's extras become the scene's metadata, so that our own file looks like a game's scene again.
/// Its model node may lie below a root and a node for the scale.
bool WasWrittenInMetres(const aiNode &node, unsigned levelsBelow = 2) {
    if (node.mMetaData != nullptr && node.mMetaData->HasKey(AI_METADATA_GAME_METADATA_VERSION)) {
        return Game::Metadata(node.mMetaData).Integer(AI_METADATA_GAME_METADATA_VERSION).value_or(0) >= kVersionInMetres;
    }
    const auto saysSo = [&](const aiNode *child) { return WasWrittenInMetres(*child, levelsBelow - 1); };
    return levelsBelow > 0 && std::any_of(node.mChildren, node.mChildren + node.mNumChildren, saysSo);
}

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
    return metres > 0 && std::isfinite(metres) && !Game::WasScaledToMetres(scene) && !WasWrittenInMetres(*scene.mRootNode) ? metres : 1;
}

WrittenUnits::WrittenUnits(const Game::ExportContext &context, Format format) :
        mScene(context.scene), mScale(context.properties.GetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, 1)) {
    if (!(mScale > 1e-12 && mScale < 1e12)) {
        Game::Fail(context.path, AI_CONFIG_EXPORT_GAME_SCALE " cannot be ", mScale);
    }
    mHasTrueLengths = context.ChosenUnits() != Game::UnitChoice::OfGame || format == Format::StatesItsUnit;
    if (mHasTrueLengths && format == Format::IsInMetres) {
        mScale *= static_cast<ai_real>(MetresPerUnit(mScene));
    }
}

UserData WrittenUnits::DataOf(const aiMetadata *nodeMetadata) const {
    UserData data = ReadUserData(mScene, nodeMetadata);
    if (mHasTrueLengths && data.count(AI_METADATA_GAME_FAMILY) != 0) {
        data[AI_METADATA_GAME_METADATA_VERSION] = kVersionInMetres;
    }
    return data;
}

} // namespace Assimp::Interchange
