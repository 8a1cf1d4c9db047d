#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Format/SkmScripts.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <cmath>

namespace Assimp::SKM {

namespace {

constexpr Game::WarningKind kLegOffsetIgnored{ "skm-offset-ignored", Game::Severity::Loss };
constexpr Game::WarningKind kNumberIgnored{ "skm-number-ignored", Game::Severity::Loss, "write numbers as in 12.5" };

/// The unsigned numbers that a line starts with.
std::vector<uint64_t> LeadingNumbers(const ScriptLine &line) {
    std::vector<uint64_t> numbers;
    for (const std::string_view word : line.words) {
        const int64_t number = Game::ParseInteger(word).value_or(-1);
        if (number < 0) {
            break;
        }
        numbers.push_back(static_cast<uint64_t>(number));
    }
    return numbers;
}

std::string_view FirstWord(std::string_view comment) {
    const std::string_view text = Game::Trim(comment);
    return text.substr(0, text.find_first_of(" \t"));
}

class ConfigReader {
public:
    ConfigReader(std::string_view fileName, Game::Report &report) :
            mFileName(fileName), mReport(report) {}

    AnimationConfig Read(std::string_view text) {
        for (const ScriptLine &line : SplitScript(text)) {
            const std::string keyword = Game::ToLower(line.words.front());
            if (const std::vector<uint64_t> numbers = LeadingNumbers(line); numbers.size() >= 2) {
                ReadRow(line, numbers);
            } else if (keyword == "fps") {
                mRate = NumberAt(line, 1);
            } else if (keyword == "isnumframes" || keyword == "islastframe") {
                mRowsHaveCounts = keyword == "isnumframes";
            } else if (keyword == "tagmask" && line.words.size() >= 3) {
                mConfig.tags.push_back({ std::string(line.words[1]), std::string(line.words[2]), VectorAt(line, 3), VectorAt(line, 6) });
            } else if (keyword == "offset") {
                mReport.Warn(kLegOffsetIgnored, mFileName, "", "line ", line.number, ": \"offset\" is not applied, so the clips of the legs may be shifted");
            }
        }
        return std::move(mConfig);
    }

private:
    /// 0 if the line ends before it.
    float NumberAt(const ScriptLine &line, size_t index) const {
        const std::optional<double> number = index < line.words.size() ? Game::ParseReal(line.words[index]) : 0;
        if (!number || std::abs(*number) > 1e9) {
            mReport.Warn(kNumberIgnored, mFileName, line.words[index], "line ", line.number, ": \"", line.words[index], "\" is not a usable number, and is ignored");
            return 0;
        }
        return static_cast<float>(*number);
    }

    Game::Float3 VectorAt(const ScriptLine &line, size_t index) const {
        return { NumberAt(line, index), NumberAt(line, index + 1), NumberAt(line, index + 2) };
    }

    void ReadRow(const ScriptLine &line, std::vector<uint64_t> numbers) {
        numbers.resize(4);
        ClipRange clip{ std::string(FirstWord(line.comment)), numbers[0], numbers[1], numbers[2],
            numbers[3] != 0 ? static_cast<double>(numbers[3]) : mRate };
        if (clip.name.empty()) {
            clip.name = Game::Concat("anim_", mConfig.clips.size());
        }
        if (mRowsHaveCounts) {
            // A count of 0 makes a range that ends before it starts.
            clip.first += numbers[1] == 0;
            clip.last = numbers[0] + std::max<uint64_t>(numbers[1], 1) - 1;
        }
        mConfig.clips.push_back(std::move(clip));
    }

    std::string_view mFileName;
    Game::Report &mReport;
    AnimationConfig mConfig;
    double mRate = 0;
    bool mRowsHaveCounts = false;
};

/// The syntax has no escapes.
std::string Quoted(std::string name) {
    std::replace_if(
            name.begin(), name.end(), [](unsigned char c) { return c < ' ' || c == '"'; }, '_');
    return '"' + name + '"';
}

} // namespace

std::vector<ScriptLine> SplitScript(std::string_view text, std::string_view symbols) {
    std::vector<ScriptLine> lines;
    for (const Game::Token &token : Game::Tokenize(text, symbols)) {
        const bool continuesLine = !lines.empty() && lines.back().number == token.line;
        if (token.kind != Game::Token::Kind::Comment) {
            (continuesLine ? lines.back() : lines.emplace_back(ScriptLine{ {}, {}, token.line })).words.push_back(token.text);
        } else if (continuesLine) {
            lines.back().comment = token.text;
        }
    }
    return lines;
}

AnimationConfig ReadAnimationConfig(std::string_view text, std::string_view fileName, Game::Report &report) {
    return ConfigReader(fileName, report).Read(text);
}

std::string WriteAnimationConfig(const AnimationConfig &config) {
    std::string text;
    for (const TagMask &tag : config.tags) {
        text += Game::Concat("tagmask ", Quoted(tag.bone), " ", Quoted(tag.tag));
        for (const Game::Float3 &vector : { tag.offset, tag.angles }) {
            text += Game::Concat(" ", vector[0], " ", vector[1], " ", vector[2]);
        }
        text += "\n";
    }
    // Qfusion reads the numbers as one stream, four to a clip.
    text += "// first frame, last frame, looping frames, frames a second\n";
    for (const ClipRange &clip : config.clips) {
        text += Game::Concat(
                clip.first, " ", clip.last, " ", clip.looping, " ", static_cast<uint64_t>(clip.rate), " // ", ToClipWord(clip.name), "\n");
    }
    return text;
}

std::string ToClipWord(std::string_view name) {
    std::string word(name);
    std::replace_if(
            word.begin(), word.end(), [](unsigned char c) { return c <= ' '; }, '_');
    return word;
}

} // namespace Assimp::SKM

#endif
