/** @file A clip is an AnimationStack with one AnimationLayer. Each animated property has an AnimationCurveNode in that layer, and
 *  each of its numbers an AnimationCurve of linear keys. FBX turns by Euler angles, which readers blend one by one. So rotations
 *  get a key in every frame, and each key takes the angles nearest to the key before, lest a joint go the long way round. */
#include "Writers/Fbx/FbxAnimation.h"

#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Export/BuildClips.h"

#include <cmath>
#include <map>

namespace Assimp::Fbx {

namespace {

using Interchange::TimedTrack;
using Interchange::TrackTarget;

constexpr std::array<const char *, 3> kAxes{ "d|X", "d|Y", "d|Z" };
constexpr const char *kMorphCurve = "d|DeformPercent";
constexpr ai_real kHalfTurn = 180, kTurn = 360;

int64_t ToTicks(double seconds) {
    return std::llround(seconds * kTicksPerSecond);
}

class LayerOfCurves {
public:
    LayerOfCurves(Document &document, Id layer) :
            mDocument(document), mLayer(layer) {}

    /// A curve for each of the first `axes` numbers of the track's keys.
    void WriteTransform(const TimedTrack &track, Id model, size_t axes) {
        constexpr std::array<const char *, 3> kNames{ "T", "R", "S" }, kProperties{ "Lcl Translation", "Lcl Rotation", "Lcl Scaling" };
        const auto property = static_cast<size_t>(track.property);
        SetTimes(track);
        const Id node = OpenCurveNode(kNames[property], model, kProperties[property]);
        for (size_t axis = 0; axis < kAxes.size(); ++axis) {
            mDocument.Number(kAxes[axis], track.values[axis]);
        }
        CloseCurveNode();
        for (size_t axis = 0; axis < axes; ++axis) {
            mDocument.Connect(WriteCurve(track, axis, 1, mTicks.size()), node, kAxes[axis]);
        }
    }

    void WriteMorphWeights(const TimedTrack &track, const std::vector<Id> &channels) {
        constexpr float kPercent = 100;
        SetTimes(track);
        for (size_t morph = 0; morph < channels.size(); ++morph) {
            // Assimp takes a morph that a key does not name for 0, so only such a curve can be cut short.
            // The first keeps the length of the clip.
            bool isIdle = morph != 0;
            for (size_t i = morph; isIdle && i < track.values.size(); i += channels.size()) {
                isIdle = track.values[i] == 0;
            }
            const Id node = OpenCurveNode("DeformPercent", channels[morph], "DeformPercent");
            mDocument.Number(kMorphCurve, kPercent * track.values[morph]);
            CloseCurveNode();
            mDocument.Connect(WriteCurve(track, morph, kPercent, isIdle ? 1 : mTicks.size()), node, kMorphCurve);
        }
    }

private:
    Id OpenCurveNode(const char *name, Id target, const char *property) {
        const Id node = mDocument.OpenObject(ObjectKind::AnimationCurveNode, name, "AnimCurveNode", "");
        mDocument.Connect(node, mLayer);
        mDocument.Connect(node, target, property);
        mDocument.OpenProperties();
        return node;
    }

    void CloseCurveNode() {
        mDocument.Close();
        mDocument.Close();
    }

    // Times that differ as floats may still meet in one tick.
    void SetTimes(const TimedTrack &track) {
        mTicks.clear();
        for (const double seconds : track.seconds) {
            mTicks.push_back(std::max(ToTicks(seconds), mTicks.empty() ? 0 : mTicks.back() + 1));
        }
    }

    Id WriteCurve(const TimedTrack &track, size_t component, float factor, size_t keys) {
        constexpr int32_t kLinear = 0x4, kAutoTangents = 0x100;
        const size_t width = track.Width();
        const Id curve = mDocument.OpenObject(ObjectKind::AnimationCurve, "", "AnimCurve", "");
        mDocument.Leaf("Default", double(factor * track.values[component]));
        mDocument.Leaf("KeyVer", 4008);
        mDocument.Leaf("KeyTime", MakeArray<int64_t>(keys, [&](auto put) { std::for_each_n(mTicks.begin(), keys, put); }));
        mDocument.Leaf("KeyValueFloat", MakeArray<float>(keys, [&](auto put) {
            for (size_t key = 0; key < keys; ++key) {
                put(factor * track.values[key * width + component]);
            }
        }));
        mDocument.Leaf("KeyAttrFlags", ArrayOf<int32_t>(std::array{ kLinear | kAutoTangents }));
        mDocument.Leaf("KeyAttrDataFloat", ArrayOf<float>(Game::Float4{}));
        mDocument.Leaf("KeyAttrRefCount", ArrayOf<int32_t>(std::array{ keys }));
        mDocument.Close();
        return curve;
    }

    Document &mDocument;
    Id mLayer;
    /// Of the track that is being written.
    std::vector<int64_t> mTicks;
};

/// Returns the stack's one layer. It has the stack's name, which makes Blender call the action OBJECT|CLIP and no more.
Id WriteStack(Document &document, const Interchange::TimedClip &clip) {
    const Id stack = document.OpenObject(ObjectKind::AnimationStack, clip.name, "AnimStack", "");
    document.OpenProperties();
    document.Time("LocalStop", ToTicks(clip.seconds));
    document.Time("ReferenceStop", ToTicks(clip.seconds));
    document.Close();
    document.Close();
    const Id layer = document.OpenObject(ObjectKind::AnimationLayer, clip.name, "AnimLayer", "");
    document.Close();
    document.Connect(layer, stack);
    return layer;
}

// Assimp drops three curves that hold the rest value in one key, and with them a whole clip of one frame. A lone curve stays.
void KeepStillClip(LayerOfCurves &layer, const Interchange::Hierarchy &hierarchy, const Targets &targets,
        const Interchange::TimedClip &clip) {
    const TimedTrack &first = clip.tracks.front();
    const auto scalesFirst = [&](const TimedTrack &track) { return track.node == first.node && track.property == TrackTarget::Scale; };
    if (clip.seconds == 0 && first.property != TrackTarget::MorphWeights &&
            std::none_of(clip.tracks.begin(), clip.tracks.end(), scalesFirst)) {
        const Game::Float3 scale = Game::ToFloat3(hierarchy[first.node].scale);
        layer.WriteTransform({ first.node, TrackTarget::Scale, { 0 }, { scale.begin(), scale.end() } }, targets.models[first.node], 1);
    }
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

/// Turns each quaternion into the three angles that lie nearest to those of the key before.
void ConvertToDegrees(TimedTrack &rotations) {
    aiVector3D angles;
    for (size_t key = 0; key < rotations.seconds.size(); ++key) {
        const aiVector3D plain = ToDegrees(rotations.RotationAt(key));
        angles = key == 0 ? plain : NearestAngles(plain, angles);
        std::copy_n(Game::ToFloat3(angles).begin(), 3, &rotations.values[3 * key]);
    }
    rotations.values.resize(3 * rotations.seconds.size());
}

} // namespace

int CommonFrameRate(const aiScene &scene) {
    constexpr double kFastest = 1000;
    constexpr int kUsualRate = 30;
    std::map<int, unsigned, std::greater<>> clipsByRate;
    for (unsigned i = 0; i < scene.mNumAnimations; ++i) {
        if (const aiAnimation &clip = *scene.mAnimations[i]; clip.mDuration > 0) {
            ++clipsByRate[static_cast<int>(std::clamp(std::round(Game::TicksPerSecondOf(clip)), 1.0, kFastest))];
        }
    }
    const auto most =
            std::max_element(clipsByRate.begin(), clipsByRate.end(), [](const auto &a, const auto &b) { return a.second < b.second; });
    return most != clipsByRate.end() ? most->first : kUsualRate;
}

void WriteClip(Game::ExportContext &context, Document &document, const Interchange::Hierarchy &hierarchy, const Targets &targets,
        Interchange::TimedClip clip) {
    if (clip.tracks.empty()) {
        return;
    }
    LayerOfCurves layer(document, WriteStack(document, clip));
    for (TimedTrack &track : clip.tracks) {
        if (track.property == TrackTarget::MorphWeights) {
            constexpr uint64_t kBytesACurve = 512;
            context.budget.Spend(context.path, track.Width(), kBytesACurve, "morph curves");
            layer.WriteMorphWeights(track, targets.morphChannels[track.node]);
            continue;
        }
        if (track.property == TrackTarget::Rotation) {
            // Angles do not blend as quaternions do.
            Interchange::FillGaps(context, track, clip.framesPerSecond, 0);
            ConvertToDegrees(track);
        }
        layer.WriteTransform(track, targets.models[track.node], kAxes.size());
    }
    KeepStillClip(layer, hierarchy, targets, clip);
}

aiVector3D ToDegrees(const aiQuaternion &rotation) {
    return Game::ToEuler(rotation) / static_cast<ai_real>(Game::kRadiansPerDegree);
}

} // namespace Assimp::Fbx
