#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/JointExport.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"
#include "AssetLib/Sims/Sims2/Import/Sims2Skeleton.h"

#include <assimp/GameFormats/Sims2.h>

#include <algorithm>
#include <set>

namespace Assimp::Sims2 {

namespace {

uint32_t UsableId(std::optional<int64_t> id) {
    return id && *id >= 0 && uint64_t(*id) < Game::Limits::kNodes.amount ? static_cast<uint32_t>(*id) : kNoJoint;
}

uint32_t NumberedId(const Game::Joint &joint) {
    return Game::StartsWithIgnoreCase(joint.name, kJointPrefix) ? UsableId(Game::ParseInteger(joint.name.substr(kJointPrefix.size()))) :
                                                                  kNoJoint;
}

uint32_t SimId(const Game::Joint &joint) {
    const auto found = std::find_if(kSimJoints.begin(), kSimJoints.end(), [&](const SimJoint &sim) {
        return Game::EqualsIgnoreCase(joint.name, sim.name);
    });
    return found == kSimJoints.end() ? kNoJoint : static_cast<uint32_t>(found - kSimJoints.begin());
}

std::vector<bool> WeightedJoints(const Game::Model &model) {
    std::vector<bool> isWeighted(model.joints.size());
    for (const Game::Part &part : model.parts) {
        for (const uint16_t joint : Game::UsedJoints(part)) {
            isWeighted[joint] = true;
        }
    }
    return isWeighted;
}

/// Any skeleton may have a "head", so it takes most of a Sim's names, or no other name with weights.
bool IsSimSkeleton(const Game::Model &model, const std::vector<bool> &isWeighted) {
    // Objects have a root_trans and a root_rot too.
    constexpr uint32_t kFirstOfSimsOnly = 3;
    size_t known = 0, telling = 0, foreign = 0;
    for (size_t j = 0; j < model.joints.size(); ++j) {
        const uint32_t id = NumberedId(model.joints[j]) == kNoJoint ? SimId(model.joints[j]) : kNoJoint;
        known += id != kNoJoint;
        telling += isWeighted[j] && id >= kFirstOfSimsOnly;
        foreign += isWeighted[j] && id == kNoJoint;
    }
    return known > kSimJoints.size() / 2 || (telling > 0 && foreign == 0);
}

} // namespace

uint32_t StoredJointId(const Game::Joint &joint) {
    return UsableId(joint.metadata.Integer(AI_METADATA_SIMS2_JOINT_ID));
}

JointIds AssignJointIds(const Game::Model &model, size_t firstFree) {
    JointIds result{ std::vector<uint32_t>(model.joints.size(), kNoJoint) };
    std::set<uint32_t> taken;
    const auto assign = [&](uint32_t (*idOf)(const Game::Joint &)) {
        for (size_t j = 0; j < model.joints.size(); ++j) {
            const uint32_t id = result.ids[j] == kNoJoint ? idOf(model.joints[j]) : kNoJoint;
            if (id != kNoJoint && taken.insert(id).second) {
                result.ids[j] = id;
            }
        }
    };
    const std::vector<bool> isWeighted = WeightedJoints(model);
    assign(StoredJointId);
    const bool isSim = IsSimSkeleton(model, isWeighted) && (taken.empty() || taken.size() > kSimJoints.size() / 2);
    if (isSim) {
        assign(SimId);
        result.leastCount = kSimJoints.size();
    }
    // Where the game's ids are known, a node without one is a slot or a goal, and no joint.
    const bool areKnown = !taken.empty();
    assign(NumberedId);
    auto next = static_cast<uint32_t>(std::max({ firstFree, result.leastCount, areKnown ? size_t(*taken.rbegin()) + 1 : 0 }));
    for (size_t j = 0; j < model.joints.size(); ++j) {
        if (result.ids[j] == kNoJoint && (isWeighted[j] || !areKnown)) {
            while (!taken.insert(next).second) {
                ++next;
            }
            result.ids[j] = next;
            result.invented += isWeighted[j];
        }
    }
    return result;
}

int CarrierOf(const Game::Model &model, int joint) {
    const auto hasId = [](const Game::Joint &each) { return StoredJointId(each) != kNoJoint; };
    const bool areKnown = joint >= 0 && std::any_of(model.joints.begin(), model.joints.end(), hasId);
    int carrier = joint;
    while (areKnown && carrier >= 0 && !hasId(model.joints[carrier])) {
        carrier = model.joints[carrier].parent;
    }
    return carrier;
}

void PinPart(Game::Part &part, int joint) {
    Game::Weights whole;
    whole.joints[0] = static_cast<uint16_t>(joint);
    whole.weights[0] = 1;
    part.weights.assign(part.positions.size(), whole);
}

void RenumberJoints(Game::Part &part, const std::vector<uint32_t> &ids) {
    for (Game::Weights &weights : part.weights) {
        for (size_t slot = 0; slot < weights.Count(); ++slot) {
            weights.joints[slot] = static_cast<uint16_t>(ids[weights.joints[slot]]);
        }
    }
}

BindTransform BindOf(const Game::Joint &joint, const Game::Pose &place) {
    const Game::Pose bind = joint.world.Inverse() * place;
    return { Game::ToFloat4(bind.rotation), Game::ToFloat3(bind.position) };
}

void CompleteBinds(
        std::vector<BindTransform> &binds, const Game::Pose &place, const std::vector<Game::Joint> &joints, const JointIds &jointIds) {
    const size_t given = binds.size();
    binds.resize(std::max(given, jointIds.leastCount));
    for (size_t j = 0; j < joints.size(); ++j) {
        if (const uint32_t id = jointIds.ids[j]; id != kNoJoint && id >= given) {
            binds.resize(std::max<size_t>(binds.size(), id + 1));
            binds[id] = BindOf(joints[j], place);
        }
    }
}

Game::Bytes WriteJointTree(std::string name, const std::vector<Game::Joint> &joints, const JointIds &jointIds) {
    NodeTree tree{ std::move(name), {} };
    for (size_t j = 0; j < joints.size(); ++j) {
        TreeNode &node = tree.nodes.emplace_back();
        node.tag = joints[j].name;
        node.parent = joints[j].parent;
        node.translation = Game::ToFloat3(joints[j].local.position);
        node.rotation = Game::ToFloat4(joints[j].local.rotation);
        node.jointId = jointIds.ids[j];
    }
    return WriteNodeTree(tree);
}

} // namespace Assimp::Sims2

#endif
