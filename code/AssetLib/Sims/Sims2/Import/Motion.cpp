#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Motion.h"

#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/Sims/Sims2/Format/Rcol.h"

namespace Assimp::Sims2 {

namespace {

// A Sim's clips do not turn thighs and calves, and seldom the arms: they move a goal for the foot or hand and a pole for the knee or
// elbow, and the game solves the limb. So does SolveLimb, for each frame. Hip, knee and foot form a triangle whose sides are known
// (the two bones, and the distance to the goal), so the law of cosines gives its angles; the triangle lies in the plane through hip,
// goal and pole. An arm is the same, but each of its halves is two bones in a line.

constexpr size_t kLegBones = 3, kArmBones = 5;

/// From the hip or shoulder to the foot or hand; the knee or elbow is the one in the middle. Empty for any other chain.
std::vector<int> BonesOfLimb(const Motion &motion, const AnimIkChain &chain) {
    const int first = motion.index.Find(chain.firstBone);
    std::vector<int> bones;
    for (int bone = motion.index.Find(chain.lastBone); bone >= 0 && bones.size() < kArmBones; bone = motion.nodes[bone].parent) {
        bones.insert(bones.begin(), bone);
        if (bone == first && (bones.size() == kLegBones || bones.size() == kArmBones)) {
            return bones;
        }
    }
    return {};
}

/// Of a node or a control, in the model's space.
std::optional<Game::Pose> PoseOfName(const Motion &motion, uint32_t hash, size_t frame) {
    if (const int node = motion.index.Find(hash); node >= 0) {
        return motion.World(node, frame);
    }
    const auto found = motion.controls.find(hash);
    if (found == motion.controls.end()) {
        return std::nullopt;
    }
    return Game::Pose{ AtFrame(found->second.rotations, frame), AtFrame(found->second.positions, frame) };
}

ai_real ShareAt(const std::map<uint32_t, std::vector<float>> &channels, uint32_t hash, size_t frame) {
    const auto found = channels.find(hash);
    return found == channels.end() ? 1 : std::clamp(AtFrame(found->second, frame), 0.F, 1.F);
}

aiQuaternion Mix(const aiQuaternion &from, const aiQuaternion &to, ai_real share) {
    aiQuaternion mixed;
    aiQuaternion::Interpolate(mixed, from, to, share);
    return mixed.Normalize();
}

/// Where the goals that are at hand want the last bone, in the model's space.
struct LimbTarget {
    aiVector3D position;
    std::optional<aiQuaternion> rotation;
    bool isAtHand = false;
    /// From 0 to 1: their share among all goals.
    ai_real share = 0;
};

LimbTarget MixGoals(const Motion &motion, const AnimIkChain &chain, size_t frame) {
    // Where no goal has contact, those at hand count alike.
    constexpr ai_real kLeastContact = ai_real(1e-6);
    LimbTarget target;
    ai_real atHand = 0, elsewhere = 0;
    for (const IkGoal &goal : chain.goals) {
        const ai_real contact = ShareAt(motion.ikContacts, goal.contactChannel, frame);
        const std::optional<Game::Pose> place = goal.isInModelSpace ? PoseOfName(motion, goal.positionNode, frame) : std::nullopt;
        if (!place) {
            elsewhere += contact;
            continue;
        }
        const ai_real weight = std::max(contact, kLeastContact);
        atHand += weight;
        target.position += (place->position - target.position) * (weight / atHand);
        if (const std::optional<Game::Pose> turn = PoseOfName(motion, goal.rotationNode, frame)) {
            const aiQuaternion rotation = turn->rotation * PoseOfName(motion, goal.twistNode, frame).value_or(Game::Pose()).rotation;
            target.rotation = Mix(target.rotation.value_or(rotation), rotation, weight / atHand);
        }
    }
    target.isAtHand = atHand > 0;
    target.share = target.isAtHand ? atHand / (atHand + elsewhere) : 0;
    return target;
}

/// The angle between the sides a and b of a triangle; straight or folded if the sides do not meet.
ai_real AngleBetweenSides(ai_real a, ai_real b, ai_real opposite) {
    const ai_real cosine = a * b > 0 ? (a * a + b * b - opposite * opposite) / (2 * a * b) : 1;
    return std::acos(std::clamp<ai_real>(cosine, -1, 1));
}

/// The local rotations of the bones. They run along Y, and the knee or elbow turns about X.
std::vector<aiQuaternion> SolveLimb(const Motion &motion, const std::vector<int> &bones, const LimbTarget &target, uint32_t poleName,
        size_t frame) {
    const size_t middle = bones.size() / 2;
    const Game::Pose base = motion.World(motion.nodes[bones.front()].parent, frame), hip = base * motion.Local(bones.front(), frame);
    const aiVector3D goal = target.position - hip.position;
    const aiVector3D pole = PoseOfName(motion, poleName, frame).value_or(hip).position - hip.position;
    ai_real upper = 0, lower = 0;
    for (size_t i = 1; i < bones.size(); ++i) {
        (i <= middle ? upper : lower) += motion.Local(bones[i], frame).position.Length();
    }
    const ai_real reach = std::min(goal.Length(), upper + lower), lift = AngleBetweenSides(upper, reach, lower);

    const aiVector3D along = Game::UnitOr(goal, Game::Rotate(hip.rotation, { 0, 1, 0 }));
    const aiVector3D hinge = Game::UnitOr(pole ^ along, Game::Rotate(hip.rotation, { 1, 0, 0 }));
    const aiVector3D bone = along * std::cos(lift) + Game::UnitOr(along ^ hinge, {}) * std::sin(lift);
    const Game::Pose thigh = Game::RigidPart({ hinge.x, bone.x, 0, 0, hinge.y, bone.y, 0, 0, hinge.z, bone.z, 0, 0, 0, 0, 0, 1 });
    const Game::Pose knee{ Game::FromEuler({ ai_real(AI_MATH_PI) - AngleBetweenSides(upper, lower, reach), 0, 0 }), {} };
    std::vector<aiQuaternion> rotations(bones.size());
    rotations.front() = (base.Inverse() * thigh).rotation;
    rotations[middle] = knee.rotation;
    rotations.back() = target.rotation ? (thigh * knee).Inverse().rotation * *target.rotation : motion.Local(bones.back(), frame).rotation;
    return rotations;
}

/// Lowers an arm from its rest pose to the body's side, with the elbow a little bent.
void LetHang(Motion &motion, const std::vector<int> &bones) {
    constexpr ai_real kOutwardSlope = ai_real(0.18), kElbowBend = 15 * Game::kRadiansPerDegree;
    const Game::Pose shoulder = Motion{ motion.nodes, motion.index, 1 }.World(bones.front(), 0);
    const aiVector3D along(0, 1, 0), down = Game::Rotate(shoulder.Inverse().rotation, { 0, 0, -1 });
    const aiVector3D wanted = Game::UnitOr(down + along * kOutwardSlope, along), axis = along ^ wanted;
    const aiQuaternion shortestTurn = Game::ToRotation(Game::ToFloat4(aiQuaternion(1 + along * wanted, axis.x, axis.y, axis.z)));
    motion.TrackOf(bones.front()).rotations = { LocalPose(motion.nodes[bones.front()]).rotation * shortestTurn };
    if (const int elbow = bones[bones.size() / 2]; motion.tracks.count(elbow) == 0) {
        motion.TrackOf(elbow).rotations = { Game::FromEuler({ kElbowBend, 0, 0 }) };
    }
}

size_t DepthOf(const Motion &motion, int node) {
    size_t depth = 0;
    for (; node >= 0; node = motion.nodes[node].parent) {
        ++depth;
    }
    return depth;
}

void ChargeLimb(const Motion &motion, const AnimIkChain &chain, Game::Budget &budget, std::string_view file) {
    std::vector<uint32_t> names{ chain.lastBone, chain.poleNode };
    for (const IkGoal &goal : chain.goals) {
        names.insert(names.end(), { goal.positionNode, goal.rotationNode, goal.twistNode });
    }
    for (const uint32_t name : names) {
        const size_t steps = 1 + DepthOf(motion, motion.index.Find(name));
        budget.Spend(file, motion.frames, steps * sizeof(Game::Pose), "frames of inverse kinematics");
    }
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

Motion::NodeMotion &Motion::TrackOfName(uint32_t hash) {
    const int node = index.Find(hash);
    return node >= 0 ? TrackOf(node) : controls.try_emplace(hash, NodeMotion{ { aiVector3D() }, { aiQuaternion() } }).first->second;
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

LimbOutcome BakeLimb(Motion &motion, const AnimIkChain &chain, Game::Budget &budget, std::string_view file) {
    const int first = motion.index.Find(chain.firstBone);
    const bool hasOwnPose = first < 0 || motion.tracks.count(first) != 0;
    const std::vector<int> bones = BonesOfLimb(motion, chain);
    if (bones.empty()) {
        return hasOwnPose ? LimbOutcome::Posed : LimbOutcome::Stiff;
    }
    ChargeLimb(motion, chain, budget, file);
    const bool isArm = bones.size() == kArmBones;
    if (isArm && !hasOwnPose) {
        LetHang(motion, bones);
    }
    // Curves overshoot, so a goal that is out of use seldom has a contact of just 0.
    constexpr ai_real kSlightShare = ai_real(0.05);
    bool isSolved = false, lacksGoal = false;
    std::vector<std::vector<aiQuaternion>> baked(bones.size());
    for (size_t frame = 0; frame < motion.frames; ++frame) {
        const LimbTarget target = MixGoals(motion, chain, frame);
        // A leg has no pose to fall back on but a straight one, so it stays with the goals that are at hand.
        const ai_real share = isArm ? target.share : ai_real(target.isAtHand);
        const ai_real weight = ShareAt(motion.ikWeights, chain.weightChannel, frame);
        isSolved = isSolved || share > 0;
        lacksGoal = lacksGoal || weight * (1 - target.share) > kSlightShare;
        const std::vector<aiQuaternion> solved = SolveLimb(motion, bones, target, chain.poleNode, frame);
        for (size_t i = 0; i < bones.size(); ++i) {
            baked[i].push_back(Mix(motion.Local(bones[i], frame).rotation, solved[i], weight * share));
        }
    }
    for (size_t i = 0; isSolved && i < bones.size(); ++i) {
        motion.TrackOf(bones[i]).rotations = std::move(baked[i]);
    }
    if (hasOwnPose || !lacksGoal) {
        return LimbOutcome::Posed;
    }
    return isArm ? LimbOutcome::Hanging : LimbOutcome::Stiff;
}

} // namespace Assimp::Sims2

#endif
