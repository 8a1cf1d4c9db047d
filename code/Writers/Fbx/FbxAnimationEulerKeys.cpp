#include "Writers/Fbx/FbxAnimationEulerKeys.h"

#include "AssetLib/GameCommon/Core/Euler.h"

namespace Assimp::Fbx {

namespace {

constexpr ai_real kHalfTurn = 180, kTurn = 360;

aiQuaternion RotationAt(const Interchange::Track &track, size_t key) {
    const float *value = &track.values[4 * key];
    return { value[3], value[0], value[1], value[2] };
}

aiVector3D Unwrapped(aiVector3D angles, const aiVector3D &previous) {
    for (unsigned axis = 0; axis < 3; ++axis) {
        if (const ai_real gap = previous[axis] - angles[axis]; std::abs(gap) > kHalfTurn) {
            angles[axis] += kTurn * std::round(gap / kTurn);
        }
    }
    return angles;
}

/// Every rotation has two sets of angles.
aiVector3D NearestAngles(const aiVector3D &angles, const aiVector3D &previous) {
    const aiVector3D direct = Unwrapped(angles, previous);
    const aiVector3D flipped = Unwrapped({ angles.x + kHalfTurn, kHalfTurn - angles.y, angles.z + kHalfTurn }, previous);
    return (direct - previous).SquareLength() <= (flipped - previous).SquareLength() ? direct : flipped;
}

} // namespace

aiVector3D ToDegrees(const aiQuaternion &rotation) {
    return Game::ToEuler(rotation) / static_cast<ai_real>(Game::kRadiansPerDegree);
}

void FillGaps(Game::ExportContext &context, Interchange::Track &rotations, double framesPerSecond) {
    constexpr double kShortestGap = 1.5, kMostSteps = 256;
    const std::vector<double> &times = rotations.seconds;
    const auto isGap = [&](double from, double to) { return (to - from) * framesPerSecond >= kShortestGap; };
    if (std::adjacent_find(times.begin(), times.end(), isGap) == times.end()) {
        return;
    }
    Interchange::Track filled{ rotations.node, rotations.property, {}, {} };
    for (size_t key = 0; key < times.size(); ++key) {
        const size_t next = std::min(key + 1, times.size() - 1);
        const aiQuaternion from = RotationAt(rotations, key), to = RotationAt(rotations, next);
        const double gap = times[next] - times[key];
        const auto steps = static_cast<unsigned>(from == to ? 1 : std::clamp(std::round(gap * framesPerSecond), 1.0, kMostSteps));
        context.budget.Spend(context.path, steps, sizeof(aiQuatKey), "animation keys");
        for (unsigned step = 0; step < steps; ++step) {
            aiQuaternion between;
            aiQuaternion::Interpolate(between, from, to, static_cast<ai_real>(step) / static_cast<ai_real>(steps));
            const Game::Float4 value = Game::ToFloat4(between);
            filled.seconds.push_back(times[key] + gap * step / steps);
            filled.values.insert(filled.values.end(), value.begin(), value.end());
        }
    }
    rotations = std::move(filled);
}

void ConvertToDegrees(Interchange::Track &rotations) {
    aiVector3D angles;
    for (size_t key = 0; key < rotations.seconds.size(); ++key) {
        const aiVector3D plain = ToDegrees(RotationAt(rotations, key));
        angles = key == 0 ? plain : NearestAngles(plain, angles);
        std::copy_n(Game::ToFloat3(angles).begin(), 3, &rotations.values[3 * key]);
    }
    rotations.values.resize(3 * rotations.seconds.size());
}

} // namespace Assimp::Fbx
