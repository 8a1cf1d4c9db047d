/** @file Runs PrepareModel on scenes made in code. */
#pragma once

#include "AssetLib/GameCommon/Export/PrepareModel.h"
#include "Support/Figure.h"
#include "Support/MemoryFiles.h"
#include "Support/SampleFamilies.h"
#include "Support/SceneQueries.h"

#include <assimp/SceneCombiner.h>

namespace Assimp::GameTest {

/// Gives a copy of one scene as the template, marked as a game's.
class FixedSceneImporter : public Game::GameImporter {
public:
    const aiImporterDesc *GetInfo() const override { return nullptr; }
    bool Recognises(Game::ByteView /*start*/) const override { return true; }

    void Read(Game::ImportContext &context, aiScene &scene) const override {
        if (source == nullptr) {
            Game::Fail(context.path, "no such template");
        }
        aiScene *target = &scene;
        SceneCombiner::CopyScene(&target, source, false);
        scene.mMetaData = new aiMetadata();
        scene.mMetaData->Add(AI_METADATA_GAME_FAMILY, aiString("sims3"));
    }

    const aiScene *source = nullptr;
};

class PreparationFixture : public testing::Test {
protected:
    /// In the axes of The Sims 3, which are the scene's.
    Game::Model Prepare() { return Prepare(*scene); }

    Game::Model Prepare(const aiScene &source) {
        Files files;
        MemoryFiles io(files);
        Game::Model model;
        Game::RunExport("out", &io, &source, &properties,
                [&](Game::ExportContext &context) { model = PrepareModel(context, rules, templates).model; });
        return model;
    }

    std::string ErrorOfPreparing() {
        try {
            Prepare();
        } catch (const DeadlyExportError &error) {
            return error.what();
        }
        return "";
    }

    aiNode &Node(const char *name) { return *scene->mRootNode->FindNode(name); }

    /// Puts a new node between a node and its parent.
    aiNode &InsertAbove(const char *name, const char *newName, const aiMatrix4x4 &transform = {}) {
        aiNode *child = &Node(name), *parent = child->mParent, *inserted = new aiNode(newName);
        inserted->mTransformation = transform;
        inserted->mParent = parent;
        *(parent != nullptr ? std::find(parent->mChildren, parent->mChildren + parent->mNumChildren, child) : &scene->mRootNode) = inserted;
        inserted->addChildren(1, &child);
        return *inserted;
    }

    void MarkAsFbx(double centimetresPerUnit) {
        scene->mMetaData = new aiMetadata();
        scene->mMetaData->Add("UnitScaleFactor", centimetresPerUnit);
    }

    std::unique_ptr<aiScene> scene = MakeFigure({ 4, 6, 0, 1, 13, 0, 1.8F, 7 });
    Game::FormatRules rules{ "TEST", kMetricYUp, 4, 1, 0, true, true, true, true };
    ExportProperties properties;
    FixedSceneImporter templates;
};

/// The model's triangles, skinned at one frame of a clip, or in the bind pose.
inline std::vector<Triangle> ModelTriangles(const Game::Model &model, const Game::Clip *clip = nullptr, size_t frame = 0) {
    std::vector<Game::Pose> worlds;
    for (const Game::Joint &joint : model.joints) {
        const Game::Pose &local = clip != nullptr ? clip->At(worlds.size(), frame) : joint.local;
        worlds.push_back(joint.parent < 0 ? local : worlds[joint.parent] * local);
    }
    std::vector<Triangle> triangles;
    for (const Game::Part &part : model.parts) {
        for (size_t i = 0; i < part.indices.size(); ++i) {
            aiVector3D &corner = (i % 3 == 0 ? triangles.emplace_back() : triangles.back())[i % 3];
            const Game::Weights &slots = part.weights[part.indices[i]];
            for (size_t slot = 0; slot < slots.Count(); ++slot) {
                const uint16_t joint = slots.joints[slot];
                corner += worlds[joint] * (model.joints[joint].world.Inverse() * part.positions[part.indices[i]]) *
                          ai_real(slots.weights[slot]);
            }
        }
    }
    return triangles;
}

inline const Game::Joint &JointNamed(const Game::Model &model, const std::string &name) {
    const auto found = std::find_if(model.joints.begin(), model.joints.end(), [&](const Game::Joint &joint) { return joint.name == name; });
    return found != model.joints.end() ? *found : throw std::runtime_error("no joint is named " + name);
}

} // namespace Assimp::GameTest
