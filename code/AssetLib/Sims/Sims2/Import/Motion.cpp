#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Motion.h"

#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/Sims/Sims2/Format/Rcol.h"

namespace Assimp::Sims2 {

namespace {

// A Sim's clips do not turn thighs and calves: they move a goal for the foot and a pole for the knee, and the game solves the leg.
// So does SolveLeg, for each frame. Hip, knee and foot form a triangle whose sides are known (the two bones, and the distance to
// the goal), so the law of cosines gives its angles; the triangle lies in the plane through hip, goal and pole.

struct Leg {
    int thigh, calf, foot;
    int pole, goalPosition, goalRotation;
};

std::optional<Leg> FindLeg(const Motion &motion, const AnimIkChain &chain) {
    const auto goal = std::find_if(chain.goals.begin(), chain.goals.end(), [](const IkGoal &each) { return each.isInModelSpace; });
    const int thigh = motion.index.Find(chain.firstBone), foot = motion.index.Find(chain.lastBone);
    const int calf = foot < 0 ? -1 : motion.nodes[foot].parent;
    if (goal == chain.goals.end() || thigh < 0 || calf < 0 || motion.nodes[calf].parent != thigh) {
        return std::nullopt;
    }
    const Leg leg{ thigh, calf, foot, motion.index.Find(chain.poleNode), motion.index.Find(goal->positionNode),
        motion.index.Find(goal->rotationNode) };
    return leg.pole < 0 || leg.goalPosition < 0 ? std::nullopt : std::optional(leg);
}

/// The angle between the sides a and b of a triangle; straight or folded if the sides do not meet.
ai_real AngleBetweenSides(ai_real a, ai_real b, ai_real opposite) {
    const ai_real cosine = a * b > 0 ? (a * a + b * b - opposite * opposite) / (2 * a * b) : 1;
    return std::acos(std::clamp<ai_real>(cosine, -1, 1));
}

/// The local rotations of thigh, calf and foot. Bones run along Y, and the knee turns about X.
std::array<aiQuaternion, 3> SolveLeg(const Motion &motion, const Leg &leg, size_t frame) {
    const Game::Pose pelvis = motion.World(motion.nodes[leg.thigh].parent, frame), hip = pelvis * motion.Local(leg.thigh, frame);
    const aiVector3D goal = motion.World(leg.goalPosition, frame).position - hip.position;
    const aiVector3D pole = motion.World(leg.pole, frame).position - hip.position;
    const ai_real upper = motion.Local(leg.calf, frame).position.Length(), lower = motion.Local(leg.foot, frame).position.Length();
    const ai_real reach = std::min(goal.Length(), upper + lower), lift = AngleBetweenSides(upper, reach, lower);

    const aiVector3D along = Game::UnitOr(goal, Game::Rotate(hip.rotation, { 0, 1, 0 }));
    const aiVector3D hinge = Game::UnitOr(pole ^ along, Game::Rotate(hip.rotation, { 1, 0, 0 }));
    const aiVector3D bone = along * std::cos(lift) + Game::UnitOr(along ^ hinge, {}) * std::sin(lift);
    const Game::Pose thigh = Game::RigidPart({ hinge.x, bone.x, 0, 0, hinge.y, bone.y, 0, 0, hinge.z, bone.z, 0, 0, 0, 0, 0, 1 });
    const Game::Pose knee{ Game::FromEuler({ ai_real(AI_MATH_PI) - AngleBetweenSides(upper, lower, reach), 0, 0 }), {} };
    Game::Pose foot = motion.Local(leg.foot, frame);
    if (leg.goalRotation >= 0) {
        foot = (thigh * knee).Inverse() * motion.World(leg.goalRotation, frame);
    }
    return { (pelvis.Inverse() * thigh).rotation, knee.rotation, foot.rotation };
}

size_t DepthOf(const Motion &motion, int node) {
    size_t depth = 0;
    for (; node >= 0; node = motion.nodes[node].parent) {
        ++depth;
    }
    return depth;
}

} // namespace

NodeIndex::NodeIndex(const std::vector<TreeNode> &nodes) {
    for (size_t i = 0; i < nodes.size(); ++i) {
        if (!nodes[i].tag.empty()) {
            mNodes.emplace(HashName(nodes[i].tag), static_cast<int>(i));
        }
    }
}

int NodeIndex::Find(uint32_t hash) const {
    const auto found = mNodes.find(hash);
    return found == mNodes.end() ? -1 : found->second;
}

Motion::NodeMotion &Motion::TrackOf(int node) {
    const Game::Pose rest = LocalPose(nodes[node]);
    return tracks.try_emplace(node, NodeMotion{ { rest.position }, { rest.rotation } }).first->second;
}

Game::Pose Motion::Local(int node, size_t frame) const {
    const auto found = tracks.find(node);
    if (found == tracks.end()) {
        return LocalPose(nodes[node]);
    }
    return { AtFrame(found->second.rotations, frame), AtFrame(found->second.positions, frame) };
}

Game::Pose Motion::World(int node, size_t frame) const {
    Game::Pose world;
    for (; node >= 0; node = nodes[node].parent) {
        world = Local(node, frame) * world;
    }
    return world;
}

bool BakeLeg(Motion &motion, const AnimIkChain &chain, Game::Budget &budget, std::string_view file) {
    const std::optional<Leg> leg = FindLeg(motion, chain);
    if (!leg) {
        return false;
    }
    for (const int node : { leg->foot, leg->pole, leg->goalPosition, leg->goalRotation }) {
        budget.Spend(file, motion.frames, DepthOf(motion, node) * sizeof(Game::Pose), "frames of inverse kinematics");
    }
    const std::array<int, 3> bones{ leg->thigh, leg->calf, leg->foot };
    const auto weights = motion.ikWeights.find(chain.weightChannel);
    std::array<std::vector<aiQuaternion>, 3> baked;
    for (size_t frame = 0; frame < motion.frames; ++frame) {
        const ai_real weight = weights == motion.ikWeights.end() ? 1 : std::clamp(AtFrame(weights->second, frame), 0.F, 1.F);
        const std::array<aiQuaternion, 3> solved = SolveLeg(motion, *leg, frame);
        for (size_t i = 0; i < bones.size(); ++i) {
            aiQuaternion::Interpolate(baked[i].emplace_back(), motion.Local(bones[i], frame).rotation, solved[i], weight);
            baked[i].back().Normalize();
        }
    }
    for (size_t i = 0; i < bones.size(); ++i) {
        motion.TrackOf(bones[i]).rotations = std::move(baked[i]);
    }
    return true;
}

} // namespace Assimp::Sims2

#endif
