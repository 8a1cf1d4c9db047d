#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/Sims2PackageMeshesOriginalModel.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/SceneTreeNodeList.h"
#include "AssetLib/GameCommon/Import/Metadata.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/GameFormats/Common.h>
#include <assimp/GameFormats/Sims2.h>
#include <assimp/scene.h>

namespace Assimp::Sims2 {

ModelQuery FindOriginalModel(Game::ExportContext &context, const Sims::ResourcePool &package) {
    const auto isInPackage = [&](std::string_view name) {
        return package.FindOwn(ToKey(LinkFromName(kCres, name))) != nullptr || package.FindOwn(ToKey(LinkFromName(kGmdc, name))) != nullptr;
    };
    bool isLoose = false;
    for (const Game::ListedNode &listed : Game::ListNodes(context, context.scene)) {
        const aiNode &node = *listed.node;
        const Game::Metadata metadata(node.mMetaData);
        const std::vector<std::string> models = Game::Split(metadata.Text(AI_METADATA_SIMS2_MODELS).value_or(""), ';');
        if (!models.empty() && std::all_of(models.begin(), models.end(), isInPackage)) {
            return { models, metadata.Integer(AI_METADATA_SIMS2_LOD).value_or(-1) };
        }
        // The model node is named after its resource. The meshes of a loose GMDC know theirs, and are in its own space.
        isLoose = isLoose || (models.empty() && metadata.HasText(AI_METADATA_GAME_FAMILY));
        const std::string nodeName(Game::WithoutNumberSuffix(Game::ToView(node.mName)));
        for (const std::string &name : { nodeName, isLoose ? metadata.Text(AI_METADATA_SIMS2_RESOURCE_NAME).value_or("") : "" }) {
            if (isInPackage(name)) {
                return { { std::string(WithoutGroupPrefix(name)) }, -1 };
            }
        }
    }
    return {};
}

} // namespace Assimp::Sims2

#endif
