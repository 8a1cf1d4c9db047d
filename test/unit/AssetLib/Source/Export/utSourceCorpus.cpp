#include "AssetLib/Source/Export/SourceExportTest.h"

#include "Support/DiskFiles.h"

namespace Assimp::GameTest {

using utSourceCorpus = SourceExportTest;

TEST_F(utSourceCorpus, JointsOfAModelOfAnimationsAlone) {
    SKIP_WITHOUT_CORPUS();
    struct Case {
        const char *clip;
        double frame;
        aiVector3D least, greatest, mean;
    };
    TestImporter disk;
    const aiScene &scene = disk.Load(CorpusFile("source/pony/models/ppm/pony_anims.mdl"));
    const Bytes bytes = ReadDiskFile(CorpusFile("source/pony/models/ppm/pony_anims.mdl"));
    const std::vector<std::string> bones = RawRecord{ &bytes }.Names(156, 216);
    ASSERT_EQ(bones.size(), 40U);
    for (const Case &pose : { Case{ "mdldecompiler_delta.smd", 0, { -18.2907F, -9.58355F, 1.76063F }, { 37.7911F, 9.58346F, 60.067F },
                                      { 2.04817F, 0, 30.4196F } },
                 Case{ "idle_all_01", 40, { -20.6342F, -9.6275F, 1.77162F }, { 37.8938F, 9.53938F, 59.0878F },
                         { 1.9319F, -0.06234F, 29.9168F } },
                 Case{ "idle_all_01", 100, { -20.7736F, -9.60032F, 1.76971F }, { 37.8946F, 9.56669F, 59.0879F },
                         { 1.90527F, 0.00204F, 29.91F } },
                 Case{ "ZERO", 1, { -18.2913F, -9.58351F, 1.78147F }, { 37.7906F, 9.58351F, 60.0381F },
                         { 2.07525F, -0.00225F, 30.4343F } } }) {
        aiVector3D least(1e9F), greatest(-1e9F), sum;
        for (const std::string &bone : bones) {
            const aiMatrix4x4 world = WorldOf(NodeNamed(scene, bone), { &ClipNamed(scene, pose.clip), pose.frame });
            const aiVector3D origin(world.c4, world.a4, world.b4);
            for (unsigned axis = 0; axis < 3; ++axis) {
                least[axis] = std::min(least[axis], origin[axis]);
                greatest[axis] = std::max(greatest[axis], origin[axis]);
            }
            sum += origin;
        }
        EXPECT_TRUE(IsNear(least, pose.least, 1e-3)) << pose.clip;
        EXPECT_TRUE(IsNear(greatest, pose.greatest, 1e-3)) << pose.clip;
        EXPECT_TRUE(IsNear(sum / ai_real(40), pose.mean, 1e-3)) << pose.clip;
    }
}

TEST_F(utSourceCorpus, WholeModelsAreWrittenByTheRulesWithTheirTables) {
    SKIP_WITHOUT_CORPUS();
    TestImporter disk;
    for (TestImporter *each : { &disk, &reader }) {
        each->SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_ALL_LODS, true);
        each->SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_INCLUDES, false);
        each->SetPropertyString(AI_CONFIG_IMPORT_SOURCE_BODY, "*");
        each->SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "none");
    }
    for (const std::string &path : CorpusFiles("source", { "mdl" })) {
        if (path.find("refuse") != std::string::npos || path.find("pony_anims") != std::string::npos) {
            continue;
        }
        SCOPED_TRACE(path);
        const aiScene &scene = disk.Load(path);
        EXPECT_EQ(MeshNames(RoundTrip(scene, false)), MeshNames(scene));
        const Bytes bytes = ReadDiskFile(path);
        const RawRecord original{ &bytes };
        EXPECT_EQ(Written().Names(156, 216), original.Names(156, 216));
        EXPECT_EQ(Written().Names(180, 100, 4), original.Names(180, 100, 4));
        EXPECT_THAT(Written().Names(188, 212, 4), testing::ContainerEq(original.Names(188, 212, 4)));
        EXPECT_TRUE(Written().Vector(104) == original.Vector(104) && Written().Vector(116) == original.Vector(116));
        for (const size_t count : { 172, 204, 220, 224, 232, 240, 260, 268, 276, 284, 292, 300, 316, 336 }) {
            EXPECT_EQ(Written().Int(count), original.Int(count)) << count;
        }
        EXPECT_EQ(Written().Int(152) & 0xFFFF, original.Int(152) & 0xFFFF);
    }
}

} // namespace Assimp::GameTest
