#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "Support/DiskFiles.h"

#include <assimp/DefaultIOSystem.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#ifdef __linux__
#include <sys/resource.h>
#include <csignal>
#endif

namespace Assimp::GameTest {

using namespace Game;
using testing::HasSubstr;
using testing::ThrowsMessage;

namespace {

/// Like most engines' systems, it overrides only what it must, and so keeps Assimp's CreateDirectory and DeleteFile.
class BareMemoryFiles : public MemoryFiles {
public:
    using MemoryFiles::MemoryFiles;

    // NOLINTBEGIN(bugprone-parent-virtual-call)
    bool CreateDirectory(const std::string &path) override { return IOSystem::CreateDirectory(path); }
    bool DeleteFile(const std::string &path) override { return IOSystem::DeleteFile(path); }
    // NOLINTEND(bugprone-parent-virtual-call)
};

class MemoryFilesWithoutMaterials : public BareMemoryFiles {
public:
    using BareMemoryFiles::BareMemoryFiles;

    IOStream *Open(const char *path, const char *mode) override {
        return ExtensionOf(path) == "vmt" ? nullptr : BareMemoryFiles::Open(path, mode);
    }
};

/// Assimp 6 lets nothing derive from DefaultIOSystem.
class WrappedDisk : public IOSystem {
public:
    bool Exists(const char *path) const override { return mDisk.Exists(path); }
    char getOsSeparator() const override { return mDisk.getOsSeparator(); }
    IOStream *Open(const char *path, const char *mode) override { return mDisk.Open(path, mode); }
    void Close(IOStream *stream) override { mDisk.Close(stream); }

private:
    DefaultIOSystem mDisk;
};

} // namespace

class utGameOutputFiles : public testing::Test {
protected:
    static void AddAll(OutputFiles &output, const std::string &root) {
        output.Add(root + "models/a.mdl", ToBytes("new a"));
        output.Add(root + "materials/deep/c.vmt", ToBytes("new c"));
        output.Add(root + "models/b.vvd", Bytes(100, 1));
    }

    void ExpectNoChange(OutputFiles &output, const char *cause) const {
        EXPECT_THAT([&] { output.Commit(); }, ThrowsMessage<DeadlyImportError>(HasSubstr(cause)));
        EXPECT_EQ(folder.Contents(), before);
        EXPECT_FALSE(std::filesystem::exists(folder.Path("materials")));
    }

    const Files before{ { "models/a.mdl", ToBytes("old a") }, { "models/b.vvd", ToBytes("old b") } };
    const Files after{ { "models/a.mdl", ToBytes("new a") }, { "models/b.vvd", Bytes(100, 1) },
        { "materials/deep/c.vmt", ToBytes("new c") } };
    ScratchFolder folder{ before };
    DefaultIOSystem disk;
    OutputFiles onDisk{ disk };
};

TEST_F(utGameOutputFiles, makesFoldersBesideTheFirstFiles) {
    AddAll(onDisk, folder.Path());
    onDisk.Commit();
    EXPECT_EQ(folder.Contents(), after);
}

TEST_F(utGameOutputFiles, needsTheFirstFilesFolder) {
    AddAll(onDisk, folder.Path("typo/"));
    ExpectNoChange(onDisk, "is its folder there");
}

TEST_F(utGameOutputFiles, refusesAFolderAsATarget) {
    AddAll(onDisk, folder.Path());
    onDisk.Add(folder.Path("models"), {});
    ExpectNoChange(onDisk, "a folder or a device");
}

TEST_F(utGameOutputFiles, refusesNamesThatDifferOnlyInCase) {
    AddAll(onDisk, folder.Path());
    onDisk.Add(folder.Path("models/A.mdl"), {});
    ExpectNoChange(onDisk, "two files");
    EXPECT_THAT([&] { onDisk.Rehearse(); }, ThrowsMessage<DeadlyImportError>(HasSubstr("two files")));
}

TEST_F(utGameOutputFiles, sparesAWriteProtectedFile) {
    std::filesystem::permissions(folder.Path("models/b.vvd"), std::filesystem::perms::owner_read);
    if (std::ofstream(folder.Path("models/b.vvd"), std::ios::app)) {
        GTEST_SKIP() << "skipped: this user may write to any file";
    }
    AddAll(onDisk, folder.Path());
    ExpectNoChange(onDisk, "write-protected");
}

TEST_F(utGameOutputFiles, putsOldFilesBackIfTheLastRenameFails) {
    AddAll(onDisk, folder.Path());
    onDisk.AddStreamed(folder.Path("models/d"), [&](const auto &) { std::filesystem::create_directory(folder.Path("models/d")); });
    ExpectNoChange(onDisk, "cannot be replaced");
}

#ifdef __linux__
TEST_F(utGameOutputFiles, reportsAFullDisk) {
    AddAll(onDisk, folder.Path());
    rlimit old{};
    getrlimit(RLIMIT_FSIZE, &old);
    const rlimit small{ 50, old.rlim_max };
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    ExpectNoChange(onDisk, "is the disk full");
    setrlimit(RLIMIT_FSIZE, &old);
    std::signal(SIGXFSZ, handler);
}

TEST_F(utGameOutputFiles, writesThroughALink) {
    std::filesystem::create_symlink("models/a.mdl", folder.Path("link"));
    onDisk.Add(folder.Path("link"), ToBytes("new"));
    onDisk.Commit();
    EXPECT_EQ(ToText(ReadDiskFile(folder.Path("models/a.mdl"))), "new");
}
#endif

TEST_F(utGameOutputFiles, writesAllOrNothingToACustomIOSystem) {
    Files files = before;
    MemoryFiles tight(files, 50), roomy(files);
    OutputFiles failing(tight), fitting(roomy);
    AddAll(failing, "");
    EXPECT_THAT([&] { failing.Commit(); }, ThrowsMessage<DeadlyImportError>(HasSubstr("b.vvd: the file cannot be written whole")));
    EXPECT_EQ(files, before);
    AddAll(fitting, "");
    fitting.Commit();
    EXPECT_EQ(files, after);
}

TEST_F(utGameOutputFiles, makesNoFolderOnTheDiskForAVirtualSystem) {
    Files files;
    BareMemoryFiles memory(files);
    OutputFiles output(memory);
    AddAll(output, folder.Path());
    output.Commit();
    EXPECT_EQ(ToText(files[folder.Path("materials/deep/c.vmt")]), "new c");
    EXPECT_EQ(folder.Contents(), before);
    EXPECT_FALSE(std::filesystem::exists(folder.Path("materials")));
}

TEST_F(utGameOutputFiles, sparesTheDiskWhenAVirtualSystemFails) {
    Files files, others;
    BareMemoryFiles tight(files, 50);
    MemoryFilesWithoutMaterials refusing(others);
    OutputFiles full(tight), refused(refusing);
    AddAll(full, folder.Path());
    ExpectNoChange(full, "cannot be written whole");
    EXPECT_EQ(files[folder.Path("models/a.mdl")], Bytes());
    AddAll(refused, folder.Path());
    ExpectNoChange(refused, "c.vmt: the file cannot be created");
}

TEST_F(utGameOutputFiles, writesAllOrNothingToASystemThatWrapsTheDisk) {
    WrappedDisk wrapped;
    OutputFiles failing(wrapped), fitting(wrapped);
    AddAll(failing, folder.Path());
    failing.Add(folder.Path("models/a.mdl/d"), {});
    ExpectNoChange(failing, "cannot be created");
    AddAll(fitting, folder.Path());
    fitting.Commit();
    EXPECT_EQ(folder.Contents(), after);
}

TEST_F(utGameOutputFiles, givesBlobsWithoutTouchingTheDisk) {
    const auto write = [](const char *path, IOSystem *io, const aiScene *scene, const ExportProperties *properties) {
        RunExport(path, io, scene, properties, [](ExportContext &context) {
            context.output.Add(context.path, ToBytes("model"));
            context.output.Add(Concat(FolderOf(context.path), "materials/c.vmt"), ToBytes("material"));
        });
    };
    Exporter exporter;
    exporter.RegisterExporter({ "two", "", "two", write });
    ExportProperties properties;
    properties.SetPropertyString(AI_CONFIG_EXPORT_BLOB_NAME, folder.Path("a.two"));
    aiScene scene;
    scene.mRootNode = new aiNode();
    const aiExportDataBlob *blob = exporter.ExportToBlob(&scene, "two", 0, &properties);
    ASSERT_TRUE(blob != nullptr && blob->next != nullptr);
    EXPECT_EQ(std::string(static_cast<const char *>(blob->data), blob->size), "model");
    EXPECT_EQ(blob->next->name.C_Str(), folder.Path("materials/c.vmt"));
    EXPECT_FALSE(std::filesystem::exists(folder.Path("materials")));
}

} // namespace Assimp::GameTest

#endif
