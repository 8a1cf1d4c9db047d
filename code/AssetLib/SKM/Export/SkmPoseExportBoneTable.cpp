#if !defined(ASSIMP_BUILD_NO_SKM_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SKM_EXPORTER)

#include "AssetLib/SKM/Export/SkmPoseExportBoneTable.h"

#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/TextUniqueNames.h"

#include <assimp/GameFormats/SKM.h>

namespace Assimp::SKM {

BoneTable::BoneTable(const Game::ExportContext &context, const Game::Model &model) :
        boneOfJoint(model.joints.size()) {
    // A tag of an SKM goes back to animation.cfg, since one bone more would not fit the model's other mesh files.
    const bool keepsTags = model.metadata.HasText(AI_METADATA_GAME_FAMILY);
    Game::UniqueNames names(Game::UniqueNames::Case::Ignored, kNameSize - 1);
    for (size_t j = 0; j < model.joints.size(); ++j) {
        const Game::Joint &joint = model.joints[j];
        const int32_t parent = joint.parent < 0 ? -1 : static_cast<int32_t>(boneOfJoint[joint.parent]);
        if (keepsTags && joint.isAttachment && parent >= 0) {
            const auto [roll, pitch, yaw] = Game::ToFloat3(Game::ToEuler(joint.local.rotation) / Game::kRadiansPerDegree);
            tags.push_back({ std::string(bones[parent].name), joint.name, Game::ToFloat3(joint.local.position), { pitch, yaw, roll } });
            continue;
        }
        const int32_t flags = joint.metadata.Integer(AI_METADATA_SKM_BONE_FLAGS).value_or(joint.isAttachment ? kAttachmentFlag : 0);
        boneOfJoint[j] = static_cast<uint32_t>(bones.size());
        jointOfBone.push_back(j);
        bones.push_back({ mNames.emplace_back(names.Take(joint.name)), parent, static_cast<uint32_t>(flags) });
        if (bones.back().name != joint.name) {
            Game::Warn(context.path, "SKM holds names of ", kNameSize - 1, " bytes: bone \"", joint.name, "\" becomes \"",
                    bones.back().name, "\"");
        }
    }
    constexpr size_t kMostBones = 256;
    Game::RequireAtMost(context, bones.size(), kMostBones, "bones", "SKM");
}

} // namespace Assimp::SKM

#endif
