/** @file The hand-made model with all that only the game needs. */
#pragma once

#include "AssetLib/Source/Export/SourceExportTest.h"

namespace Assimp::GameTest {

class FullModelTest : public SourceExportTest {
protected:
    FullModelTest() {
        AddClipsAndSequences();
        AddFace();
        RawFile &mdl = model.mdl;
        const size_t hitbox = mdl.Table(mdl.Table(0, 172, 1, 12), 4, 1, 68), attachment = mdl.Table(0, 240, 1, 92),
                     arm = model.bones + 216;
        mdl.Put(hitbox, 1, 7, -1.F, -2.F, -3.F, 1.F, 2.F, 3.F);
        mdl.Put(attachment + 4, 0x10000, 1, 1.F, 0.F, 0.F, 5.F, 0.F, 1.F, 0.F, 0.F, 0.F, 0.F, 1.F, 0.F);
        mdl.Text(attachment, 0, "Arm");
        mdl.Put(mdl.Table(mdl.Table(0, 284, 1, 16), 8, 1, 28), 1, 0.5F);
        mdl.Text(mdl.Table(0, 300, 1, 20), 0, "aim");
        mdl.Put(arm + 160, 0x40004, 5);
        mdl.Put(mdl.Block(arm, 168, 140), 1, 12.F);
        mdl.Text(arm, 176, "flesh");
        mdl.Text(0, 312, "prop_data{}");
        mdl.Put(316, 11);
        model.vtx.Text(model.vtx.Table(model.replacements + 8, 0, 1, 6), 2, "plywood");
    }

    void AddClipsAndSequences() {
        RawFile &mdl = model.mdl;
        const std::vector<size_t> animations = model.AddAnimations({ "a_left", "a_right", "@nod" }, 2);
        model.StartData(animations[0]);
        mdl.Append(0_b, 0x02_b, 0_h, 32768_h, 32768_h, 27969_h);
        mdl.Put(mdl.Table(animations[0], 20, 1, 44), 1, 64);
        mdl.Put(animations[2] + 12, 5);
        model.StartData(animations[2]);
        mdl.Append(0_b, 0x1C_b, 0_h, 12_h, 0_h, 0_h, 6_h, 0_h, 0_h, 2_b, 2_b, 0_h, 50_h);
        const size_t aim = mdl.Table(0, 188, 2, 212), nod = aim + 212;
        mdl.Text(aim, 4, "aim");
        mdl.Text(aim, 8, "ACT_IDLE");
        mdl.Put(aim + 68, 2, 1);
        mdl.Put(mdl.Block(aim, 60, 4), 0_h, 1_h);
        mdl.Text(mdl.Table(aim, 24, 1, 80), 76, "AE_STEP");
        mdl.Put(mdl.Table(aim, 148, 1, 24), 1_h);
        mdl.Text(nod, 4, "nod");
        mdl.Put(nod + 12, 5);
        mdl.Put(nod + 68, 1, 1);
        mdl.Put(mdl.Block(nod, 60, 2), 2_h);
        mdl.Put(mdl.Block(nod, 156, 8), 1.F, 0.25F);
    }

    void AddFace() {
        RawFile &mdl = model.mdl;
        const size_t names = mdl.Table(0, 260, 2, 4), flex = mdl.Table(model.bodyMesh, 16, 1, 60);
        mdl.Text(names, 0, "unused");
        mdl.Text(names + 4, 0, "lid");
        mdl.Put(flex, 1, -11.F, -10.F, 0.F, 0.5F);
        mdl.Put(mdl.Table(flex, 20, 1, 16), 3_h, 0_h, 0x3C00_h);
        mdl.Text(mdl.Table(0, 268, 1, 20), 4, "blink");
        const size_t rule = mdl.Table(0, 276, 1, 12);
        mdl.Put(rule, 1);
        mdl.Put(mdl.Table(rule, 4, 3, 8), 2, 0, 1, 0.5F, 6, 0);
        mdl.Put(mdl.Table(model.bodyModel, 100, 1, 172) + 4, 1, 0.75F);
        mdl.Put(model.bodyMesh + 24, 1);
    }

    /// As an editor gives it back.
    std::unique_ptr<aiScene> LoadWithoutMetadata() {
        Load();
        std::unique_ptr<aiScene> scene(importer.GetOrphanedScene());
        Strip(*scene->mRootNode);
        return scene;
    }

    static void Strip(aiNode &node) {
        delete std::exchange(node.mMetaData, nullptr);
        std::for_each_n(node.mChildren, node.mNumChildren, [](aiNode *child) { Strip(*child); });
    }
};

} // namespace Assimp::GameTest
