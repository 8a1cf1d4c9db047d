#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "Support/Conversions.h"

#include <gmock/gmock.h>
#include <assimp/DefaultLogger.hpp>

namespace Assimp::GameTest {

using namespace Game;
using namespace std::string_view_literals;

TEST(utGameText, decodesEveryEncodingAndLineEnd) {
    for (const std::string_view file : { "a\xC3\xA9\nb"sv, "\xEF\xBB\xBF\x61\xC3\xA9\r\nb"sv, "a\xE9\rb"sv,
                 "\xFF\xFE\x61\0\xE9\0\r\0\n\0b\0"sv, "\xFE\xFF\0a\0\xE9\0\n\0b"sv, "a\0\xE9\0\n\0b\0"sv }) {
        EXPECT_EQ(DecodeTextFile(ByteView(file)), "a\xC3\xA9\nb");
        const TextEncoding encoding = GuessEncoding(ByteView(file));
        EXPECT_EQ(ToText(EncodeText(DecodeText(ByteView(file), encoding), encoding)), file);
    }
    EXPECT_EQ(ToText(EncodeText("\xE2\x82\xAC\xD0\x96", TextEncoding::Windows1252)), "\x80?");
    EXPECT_EQ(DecodeTextFile(ByteView("\xC3\xA9\r\n\n\xE9\r"sv)), "\xC3\xA9\n\n\xC3\xA9\n");
    EXPECT_EQ(ToUtf8("\x80"), "\xE2\x82\xAC");
    EXPECT_EQ(Utf16ToUtf8(ByteView("\x3D\xD8\x00\xDE\x3D\xD8"sv), false), "\xF0\x9F\x98\x80\xEF\xBF\xBD");
}

TEST(utGameText, takesOverlongAndSurrogateFormsForACodePage) {
    EXPECT_EQ(ToUtf8("\xC0\xAF"), "\xC3\x80\xC2\xAF");
    EXPECT_EQ(ToUtf8("\xED\xA0\xA0"), "\xC3\xAD\xC2\xA0\xC2\xA0");
    EXPECT_EQ(ToUtf8("\xC3z"), "\xC3\x83z");
}

TEST(utGameText, writesAndReadsHexadecimal) {
    EXPECT_EQ(BytesToHex(Bytes{ 0x00, 0x9A, 0xF7 }), "009AF7");
    EXPECT_EQ(BytesFromHex("009aF7"), (Bytes{ 0x00, 0x9A, 0xF7 }));
    for (const char *bad : { "123", "0g", "G0", "/0", ":0", "@0", "`0", "\x10\x11", "\xC1\xC1" }) {
        EXPECT_FALSE(BytesFromHex(bad)) << bad;
    }
}

TEST(utGameText, cutsLongNamesBetweenCharacters) {
    EXPECT_EQ(ToAiString(std::string(1022, 'a') + "\xC3\xA9").length, 1022U);
    EXPECT_EQ(ToAiString("a\0b"sv).length, 1U);
}

TEST(utGameText, matchesPatterns) {
    EXPECT_TRUE(MatchesPattern("Idle_all_01", "idle*0?"));
    EXPECT_TRUE(MatchesPattern("", "**"));
    EXPECT_TRUE(MatchesPattern("abab", "*ab"));
    EXPECT_FALSE(MatchesPattern("idle2", "idle"));
    EXPECT_FALSE(MatchesPattern("idle", "idle?"));
}

TEST(utGameText, parsesWholeNumbersOnly) {
    EXPECT_EQ(ParseInteger("-12"), -12);
    EXPECT_EQ(ParseHex("fF"), 255U);
    EXPECT_EQ(ParseReal("1e+002"), 100);
    for (const auto &[text, number] : { std::pair("0.1", 0.1), { "-.25", -0.25 }, { "-0.07", -0.07 }, { "5.", 5 }, { "+1.5", 1.5 },
                 { "123456.789012345678", 123456.789012345678 } }) {
        EXPECT_EQ(ParseReal(text), number) << text;
    }
    EXPECT_FALSE(ParseReal("") || ParseReal(".") || ParseReal("-") || ParseReal(".-5") || ParseReal("1.2.3") || ParseReal("nan"));
    EXPECT_FALSE(ParseInteger("12a") || ParseInteger("") || ParseReal("0,5") || ParseReal("1e999"));
}

TEST(utGameText, givesTheFirstFreeSuffix) {
    UniqueNames names(UniqueNames::Case::Ignored, 6);
    EXPECT_EQ(names.Take("run.2"), "run.2");
    EXPECT_EQ(names.Take("run"), "run");
    EXPECT_EQ(names.Take("RUN"), "RUN.3");
    EXPECT_EQ(names.Take("running"), "runnin");
    EXPECT_EQ(names.Take("running"), "runn.2");
}

TEST(utGameText, tokenizes) {
    std::vector<std::string> found;
    for (const Token &token : Tokenize("a{\"b c\"/* x\n*/d//e\n\"open\n}", "{}")) {
        found.push_back(Concat(token.line, ":", token.text));
    }
    EXPECT_THAT(found, testing::ElementsAre("1:a", "1:{", "1:b c", "2:d", "2:e", "3:open", "4:}"));
}

TEST(utGameText, warningsReachAssimpsOwnLogger) {
    const bool runnerLogs = !DefaultLogger::isNullLogger();
    const Logger *logger = runnerLogs ? DefaultLogger::get() : DefaultLogger::create("", Logger::NORMAL, 0);
    for (int twice = 0; twice < 2; ++twice) {
        const Warnings warnings;
        Report report;
        report.Warn({ "bones-lost", Severity::Loss }, "a.skm", "", 2, " bones are lost");
        report.Publish(nullptr);
        EXPECT_EQ(warnings.Text(), "a.skm: 2 bones are lost [loss: bones-lost]");
    }
    EXPECT_EQ(DefaultLogger::get(), logger);
    if (!runnerLogs) {
        DefaultLogger::kill();
    }
}

} // namespace Assimp::GameTest
