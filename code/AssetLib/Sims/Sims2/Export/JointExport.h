/** @file The joints of a model in the game's terms: the ids by which a CRES knows them, and the bind transforms of a GMDC. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Sims/Sims2/Format/Cres.h"
#include "AssetLib/Sims/Sims2/Format/Gmdc.h"

#include <vector>

namespace Assimp::Sims2 {

struct JointIds {
    /// For each joint of the model; kNoJoint only for one without weights.
    std::vector<uint32_t> ids;
    /// How many bind transforms the skeleton needs, however few joints the model has.
    size_t leastCount = 0;
    /// How many joints with weights have an id that neither metadata nor their name gave.
    size_t invented = 0;
};

/// From the joint's metadata, or kNoJoint.
uint32_t StoredJointId(const Game::Joint &joint);

/// By metadata, by the names of a Sim's joints, by the name "joint<id>", and else in the model's order from `firstFree` on.
JointIds AssignJointIds(const Game::Model &model, size_t firstFree);

/// The joint of the model that carries what hangs from `joint`: where the game's ids are known, the nearest that has one. Or -1.
int CarrierOf(const Game::Model &model, int joint);

/// Gives all vertices of a rigid part to one joint.
void PinPart(Game::Part &part, int joint);

/// From the joints of the model to their ids.
void RenumberJoints(Game::Part &part, const std::vector<uint32_t> &ids);

/// `place` leads from the GMDC's space to the model's.
BindTransform BindOf(const Game::Joint &joint, const Game::Pose &place);

/// Appends the transforms of the ids that `binds` lacks.
void CompleteBinds(
        std::vector<BindTransform> &binds, const Game::Pose &place, const std::vector<Game::Joint> &joints, const JointIds &jointIds);

/// Transform nodes for the joints, and nothing else.
Game::Bytes WriteJointTree(std::string name, const std::vector<Game::Joint> &joints, const JointIds &jointIds);

} // namespace Assimp::Sims2
