#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Import/Metadata.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/SceneQueries.h"

#include <assimp/commonMetaData.h>
#include <gmock/gmock.h>

#include <filesystem>

namespace Assimp::GameTest {

namespace {

namespace fs = std::filesystem;

/// What a companion that was not found, or a misread file, would change.
std::string Summary(const aiScene &scene) {
    aiVector3D sum;
    for (const Triangle &triangle : PosedTriangles(scene, { scene.mNumAnimations > 0 ? scene.mAnimations[0] : nullptr, 1 })) {
        sum += triangle[0];
    }
    const aiMesh &mesh = *scene.mMeshes[0];
    return Game::ToLower(Game::Concat(sum.x, " ", sum.y, " ", sum.z, "; ", scene.mNumTextures, " textures; ",
            mesh.mNumBones > 0 ? mesh.mBones[0]->mName.C_Str() : "", "; ", Game::Join(MorphNames(mesh), ","), "; ",
            Game::Join(ClipNames(scene), ","), "@", scene.mNumAnimations > 0 ? scene.mAnimations[0]->mTicksPerSecond : 0));
}

std::string ToUpperCase(std::string text) {
    std::transform(text.begin(), text.end(), text.begin(), [](char c) { return c >= 'a' && c <= 'z' ? char(c - 'a' + 'A') : c; });
    return text;
}

bool IsTextFile(const std::string &name) {
    return Game::ExtensionOf(name) == "cfg" || Game::ExtensionOf(name) == "vmt";
}

class WorkingFolder {
public:
    explicit WorkingFolder(const std::string &folder) { fs::current_path(folder); }
    ~WorkingFolder() {
        std::error_code ignored;
        fs::current_path(mOld, ignored);
    }

private:
    fs::path mOld = fs::current_path();
};

struct DecimalComma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\1"; }
};

} // namespace

class utOrdinaryInput : public testing::TestWithParam<const char *> {
protected:
    Files Renamed(const std::function<std::string(const std::string &)> &rename) const {
        Files renamed;
        for (const auto &[name, bytes] : files) {
            renamed[rename(name)] = bytes;
        }
        return renamed;
    }

    static std::string SummaryOf(const std::string &path) { return Summary(TestImporter().Load(path)); }

    const std::string model = GetParam();
    Files files = ReadDiskFolder(OwnModel(""));
    const std::string expected = SummaryOf(OwnModel(model));
};

TEST_P(utOrdinaryInput, upperCaseNamesInAnOddFolder) {
    const std::string odd = "my m\xC3\xB6"
                            "ds 100%25/";
    const ScratchFolder folder(Renamed([&](const std::string &name) { return odd + ToUpperCase(name); }));
    EXPECT_EQ(SummaryOf(folder.Path(odd + ToUpperCase(model))), expected);
}

TEST_P(utOrdinaryInput, relativeAndBareNamesInAReadOnlyFolder) {
    const ScratchFolder folder(files);
    const std::string home = folder.Path(std::string(Game::FolderOf(model))), name(Game::NameOf(model));
    const WorkingFolder inside(home);
    fs::permissions(home, fs::perms::owner_read | fs::perms::owner_exec);
    EXPECT_EQ(SummaryOf(name), expected);
    EXPECT_EQ(SummaryOf("../" + fs::current_path().filename().string() + "/./" + name), expected);
    fs::permissions(home, fs::perms::owner_all);
    EXPECT_TRUE(folder.Contents() == files);
}

TEST_P(utOrdinaryInput, aWrongOrMissingExtension) {
    for (const char *extension : { "", ".bak", ".simpe", ".sims3pack" }) {
        const std::string path = Game::Concat(Game::WithoutExtension(model), extension);
        const ScratchFolder folder(Renamed([&](const std::string &name) { return name == model ? path : name; }));
        EXPECT_EQ(SummaryOf(folder.Path(path)), expected) << path;
    }
}

TEST_P(utOrdinaryInput, theContentNamesTheFormat) {
    const auto formatOf = [&](const std::string &path) {
        return Game::Metadata(TestImporter(files).Load(path).mMetaData).Text(AI_METADATA_SOURCE_FORMAT).value_or("none");
    };
    const std::string misnamed = Game::Concat(Game::WithoutExtension(model), ".simpe");
    files[misnamed] = files[model];
    EXPECT_THAT(formatOf(misnamed), testing::AllOf(formatOf(model), testing::EndsWith("Importer")));
}

TEST_P(utOrdinaryInput, bytesAfterTheEndOfEachFile) {
    for (auto &[name, bytes] : files) {
        bytes.resize(bytes.size() + (IsTextFile(name) ? 0 : 37), 0x1A);
    }
    const ScratchFolder folder(files);
    EXPECT_EQ(SummaryOf(folder.Path(model)), expected);
}

TEST_P(utOrdinaryInput, textInUtf16UnderALocaleWithADecimalComma) {
    for (auto &[name, bytes] : files) {
        Bytes wide{ 0xFE, 0xFF };
        for (const char c : Game::Trim(Game::ByteView(bytes).AsText())) {
            wide.insert(wide.end(), { 0, static_cast<uint8_t>(c == '\n' ? '\r' : (c == ' ' ? '\t' : c)) });
        }
        bytes = IsTextFile(name) ? wide : bytes;
    }
    const ScratchFolder folder(files);
    const std::locale old = std::locale::global(std::locale(std::locale::classic(), new DecimalComma()));
    TestImporter importer;
    const std::string error = importer.ErrorOf(folder.Path(model));
    std::locale::global(old);
    ASSERT_EQ(error, "");
    EXPECT_EQ(Summary(*importer.GetScene()), expected);
}

TEST_P(utOrdinaryInput, aGamesOwnArchive) {
    // An archive cannot be listed, so a morph GEOM is found there by the game's usual names only.
    files["Sims/figure_fat.geom"] = files.extract("Sims/figure_belly.geom").mapped();
    const ScratchFolder folder(files);
    Files archive = Renamed([](const std::string &name) { return "pak0/" + Game::ToLower(name); });
    EXPECT_EQ(Summary(TestImporter(archive).Load("pak0/" + Game::ToLower(model))), SummaryOf(folder.Path(model)));
}

INSTANTIATE_TEST_SUITE_P(AllFormats, utOrdinaryInput,
        testing::Values("SKM/figure.skm", "Sims/figure.gmdc", "Sims/figure.geom", "Source/models/figure.mdl", "Sims/sims2.package",
                "Sims/sims3.package"));

} // namespace Assimp::GameTest
