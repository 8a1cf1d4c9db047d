/** @file A scene written to memory, and read back by Assimp's own importers. */
#pragma once

#include "Support/Conversions.h"
#include "Support/SampleScenes.h"
#include "Support/SceneQueries.h"

#include <assimp/version.h>
#include <gmock/gmock.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace Assimp::GameTest {

inline std::string TargetFor(const std::string &format) {
    return format == "fbx" ? "out.fbx" : "out." + format.substr(0, format.size() - 1);
}

inline Bytes Written(const aiScene &scene, const std::string &format, const char *units = "auto") {
    Files files;
    TestExporter exporter(files);
    exporter.properties.SetPropertyString("EXPORT_GAME_UNITS", units);
    exporter.Save(scene, format, TargetFor(format));
    EXPECT_EQ(files.size(), 1U);
    return files[TargetFor(format)];
}

/// From 5.3 Assimp calls an FBX morph CHANNEL.SHAPE unless the channel's name has a dot, whatever the file says.
inline void UndoubleMorphNames(aiMesh *mesh) {
    std::for_each_n(mesh->mAnimMeshes, mesh->mNumAnimMeshes, [](aiAnimMesh *morph) {
        const std::string name = morph->mName.C_Str(), half = name.substr(0, name.size() / 2);
        morph->mName = name == half + "." + half ? half : name;
    });
}

/// A test for each of the formats that our writers take over.
class WriterTest : public testing::TestWithParam<std::string> {
protected:
    static bool IsFbx() { return GetParam() == "fbx"; }

    static bool IsAssimp(unsigned major, unsigned minor) { return aiGetVersionMajor() == major && aiGetVersionMinor() == minor; }

    /// From 5.3 Assimp gives an FBX's morphs in the order of their addresses.
    static void ExpectMorphs(const aiMesh &mesh, const std::vector<std::string> &names) {
        if (IsFbx() && !IsAssimp(5, 2)) {
            EXPECT_THAT(MorphNames(mesh), testing::UnorderedElementsAreArray(names));
        } else {
            EXPECT_EQ(MorphNames(mesh), names);
        }
    }

    /// In the game's units. It holds until the next call.
    const aiScene &Reread(const aiScene &scene) { return ReadBack(Written(scene, GetParam(), "game")); }

    const aiScene &ReadBack(const Bytes &file) {
        mFiles = { { TargetFor(GetParam()), file } };
#ifdef __SANITIZE_ADDRESS__
        // Assimp 5.2's FBX importer leaks the keys of morph channels. None of our code runs from here on.
        const __lsan::ScopedDisabler assimpsLeaks;
#endif
        const aiScene &back = mImporter.Load(TargetFor(GetParam()));
        if (IsFbx()) {
            std::for_each_n(back.mMeshes, back.mNumMeshes, UndoubleMorphNames);
        }
        return back;
    }

    static std::string ErrorOf(const aiScene &scene, double limitScale = 1) {
        Files files;
        TestExporter exporter(files);
        exporter.properties.SetPropertyFloat("GAME_LIMIT_SCALE", static_cast<ai_real>(limitScale));
        std::string error = exporter.ErrorOf(scene, GetParam(), "out");
        EXPECT_EQ(files.empty(), !error.empty());
        return error;
    }

private:
    Files mFiles;
    TestImporter mImporter{ mFiles };
};

#define FOR_EACH_WRITER(suite) \
    INSTANTIATE_TEST_SUITE_P(Formats, suite, testing::Values("fbx", "glb2", "gltf2"), [](const auto &test) { return test.param; })

} // namespace Assimp::GameTest
