/** @file Gives the joints of a model the ids by which a CRES knows them. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Sims/Sims2/Format/Cres.h"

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

/// By metadata, by the names of a Sim's joints, by the name "joint<id>", and else in the model's order.
JointIds AssignJointIds(const Game::Model &model);

} // namespace Assimp::Sims2
