#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Sims2ClipImport.h"

#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims2/Format/Rcol.h"
#include "AssetLib/Sims/Sims2/Import/Motion.h"

#include <assimp/GameFormats/Sims2.h>

namespace Assimp::Sims2 {

namespace {

constexpr Game::WarningKind kLimbsUnsolved{ "limbs-unsolved", Game::Severity::Loss };
constexpr Game::WarningKind kArmsHang{ "arms-hang", Game::Severity::Note };
constexpr Game::WarningKind kAdditiveChannelsDropped{ "additive-channels-dropped", Game::Severity::Loss };

std::pair<std::string, std::string> KeyOfMorph(const MorphPair &pair) {
    return { Game::ToLower(pair.group), Game::ToLower(pair.channel) };
}

bool DrivesTree(const AnimTarget &target, const NodeIndex &index) {
    return target.type == AnimTarget::Drives::Skeleton && index.Find(HashName(target.name)) >= 0;
}

std::vector<aiVector3D> SampleVectors(const Channel &channel, size_t frames) {
    const std::vector<float> x = SampleCurve(channel.curves[0], frames), y = SampleCurve(channel.curves[1], frames),
                             z = SampleCurve(channel.curves[2], frames);
    std::vector<aiVector3D> vectors(std::max({ x.size(), y.size(), z.size() }));
    for (size_t frame = 0; frame < vectors.size(); ++frame) {
        vectors[frame] = { AtFrame(x, frame), AtFrame(y, frame), AtFrame(z, frame) };
    }
    return vectors;
}

void ApplyChannel(Motion &motion, const Channel &channel) {
    const uint32_t hash = HashName(channel.name);
    const bool isVector = channel.curves.size() == 3;
    if (channel.attribute == Attribute::IkWeight && !channel.curves.empty()) {
        motion.ikWeights[hash] = SampleCurve(channel.curves.front(), motion.frames);
    } else if (channel.attribute == Attribute::IkContact && !channel.curves.empty()) {
        motion.ikContacts[hash] = SampleCurve(channel.curves.front(), motion.frames);
    } else if (channel.attribute == Attribute::Translation && isVector) {
        motion.TrackOfName(hash).positions = SampleVectors(channel, motion.frames);
    } else if (channel.attribute == Attribute::Rotation && isVector) {
        const int node = motion.index.Find(hash);
        const aiQuaternion orientation = node < 0 ? aiQuaternion() : Game::ToRotation(motion.nodes[node].orientation);
        std::vector<aiQuaternion> &rotations = motion.TrackOfName(hash).rotations;
        rotations.clear();
        for (const aiVector3D &degrees : SampleVectors(channel, motion.frames)) {
            rotations.push_back(orientation * Game::FromEuler(degrees * Game::kRadiansPerDegree));
        }
    }
}

void BakeChains(Motion &motion, const AnimResource &animation, Game::ImportContext &context, std::string_view file) {
    size_t stiff = 0, hanging = 0;
    for (const AnimIkChain &chain : animation.chains) {
        const LimbOutcome outcome = chain.isLimb ? BakeLimb(motion, chain, context.budget, file) : LimbOutcome::Posed;
        stiff += outcome == LimbOutcome::Stiff;
        hanging += outcome == LimbOutcome::Hanging;
    }
    if (stiff > 0) {
        context.report.Warn(kLimbsUnsolved, file, animation.name, "clip \"", animation.name, "\" leaves ", stiff,
                " limbs to the game's inverse kinematics; they do not reach for goals that lie outside the model");
    }
    if (hanging > 0) {
        context.report.Warn(kArmsHang, file, animation.name, "in clip \"", animation.name, "\", ", hanging,
                " arms reach for something that the scene does not have; meanwhile they hang at the Sim's side");
    }
}

void AddTrack(Game::ClipBuilder &clip, int node, const Motion::NodeMotion &track) {
    const auto positionAt = [&](int frame) { return aiVectorKey(frame, track.positions[frame]); };
    const auto rotationAt = [&](int frame) { return aiQuatKey(frame, Game::InHemisphereOf({}, track.rotations[frame])); };
    clip.AddChannel(node, track.positions.size(), positionAt, track.rotations.size(), rotationAt);
}

} // namespace

ClipImporter::ClipImporter(Game::SceneBuilder &builder, const std::vector<AddedModel> &models) :
        mBuilder(builder), mModels(models) {
    for (const AddedModel &model : models) {
        mIndices.emplace_back(model.assembly.nodes);
    }
}

void ClipImporter::Add(const std::string &name, const std::function<Game::File()> &read, bool shouldFit) {
    Game::Report &report = mBuilder.Context().report;
    Game::File file;
    std::optional<AnimResource> animation;
    if (!report.Try(Game::kClipDropped, name, "the clip is left out", [&] { animation = ReadAnimation((file = read()).Reader()); })) {
        return;
    }
    MorphCurves curves;
    size_t additive = 0;
    for (const AnimTarget &target : animation->targets) {
        mBuilder.Context().budget.Spend(file.path, target.channels.size() + mModels.size(), sizeof(Channel) + target.name.size(),
                "channels");
        for (const Channel &channel : target.channels) {
            additive += channel.isAdditive;
            if (channel.attribute == Attribute::MorphWeight && !channel.isAdditive && !channel.curves.empty()) {
                curves[KeyOfMorph({ target.name, channel.name })] = &channel.curves.front();
            }
        }
    }
    if (!Fits(*animation, curves)) {
        if (shouldFit) {
            report.Warn(Game::kClipDropped, file.path, name, "clip \"", name,
                    "\" drives no morph of the model and no node of its CRES, and is left out");
        }
        return;
    }
    if (additive > 0) {
        report.Warn(kAdditiveChannelsDropped, file.path, name, "clip \"", name, "\" has ", additive,
                " additive channels, which are left out");
    }
    Game::ClipBuilder clip(mBuilder, name, animation->FrameCount(), kFramesPerSecond);
    for (size_t model = 0; model < mModels.size(); ++model) {
        AddNodeChannels(clip, file, *animation, model);
        for (const MorphedMesh &mesh : mModels[model].morphedMeshes) {
            AddMorphChannel(clip, mesh, curves, animation->FrameCount());
        }
    }
    clip.Finish();
}

bool ClipImporter::Fits(const AnimResource &animation, const MorphCurves &curves) const {
    bool fits = false;
    for (size_t model = 0; model < mModels.size(); ++model) {
        for (const AnimTarget &target : animation.targets) {
            fits = fits || DrivesTree(target, mIndices[model]);
        }
        for (const MorphedMesh &mesh : mModels[model].morphedMeshes) {
            for (const MorphPair &pair : mesh.morphs) {
                mBuilder.Context().budget.Spend(mBuilder.Context().path, 1, sizeof pair + pair.group.size() + pair.channel.size(),
                        "morph name");
                fits = fits || curves.count(KeyOfMorph(pair)) != 0;
            }
        }
    }
    return fits;
}

void ClipImporter::AddNodeChannels(Game::ClipBuilder &clip, const Game::File &file, const AnimResource &animation, size_t model) {
    Game::ImportContext &context = mBuilder.Context();
    Motion motion{ mModels[model].assembly.nodes, mIndices[model], animation.FrameCount() };
    bool isDriven = false;
    for (const AnimTarget &target : animation.targets) {
        if (!DrivesTree(target, motion.index)) {
            continue;
        }
        isDriven = true;
        context.budget.Spend(file.path, target.channels.size(), motion.frames * sizeof(aiQuaternion), "channels");
        for (const Channel &channel : target.channels) {
            if (!channel.isAdditive) {
                ApplyChannel(motion, channel);
            }
        }
    }
    if (!isDriven) {
        return;
    }
    if (context.properties.GetPropertyBool(AI_CONFIG_IMPORT_SIMS2_BAKE_IK, true)) {
        BakeChains(motion, animation, context, file.path);
    }
    // The game animates from the CRES, not from the bind pose.
    for (const int node : mModels[model].skeleton.Displaced()) {
        motion.TrackOf(node);
    }
    for (const auto &[node, track] : motion.tracks) {
        AddTrack(clip, mModels[model].skeleton.SceneNode(node), track);
    }
}

void ClipImporter::AddMorphChannel(Game::ClipBuilder &clip, const MorphedMesh &mesh, const MorphCurves &curves, size_t frames) {
    aiMeshMorphAnim *channel = nullptr;
    for (size_t morph = 0; morph < mesh.morphs.size(); ++morph) {
        const auto found = curves.find(KeyOfMorph(mesh.morphs[morph]));
        if (found == curves.end()) {
            continue;
        }
        channel = channel != nullptr ? channel : &clip.AddMorphChannel(mesh.node, frames, mesh.morphs.size());
        const std::vector<float> weights = SampleCurve(*found->second, frames);
        for (size_t frame = 0; frame < frames; ++frame) {
            channel->mKeys[frame].mTime = static_cast<double>(frame);
            channel->mKeys[frame].mWeights[morph] = AtFrame(weights, frame);
        }
    }
}

Game::Choice ChoiceOfClip(const Game::File &file, Game::ClipNames &names) {
    const AnimResource animation = ReadAnimation(file.Reader());
    return Game::ClipChoice(names.Take(WithoutGroupPrefix(animation.name)), animation.FrameCount(), kFramesPerSecond);
}

} // namespace Assimp::Sims2

#endif
