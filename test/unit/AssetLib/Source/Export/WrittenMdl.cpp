#include "AssetLib/Source/Export/WrittenModel.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "Support/SceneQueries.h"

#include <set>

namespace Assimp::GameTest {

namespace {

void CheckHeader(const RawRecord &mdl) {
    EXPECT_TRUE(Game::ByteView(*mdl.bytes).Has("IDST"));
    EXPECT_EQ(mdl.Int(4), 48);
    EXPECT_EQ(mdl.Int(76), static_cast<int>(mdl.bytes->size()));
    EXPECT_NE(mdl.Text(308), "");
    EXPECT_TRUE(mdl.Int(348) != 0 && mdl.Text(348).empty());
    EXPECT_EQ(mdl.Int(400), 408);
    EXPECT_EQ(mdl.Follow(400).Text(20), mdl.Plus(12).Letters());
    for (const size_t offset : { 160, 176, 184, 192, 208, 216, 228, 236, 244, 264, 272, 280, 364 }) {
        EXPECT_EQ(mdl.Int(offset) % 4, 0) << offset;
    }
    EXPECT_TRUE(mdl.Int(172) >= 1 && mdl.Int(212) >= 1 && mdl.Int(224) >= 1);
    EXPECT_LE(mdl.Int(204), 32);
    for (int cell = 0; cell < mdl.Int(220) * mdl.Int(224); ++cell) {
        EXPECT_LT(mdl.Follow(228).Short(2 * cell), mdl.Int(204));
    }
}

aiMatrix4x4 MatrixAt(const RawRecord &record, size_t at) {
    aiMatrix4x4 matrix;
    for (unsigned i = 0; i < 12; ++i) {
        matrix[i / 4][i % 4] = record.Float(at + 4 * i);
    }
    return matrix;
}

void CheckBonePoses(const std::vector<RawRecord> &bones) {
    std::vector<aiMatrix4x4> worlds;
    for (const RawRecord &bone : bones) {
        const aiQuaternion rotation(bone.Float(56), bone.Float(44), bone.Float(48), bone.Float(52));
        aiMatrix4x4 x, y, z;
        const aiMatrix4x4 euler = aiMatrix4x4::RotationZ(bone.Float(68), z) * aiMatrix4x4::RotationY(bone.Float(64), y) *
                                  aiMatrix4x4::RotationX(bone.Float(60), x);
        EXPECT_TRUE(IsNear(euler, aiMatrix4x4(rotation.GetMatrix()), 1e-4));
        const aiMatrix4x4 local({ 1, 1, 1 }, rotation, bone.Vector(32));
        worlds.push_back(bone.Int(4) < 0 ? local : worlds.at(bone.Int(4)) * local);
        EXPECT_TRUE(IsNear(worlds.back() * MatrixAt(bone, 96), aiMatrix4x4(), 2e-3));
        for (size_t scale = 72; scale < 96; scale += 4) {
            EXPECT_GT(bone.Float(scale), 0);
        }
    }
}

void CheckBones(const RawRecord &mdl) {
    const std::vector<RawRecord> bones = mdl.Table(156, 216);
    ASSERT_TRUE(!bones.empty() && bones.size() <= 128);
    CheckBonePoses(bones);
    const auto sortedName = [&](size_t i) { return Game::ToLower(bones.at(mdl.Follow(364).Byte(i)).Text(0)); };
    for (size_t i = 0; i < bones.size(); ++i) {
        EXPECT_TRUE(i == 0 || sortedName(i - 1) < sortedName(i));
        EXPECT_EQ(bones[i].Int(160) & 0x500, 0x500);
        EXPECT_NE(bones[i].Text(176), "");
        for (size_t controller = 8; controller < 32; controller += 4) {
            EXPECT_LT(bones[i].Int(controller), mdl.Int(164));
        }
    }
    for (const RawRecord &attachment : mdl.Table(240, 92)) {
        for (int bone = attachment.Int(8); bone >= 0; bone = bones[bone].Int(4)) {
            EXPECT_NE(bones.at(bone).Int(160) & 0x200, 0);
        }
    }
    if ((mdl.Int(152) & 0x10) != 0) {
        EXPECT_EQ(bones.size(), 1U);
        EXPECT_TRUE(IsNear(MatrixAt(bones[0], 96), aiMatrix4x4(), 1e-3));
    }
}

void CheckChannel(RawRecord run, int frames) {
    EXPECT_FALSE(frames > 1 && run.Byte(0) == 1 && run.Byte(1) == 1);
    for (; frames > 0; run = run.Plus(2 + 2 * run.Byte(0))) {
        ASSERT_TRUE(run.Byte(0) >= 1 && run.Byte(0) <= run.Byte(1));
        frames -= run.Byte(1);
    }
    EXPECT_EQ(frames, 0);
}

void CheckTracks(RawRecord track, int frames, int bones, bool isDelta) {
    EXPECT_EQ(track.start % 16, 0U);
    for (int previous = -1; track.Byte(0) != 255; track = track.Plus(track.Short(2))) {
        ASSERT_TRUE(track.Byte(0) > std::exchange(previous, track.Byte(0)) && previous < bones && track.Short(2) >= 0);
        ASSERT_EQ(track.Byte(1) & ~4, isDelta ? 0x18 : 0x08);
        for (int channel = 0; channel < ((track.Byte(1) & 4) != 0 ? 6 : 3); ++channel) {
            const int offset = track.Short(4 + 2 * channel);
            ASSERT_GE(offset, 0);
            if (offset > 0) {
                CheckChannel(track.Plus(4 + channel / 3 * 6 + offset), frames);
            }
        }
        if (track.Short(2) == 0) {
            break;
        }
    }
}

void CheckAnimations(const RawRecord &mdl) {
    for (const RawRecord &animation : mdl.Table(180, 100)) {
        EXPECT_EQ(animation.Follow(0).start, 0U);
        const int frames = animation.Int(16), length = animation.Int(84);
        const bool isDelta = (animation.Int(12) & 4) != 0;
        EXPECT_TRUE(animation.Float(8) > 0 && frames > 0 && animation.Int(52) == 0 && animation.Int(60) == 0);
        if (length == 0) {
            CheckTracks(animation.Follow(56), frames, mdl.Int(156), isDelta);
        }
        for (int section = 0; length > 0 && section < frames / length + 2; ++section) {
            const RawRecord data = animation.Plus(animation.Follow(80).Int(8 * section + 4));
            CheckTracks(data, std::clamp(frames - section * length, 1, length + 1), mdl.Int(156), isDelta);
        }
    }
}

void CheckSequences(const RawRecord &mdl) {
    const bool hasIncludes = mdl.Int(336) > 0;
    std::set<int> played;
    for (const RawRecord &sequence : mdl.Table(188, 212)) {
        EXPECT_EQ(sequence.Follow(0).start, 0U);
        EXPECT_TRUE(sequence.Int(8) != 0 && sequence.Int(144) == 0);
        for (int cell = 0; sequence.Int(60) != 0 && cell < sequence.Int(68) * sequence.Int(72); ++cell) {
            played.insert(sequence.Follow(60).Short(2 * cell));
        }
        for (int bone = 0; bone < mdl.Int(156); ++bone) {
            EXPECT_NEAR(sequence.Follow(156).Float(4 * bone), 0.5, 0.5);
        }
        for (const RawRecord &layer : sequence.Table(148, 24)) {
            EXPECT_LT(layer.Short(0), mdl.Int(188));
        }
    }
    EXPECT_TRUE(played.empty() ? hasIncludes : *played.rbegin() < mdl.Int(180));
    // The animation "@name" is that of the sequence "name".
    for (const std::string &name : mdl.Names(188, 212, 4)) {
        const std::vector<std::string> animations = mdl.Names(180, 100, 4);
        const auto own = std::find(animations.begin(), animations.end(), "@" + name);
        EXPECT_TRUE(own == animations.end() || played.count(static_cast<int>(own - animations.begin())) == 1 || hasIncludes) << name;
    }
}

void CheckFlexes(const RawRecord &mdl, const RawRecord &mesh) {
    std::set<int> flexed;
    for (const RawRecord &flex : mesh.Table(16, 60)) {
        EXPECT_TRUE(flex.Int(0) < mdl.Int(260) && flex.Int(28) == 0 && flex.Byte(32) == 0);
        int previous = -1;
        for (const RawRecord &vertex : flex.Table(20, 16)) {
            ASSERT_GT(vertex.Get<uint16_t>(0), std::exchange(previous, vertex.Get<uint16_t>(0)));
            ASSERT_TRUE(previous < mesh.Int(8) && vertex.Byte(2) == 255 && vertex.Byte(3) == 0);
            flexed.insert(previous);
        }
    }
    EXPECT_LE(flexed.size(), 10000U);
}

void CheckBodyGroups(const RawRecord &mdl) {
    int base = 1, vertices = 0, meshes = 0;
    for (const RawRecord &group : mdl.Table(232, 16)) {
        EXPECT_EQ(group.Int(8), std::exchange(base, base * group.Int(4)));
        for (const RawRecord &model : group.Table(4, 12, 148)) {
            EXPECT_TRUE(model.Int(84) == 48 * vertices && model.Int(88) == 16 * vertices && model.Int(80) <= 65536);
            int first = 0;
            for (const RawRecord &mesh : model.Table(72, 116)) {
                EXPECT_EQ(mesh.Follow(4).start, model.start);
                EXPECT_EQ(mesh.Int(12), std::exchange(first, first + mesh.Int(8)));
                EXPECT_EQ(mesh.Int(32), meshes++);
                EXPECT_TRUE(mesh.Int(0) < mdl.Int(220) && mesh.Int(52) == mesh.Int(8));
                CheckFlexes(mdl, mesh);
            }
            EXPECT_EQ(model.Int(80), first);
            vertices += first;
        }
    }
    EXPECT_TRUE(mdl.Int(260) <= 1024 && mdl.Int(268) <= 96);
}

} // namespace

void CheckMdlRules(const Bytes &bytes) {
    const RawRecord mdl{ &bytes };
    CheckHeader(mdl);
    CheckBones(mdl);
    CheckAnimations(mdl);
    CheckSequences(mdl);
    CheckBodyGroups(mdl);
}

} // namespace Assimp::GameTest
