#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Import/SceneBuilder.h"
#include "Support/Conversions.h"
#include "Support/SampleFamilies.h"

#include <gmock/gmock.h>
#include <assimp/DefaultLogger.hpp>

#ifndef ASSIMP_BUILD_NO_EXPORT
#include "AssetLib/GameCommon/Export/ExportContext.h"
#endif

#include <exception>

namespace Assimp::GameTest {

using namespace Game;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;

namespace {

constexpr WarningKind kHatLost{ "hat-lost", Severity::Loss, "hold on to it" };
constexpr WarningKind kHatTilted{ "hat-tilted", Severity::Note };

/// Each letter of a .hat file makes one thing happen.
class HatImporter : public GameImporter {
public:
    const aiImporterDesc *GetInfo() const override { return &mDescription; }
    bool Recognises(ByteView /*start*/) const override { return true; }

    void Read(ImportContext &context, aiScene &scene) const override {
        const File file = context.files.Read(context.path);
        for (const char letter : ByteView(file.bytes).AsText()) {
            switch (letter) {
            case 'L': context.Warn(kHatLost, "", "the hat is lost"); break;
            case 'N': context.Warn(kHatTilted, "", "the hat is tilted"); break;
            case 'D': file.Reader().Skip(100); break;
            case 'U': Fail<UnsupportedFileError>(context.path, "this is a cap");
            case 'M': context.files.Read("missing.hat"); break;
            default: context.report.Try(kHatLost, "", "no hat", [&] { context.budget.Check(context.path, 257, Limits::kNesting); });
            }
        }
        SceneBuilder(context, kInchesZUp, "hat").Finish(scene);
    }

private:
    aiImporterDesc mDescription{ "Hat", "", "", "", 0, 0, 0, 0, 0, "hat" };
};

} // namespace

TEST(utGameReport, mergesRepeatsOfAKind) {
    Report report;
    report.Warn(kHatTilted, "a.hat", "", "it is tilted by ", 2.5, " degrees");
    for (const char *name : { "red", "blue", "red", "blue", "green", "pink", "grey", "white" }) {
        report.Warn(kHatLost, "b.hat", name, "hat \"", name, "\" is lost");
    }
    const GameWarnings warnings = report.Warnings();
    ASSERT_EQ(warnings.size(), 2U);
    EXPECT_THAT(warnings[0], testing::FieldsAre("hat-tilted", false, "a.hat: it is tilted by 2.5 degrees", 1U));
    EXPECT_THAT(warnings[1], testing::FieldsAre("hat-lost", true,
                                     "b.hat: hat \"red\" is lost (and 7 more like this, such as blue, green, pink, grey); hold on to it", 8U));
    Report other;
    other.Warn(kHatTilted, "c.hat", "", "it is askew");
    other.Repeat(report);
    EXPECT_THAT(other.Warnings(), ElementsAre(testing::FieldsAre("hat-tilted", false, "c.hat: it is askew (and 1 more like this)", 2U),
                                          testing::FieldsAre("hat-lost", true, warnings[1].text, 8U)));
}

TEST(utGameReport, keepsAMessagePrintableAndItsCauseWhole) {
    Report report;
    report.Warn(kHatTilted, std::string(2000, 'p'), "", "\x1B[2J is the cause");
    const std::string text = report.Warnings().front().text;
    EXPECT_LT(text.size(), 1000U);
    EXPECT_THAT(text, testing::EndsWith("p: ?[2J is the cause"));
}

TEST(utGameReport, turnsDamageIntoAWarningButNotALimit) {
    Report report;
    EXPECT_TRUE(report.Try(kHatLost, "", "no hat", [] {}));
    EXPECT_FALSE(report.Try(kHatLost, "", "no hat", [] { Fail<DamagedFileError>("a.hat", "it is torn"); }));
    EXPECT_THROW(report.Try(kHatLost, "", "no hat", [] { Budget().Spend("a.hat", 1 << 30, 1, "hats"); }), LimitError);
    EXPECT_THAT(report.Warnings(), ElementsAre(testing::FieldsAre("hat-lost", true, "a.hat: it is torn; no hat; hold on to it", 1U)));
}

class utGameImportMessages : public testing::Test {
protected:
    utGameImportMessages() {
        importer.RegisterLoader(new HatImporter());
        CollectGameWarnings(importer, &warnings);
    }

    bool Imports(std::string_view letters) {
        files["a.hat"] = ToBytes(letters);
        return importer.ReadFile("a.hat", 0) != nullptr;
    }

    std::string TypeOfError(std::string_view letters) {
        if (Imports(letters)) {
            return "none";
        }
        try {
            std::rethrow_exception(importer.GetException());
        } catch (const DamagedFileError &) {
            return "damaged";
        } catch (const UnsupportedFileError &) {
            return "unsupported";
        } catch (const LimitError &) {
            return "limit";
        } catch (const DeadlyImportError &) {
            return "plain";
        }
    }

    Files files;
    GameWarnings warnings;
    TestImporter importer{ files };
};

TEST_F(utGameImportMessages, comeAsDataWithoutALogger) {
    const Logger *logger = DefaultLogger::get();
    EXPECT_TRUE(Imports("NLL"));
    EXPECT_FALSE(Imports("ND"));
    CollectGameWarnings(importer, nullptr);
    EXPECT_TRUE(Imports("L"));
    EXPECT_THAT(warnings, ElementsAre(Field(&GameWarning::kind, "hat-tilted"), Field(&GameWarning::count, 2U),
                                  Field(&GameWarning::text, "a.hat: the hat is tilted")));
    EXPECT_EQ(DefaultLogger::get(), logger);
}

TEST_F(utGameImportMessages, tellErrorsApartByType) {
    EXPECT_EQ(TypeOfError("D"), "damaged");
    EXPECT_EQ(TypeOfError("U"), "unsupported");
    EXPECT_EQ(TypeOfError("M"), "plain");
    EXPECT_EQ(TypeOfError("X"), "limit");
    importer.SetPropertyFloat(AI_CONFIG_GAME_LIMIT_SCALE, 2);
    EXPECT_EQ(TypeOfError("X"), "none");
}

TEST_F(utGameImportMessages, makeALossAnErrorIfStrict) {
    importer.SetPropertyBool(AI_CONFIG_GAME_STRICT, true);
    EXPECT_TRUE(Imports("N"));
    EXPECT_FALSE(Imports("NL"));
    EXPECT_THAT(importer.GetErrorString(), HasSubstr("GAME_STRICT allows no loss (hat-lost): a.hat: the hat is lost"));
}

#ifndef ASSIMP_BUILD_NO_EXPORT

TEST(utGameExportMessages, makeALossAnErrorIfStrictAndWriteNothing) {
    Files files{ { "a.hat", ToBytes("old") } };
    MemoryFiles io(files);
    aiScene scene;
    scene.mRootNode = new aiNode();
    GameWarnings warnings;
    ExportProperties properties;
    properties.SetPropertyBool(AI_CONFIG_GAME_STRICT, true);
    CollectGameWarnings(properties, &warnings);
    const auto exportWith = [&](const WarningKind &kind) {
        RunExport("a.hat", &io, &scene, &properties, [&](ExportContext &context) {
            context.output.Add("a.hat", ToBytes("new"));
            context.output.Add("b.hat", ToBytes("new"));
            context.Warn(kind, "", "something happened");
        });
    };
    EXPECT_THAT([&] { exportWith(kHatLost); }, testing::ThrowsMessage<DeadlyExportError>(HasSubstr("allows no loss (hat-lost)")));
    EXPECT_EQ(files, (Files{ { "a.hat", ToBytes("old") } }));
    exportWith(kHatTilted);
    EXPECT_EQ(files, (Files{ { "a.hat", ToBytes("new") }, { "b.hat", ToBytes("new") } }));
    EXPECT_THAT(warnings, ElementsAre(Field(&GameWarning::isLoss, true), Field(&GameWarning::isLoss, false)));
}

#endif

} // namespace Assimp::GameTest
