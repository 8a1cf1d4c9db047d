/** @file A scene written to memory, and read back by Assimp's own importers. */
#pragma once

#include "Support/Conversions.h"
#include "Support/SampleScenes.h"
#include "Support/SceneQueries.h"

#include <gmock/gmock.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace Assimp::GameTest {

inline std::string TargetFor(const std::string &format) {
    return format == "fbx" ? "out.fbx" : "out." + format.substr(0, format.size() - 1);
}

inline Bytes Written(const aiScene &scene, const std::string &format) {
    Files files;
    TestExporter(files).Save(scene, format, TargetFor(format));
    EXPECT_EQ(files.size(), 1U);
    return files[TargetFor(format)];
}

/// A test for each of the formats that our writers take over.
class WriterTest : public testing::TestWithParam<std::string> {
protected:
    static bool IsFbx() { return GetParam() == "fbx"; }

    /// It holds until the next call.
    const aiScene &Reread(const aiScene &scene) { return ReadBack(Written(scene, GetParam())); }

    const aiScene &ReadBack(const Bytes &file) {
        mFiles = { { TargetFor(GetParam()), file } };
#ifdef __SANITIZE_ADDRESS__
        // Assimp 5.2's FBX importer leaks the keys of morph channels. None of our code runs from here on.
        const __lsan::ScopedDisabler assimpsLeaks;
#endif
        return mImporter.Load(TargetFor(GetParam()));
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
