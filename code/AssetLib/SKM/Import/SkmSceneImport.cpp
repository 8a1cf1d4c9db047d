#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Import/SkmSceneImport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/GameCommon/Import/ClipBuilder.h"
#include "AssetLib/GameCommon/Import/MeshArrays.h"

#include <assimp/GameFormats/SKM.h>

#include <algorithm>
#include <limits>
#include <map>
#include <optional>

namespace Assimp::SKM {

namespace {

constexpr Game::WarningKind kTagDropped{ "skm-tag-without-bone", Game::Severity::Note, "mend the tagmask line of animation.cfg" };
constexpr Game::WarningKind kRowEmpty{ "skm-row-empty", Game::Severity::Note };
constexpr Game::WarningKind kFramesOutside{ "skm-frames-outside-rows", Game::Severity::Note, AI_CONFIG_IMPORT_SKM_CUT "=names gives them" };
constexpr Game::WarningKind kWeightsScaled{ "skm-weights-scaled", Game::Severity::Note };
constexpr Game::WarningKind kPositionUnknown{ "skm-position-unknown", Game::Severity::Note };
constexpr Game::WarningKind kOtherBindPose{ "skm-other-bind-pose", Game::Severity::Note, "use the pose file that was built with the mesh" };

/// -1 if there is none.
int FindBone(const PoseFile &poses, std::string_view name) {
    const auto hasName = [&](const SkpBone &bone) { return Game::EqualsIgnoreCase(Game::ToUtf8(bone.name.Text()), name); };
    const auto bone = std::find_if(poses.bones.begin(), poses.bones.end(), hasName);
    return bone != poses.bones.end() ? static_cast<int>(bone - poses.bones.begin()) : -1;
}

std::vector<TagMask> TagsThatAreNoBones(Game::ImportContext &context, const PoseFile &poses, const std::vector<TagMask> &stated) {
    context.budget.Check(context.path, poses.bones.size() + stated.size(), Game::Limits::kNodes);
    std::vector<TagMask> tags;
    for (const TagMask &tag : stated) {
        if (FindBone(poses, tag.bone) < 0) {
            context.Warn(kTagDropped, tag.tag, "tag \"", tag.tag, "\" is left out, as there is no bone \"", tag.bone, "\"");
        } else if (FindBone(poses, tag.tag) < 0) {
            tags.push_back(tag);
        }
    }
    return tags;
}

bool HasNamesInCodePage(const SkmSources &files) {
    const auto isOdd = [](const NameField &name) { return Game::ToUtf8(name.Text()) != name.Text(); };
    const auto hasOddName = [&](const auto &records) {
        return std::any_of(records.begin(), records.end(), [&](const auto &record) { return isOdd(record.name); });
    };
    const std::vector<SkmMesh> &meshes = files.meshFile.meshes;
    return hasOddName(files.poseFile.bones) || hasOddName(files.poseFile.frames) || hasOddName(meshes) ||
           std::any_of(meshes.begin(), meshes.end(), [&](const SkmMesh &mesh) { return isOdd(mesh.shader); });
}

struct FrameName {
    std::string_view stem;
    std::optional<int64_t> number;
};

FrameName SplitFrameName(std::string_view name) {
    size_t end = name.size();
    while (end > 0 && name[end - 1] >= '0' && name[end - 1] <= '9') {
        --end;
    }
    const bool hasSeparator = end > 0 && end < name.size() && name[end - 1] == '_';
    return { name.substr(0, end - hasSeparator), Game::ParseInteger(name.substr(end)) };
}

std::vector<ClipRange> WithinFrames(std::vector<ClipRange> rows, size_t frames, std::string_view fileName, Game::Report &report) {
    std::vector<ClipRange> clips;
    for (ClipRange &row : rows) {
        row.last = std::min<uint64_t>(row.last, frames - 1);
        if (row.first <= row.last) {
            clips.push_back(std::move(row));
        } else {
            report.Warn(kRowEmpty, fileName, row.name, "clip \"", row.name, "\" has none of the pose file's ", frames,
                    " frames, and is left out");
        }
    }
    return clips;
}

/// Frame 0, the bind pose, aside.
uint64_t CountFramesOutside(std::vector<ClipRange> clips, uint64_t frames) {
    std::sort(clips.begin(), clips.end(), [](const ClipRange &a, const ClipRange &b) { return a.first < b.first; });
    uint64_t outside = 0, next = 1;
    for (const ClipRange &clip : clips) {
        outside += clip.first - std::min(clip.first, next);
        next = std::max(next, clip.last + 1);
    }
    return outside + frames - next;
}

void AddClip(Game::SceneBuilder &builder, const PoseFile &poses, const ClipRange &range) {
    const SkpFrame *frames = &poses.frames[static_cast<size_t>(range.first)];
    const auto count = static_cast<size_t>(range.FrameCount());
    Game::ClipBuilder clip(builder, range.name, count, range.rate);
    for (size_t bone = 0; bone < poses.bones.size(); ++bone) {
        const auto positionAt = [=](int frame) { return aiVectorKey(frame, frames[frame].PositionOf(bone)); };
        const auto rotationAt = [=](int frame) {
            const bool repeats = frame > 0 && std::memcmp(frames[frame].At(bone), frames[frame - 1].At(bone), sizeof(Game::Float4)) == 0;
            return repeats ? std::nullopt : std::optional(aiQuatKey(frame, frames[frame].RotationOf(bone)));
        };
        clip.AddChannel(static_cast<int>(bone), count, positionAt, count, rotationAt);
    }
    clip.Finish();
}

inline aiVector3D Turned(const aiMatrix4x4 &m, const Game::Float3 &v) {
    return { m.a1 * v[0] + m.a2 * v[1] + m.a3 * v[2], m.b1 * v[0] + m.b2 * v[1] + m.b3 * v[2], m.c1 * v[0] + m.c2 * v[1] + m.c3 * v[2] };
}

/// What the scene builder will make of each bad weight of the vertex. Its position needs that now.
float MendedWeight(VertexView vertex) {
    float lack = 1, shares = 0;
    for (uint32_t i = 0; i < vertex.size(); ++i) {
        lack -= Game::IsBadWeight(vertex[i].weight) ? 0 : std::max(vertex[i].weight, 0.F);
        shares += Game::IsBadWeight(vertex[i].weight) ? 1 : 0;
    }
    return std::max(lack, 0.F) / shares;
}

class MeshPlacer {
public:
    MeshPlacer(Game::SceneBuilder &builder, size_t boneCount) :
            mBuilder(builder), mSkin(builder, Game::SkinBuilder::BonesAtRest(builder, boneCount)) {
        for (size_t bone = 0; bone < boneCount; ++bone) {
            mWorlds.push_back(builder.World(static_cast<int>(bone)));
        }
    }

    void Add(const SkmMesh &source, unsigned material) {
        aiMesh &mesh = mBuilder.AddMesh(source.name.Text(), material).mesh;
        Game::MeshArrays arrays(
                mBuilder, mesh, source.vertices.size(), source.indices.size() / 3, [&](size_t i) { return source.indices[i]; });
        const std::vector<uint32_t> &fileVertices = arrays.FileVertices();
        arrays.Allocate(mesh.mVertices);
        arrays.Allocate(mesh.mNormals);
        for (uint32_t v = 0; v < fileVertices.size(); ++v) {
            const VertexView vertex = source.vertices[fileVertices[v]];
            const float share = Place(vertex, mesh.mVertices[v], mesh.mNormals[v]);
            for (uint32_t i = 0, count = share == 0 ? 1 : vertex.size(); i < count; ++i) {
                mSkin.Add(v, vertex[i].bone, share == 0 ? 1 : vertex[i].weight * share);
            }
        }
        mSkin.Finish(mesh);
        arrays.AddUvSet([&](uint32_t v) { return source.uvs[v]; });
    }

    void WarnOfOddities(std::string_view file) const {
        Game::Report &report = mBuilder.Context().report;
        if (mOffWeight > 0) {
            report.Warn(kWeightsScaled, file, "", "the weights of ", mOffWeight,
                    " vertices do not sum to 1; they are scaled so that they do, which the game does not do");
        }
        if (mWeightless > 0) {
            report.Warn(kPositionUnknown, file, "", mWeightless, " vertices have no weight, and so no position; they lie on their first bone");
        }
        constexpr ai_real kSquareShareOfSize = ai_real(1e-6);
        if (mSquareSpread > kSquareShareOfSize * mSquareSize) {
            report.Warn(kOtherBindPose, file, "",
                    "frame 0 of the pose file is not the pose that the mesh was made in; in other frames, vertices may be off by about ",
                    std::sqrt(mSquareSpread));
        }
    }

private:
    /// Returns the factor that makes the weights sum to 1, or 0 if there are none.
    float Place(VertexView vertex, aiVector3D &position, aiVector3D &normal) {
        aiVector3D sum, normalSum;
        float total = 0;
        std::optional<float> mended;
        for (uint32_t i = 0; i < vertex.size(); ++i) {
            SkmBoneVertex influence = vertex[i];
            if (Game::IsBadWeight(influence.weight)) {
                influence.weight = mended ? *mended : mended.emplace(MendedWeight(vertex));
            }
            if (influence.weight <= 0) {
                continue;
            }
            const aiMatrix4x4 &world = mWorlds[influence.bone];
            const aiVector3D part =
                    Turned(world, influence.position) + aiVector3D(world.a4, world.b4, world.c4) * ai_real(influence.weight);
            if (total > 0) {
                // Each influence names a point of its own. Those of small weights count for little.
                mSquareSpread = std::max(mSquareSpread, (part * ai_real(total) - sum * ai_real(influence.weight)).SquareLength());
            }
            sum += part;
            normalSum += Turned(world, influence.normal);
            total += influence.weight;
        }
        if (total < 1e-20F) {
            ++mWeightless;
            position = mWorlds[vertex[0].bone] * aiVector3D();
            normal = {};
            return 0;
        }
        const float share = 1 / total;
        constexpr float kUsualRounding = 0.01F;
        mOffWeight += std::abs(total - 1) > kUsualRounding;
        position = sum * ai_real(share);
        normal = Game::IsUsable(&normalSum, 1) ? Game::UnitOr(normalSum, {}) : normalSum;
        mSquareSize = std::max(mSquareSize, position.SquareLength());
        return share;
    }

    Game::SceneBuilder &mBuilder;
    Game::SkinBuilder mSkin;
    std::vector<aiMatrix4x4> mWorlds;
    size_t mOffWeight = 0, mWeightless = 0;
    ai_real mSquareSpread = 0, mSquareSize = 0;
};

/// The path of an image as Assimp's other loaders give it.
std::string SeenFromModel(std::string_view path, std::string_view modelPath) {
    const auto folderOf = [](std::string_view file) { return Game::PathOnDisk(Game::AbsoluteFolder(Game::FolderOf(file)).value_or("")); };
    const auto way = folderOf(path).lexically_proximate(folderOf(modelPath)).generic_u8string();
    const std::string folder(way.begin(), way.end());
    return Game::JoinPath(folder == "." ? "" : folder, Game::NameOf(path));
}

/// One material for each pair of a stored shader name and an image.
class SkmMaterials {
public:
    SkmMaterials(Game::SceneBuilder &builder, SkmCompanions &companions) :
            mBuilder(builder), mCompanions(companions), mTextures(builder) {}

    unsigned MaterialOf(const SkmMesh &mesh) {
        const bool namesFiles = !Game::TextureTable::kCanEmbed;
        const SkmCompanions::ShaderImage image = mCompanions.FindImage(mesh, namesFiles || mTextures.WantsImages());
        const bool isFound = !image.path.empty();
        const std::string stored = Game::ToUtf8(mesh.shader.Text());
        const auto [entry, isNew] = mMaterials.try_emplace({ stored, isFound ? image.path : image.shader }, mBuilder.MaterialCount());
        if (isNew) {
            aiMaterial &material = mBuilder.AddMaterial(stored);
            const std::string name = namesFiles && isFound ? SeenFromModel(image.path, mCompanions.ModelPath()) : image.shader;
            const auto load = [&] { return isFound ? std::optional(mBuilder.Context().files.Read(image.path)) : std::nullopt; };
            if (!name.empty()) {
                mTextures.AddFile(material, name, image.path, load);
            }
        }
        return entry->second;
    }

private:
    Game::SceneBuilder &mBuilder;
    SkmCompanions &mCompanions;
    Game::TextureTable mTextures;
    std::map<std::pair<std::string, std::string>, unsigned> mMaterials;
};

} // namespace

void AddSkeleton(Game::SceneBuilder &builder, const SkmSources &files, const std::vector<TagMask> &tags) {
    const PoseFile &poses = files.poseFile;
    for (size_t i = 0; i < poses.bones.size(); ++i) {
        const SkpBone &bone = poses.bones[i];
        const int node = builder.AddNode(bone.name.Text(), bone.parent, poses.frames.front().PoseOf(i).Matrix());
        if (bone.flags != 0) {
            builder.NodeMetadata(node).SetInteger(AI_METADATA_SKM_BONE_FLAGS, static_cast<int32_t>(bone.flags));
        }
    }
    for (const TagMask &tag : tags) {
        const auto [pitch, yaw, roll] = tag.angles;
        const Game::Pose pose{ Game::FromEuler(aiVector3D(roll, pitch, yaw) * Game::kRadiansPerDegree), Game::ToVector(tag.offset) };
        builder.NodeMetadata(builder.AddNode(tag.tag, FindBone(poses, tag.bone), pose.Matrix())).SetBool(AI_METADATA_GAME_ATTACHMENT, true);
    }
    if (HasNamesInCodePage(files)) {
        builder.NodeMetadata(Game::SceneBuilder::kModelNode).SetBool(AI_METADATA_SKM_WINDOWS_1252, true);
    }
}

void AddMeshes(Game::SceneBuilder &builder, SkmSources &files) {
    MeshPlacer placer(builder, files.poseFile.bones.size());
    SkmMaterials materials(builder, *files.companions);
    for (const SkmMesh &mesh : files.meshFile.meshes) {
        if (!mesh.indices.empty()) {
            placer.Add(mesh, materials.MaterialOf(mesh));
        }
    }
    if (builder.MaterialCount() == 0) {
        Game::Fail<DamagedFileError>(files.companions->ModelPath(), "the model has no triangles");
    }
    placer.WarnOfOddities(files.companions->ModelPath());
}

std::vector<ClipRange> CutByFrameNames(const std::vector<SkpFrame> &frames) {
    std::vector<ClipRange> clips;
    FrameName previous;
    for (size_t i = 0; i < frames.size(); ++i) {
        const FrameName name = SplitFrameName(frames[i].name.Text());
        if (i == 0 || name.stem != previous.stem || (name.number && previous.number && *name.number <= *previous.number)) {
            clips.push_back({ std::string(name.stem), i, i });
        }
        clips.back().last = i;
        previous = name;
    }
    // Frame 0 by itself is the bind pose.
    if (clips.front().last == 0) {
        clips.erase(clips.begin());
    }
    return clips;
}

ClipCut CutClips(Game::ImportContext &context, const SkmSources &files) {
    ClipCut cut;
    cut.way = Game::ToLower(context.properties.GetPropertyString(AI_CONFIG_IMPORT_SKM_CUT, "auto"));
    cut.usualRate = context.properties.GetPropertyFloat(AI_CONFIG_IMPORT_SKM_FRAME_RATE, kWarsowsRate);
    if (cut.way != "auto" && cut.way != "names" && cut.way != "strip") {
        Game::Fail(context.path, AI_CONFIG_IMPORT_SKM_CUT " is \"", cut.way, "\", but must be auto, names or strip");
    }
    std::optional<std::string> &path = cut.configPath = files.companions->Beside(kAnimationConfigName);
    if (!path && Game::FolderOf(files.PosePath()) != Game::FolderOf(context.path)) {
        path = context.files.FindBeside(files.PosePath(), kAnimationConfigName);
    }
    std::vector<ClipRange> &clips = cut.config.clips;
    const std::vector<SkpFrame> &frames = files.poseFile.frames;
    if (path) {
        cut.config = ReadAnimationConfig(context.files.ReadText(*path), *path, context.report);
        cut.config.tags = TagsThatAreNoBones(context, files.poseFile, cut.config.tags);
        clips = WithinFrames(std::move(clips), frames.size(), *path, context.report);
    }
    cut.hasRows = !clips.empty();
    cut.isByConfig = cut.hasRows && cut.way == "auto";
    if (!cut.isByConfig) {
        clips = cut.way == "strip" ? std::vector{ ClipRange{ "all", 0, frames.size() - 1 } } : CutByFrameNames(frames);
    } else if (const uint64_t outside = CountFramesOutside(clips, frames.size()); outside > 0) {
        context.report.Warn(kFramesOutside, *path, "", outside, " frames are in none of the rows, and so in no clip");
    }
    for (ClipRange &clip : clips) {
        clip.rate = clip.rate > 0 ? clip.rate : cut.usualRate;
    }
    return cut;
}

void AddClips(Game::SceneBuilder &builder, const PoseFile &poses, const ClipCut &cut) {
    Game::Metadata &metadata = builder.NodeMetadata(Game::SceneBuilder::kModelNode);
    // Rows may share frames. A trial on a copy of the budget refuses too many before the first is made.
    Game::Budget trial = builder.Context().budget;
    Game::ClipNames names;
    std::vector<ClipRange> chosen;
    for (ClipRange clip : cut.config.clips) {
        clip.name = names.Take(clip.name);
        if (builder.Context().WantsClip(clip.name)) {
            trial.Spend(builder.Context().path, 2 * poses.bones.size() * clip.FrameCount(), sizeof(aiQuatKey), "animation keys");
            chosen.push_back(std::move(clip));
        }
    }
    std::vector<std::string> ranges;
    for (const ClipRange &clip : chosen) {
        AddClip(builder, poses, clip);
        if (cut.isByConfig) {
            const auto looping = static_cast<int32_t>(std::min<uint64_t>(clip.looping, std::numeric_limits<int32_t>::max()));
            metadata.SetInteger(AI_METADATA_GAME_CLIP_FLAGS + clip.name, looping);
        }
        ranges.push_back(Game::Concat(clip.first, " ", clip.last, " ", clip.name));
    }
    if (!ranges.empty()) {
        metadata.SetText(AI_METADATA_SKM_CLIP_FRAMES, Game::Join(ranges, "\n"));
    }
    if (cut.way != "auto") {
        metadata.SetText(AI_METADATA_SKM_CUT, cut.way);
    }
    if (cut.usualRate != kWarsowsRate) {
        metadata.SetReal(AI_METADATA_SKM_FRAME_RATE, static_cast<float>(cut.usualRate));
    }
}

} // namespace Assimp::SKM

#endif
