#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Format/SkmScripts.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace Assimp::SKM {

namespace {

constexpr Game::WarningKind kLegOffsetIgnored{ "skm-offset-ignored", Game::Severity::Note };
constexpr Game::WarningKind kNumberIgnored{ "skm-number-ignored", Game::Severity::Loss, "write numbers as in 12.5" };

/// -1 unless the word is there and is a whole number. Some programs write those as 12.0.
int64_t WholeNumberAt(const ScriptLine &line, size_t index) {
    constexpr double kLargest = 1e15;
    const double number = index < line.words.size() ? Game::ParseReal(line.words[index]).value_or(-1) : -1;
    return number >= 0 && number < kLargest && number == std::floor(number) ? static_cast<int64_t>(number) : -1;
}

bool StartsLikeNumber(std::string_view word) {
    return word.find_first_of("+-.0123456789") == 0;
}

/// Of the four that a row can have: first frame, last frame, looping frames and rate.
size_t ColumnsOf(const ScriptLine &row) {
    const auto words = std::find_if_not(row.words.begin(), row.words.end(), StartsLikeNumber) - row.words.begin();
    return std::min<size_t>(static_cast<size_t>(words), 4);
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
            if (WholeNumberAt(line, 0) >= 0 && WholeNumberAt(line, 1) >= 0) {
                ReadRow(line);
            } else if (StartsLikeNumber(keyword)) {
                mReport.Warn(Game::kClipDropped, mFileName, keyword, "line ", line.number,
                        " is left out: a row starts with two whole numbers, with blanks between them");
            } else if (keyword == "fps") {
                mConfig.rate = NumberAt(line, 1);
            } else if (keyword == "isnumframes" || keyword == "islastframe") {
                mConfig.countsFrames = keyword == "isnumframes";
            } else if (keyword == "tagmask" && line.words.size() >= 3) {
                mConfig.tags.push_back(
                        { std::string(line.words[1]), std::string(line.words[2]), VectorAt(line, 3), VectorAt(line, 6), line.number });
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
        if (constexpr double kLargest = 1e9; !number || std::abs(*number) > kLargest) {
            mReport.Warn(kNumberIgnored, mFileName, line.words[index], "line ", line.number, ": \"", line.words[index], "\" is not a usable number, and is ignored");
            return 0;
        }
        return static_cast<float>(*number);
    }

    Game::Float3 VectorAt(const ScriptLine &line, size_t index) const {
        return { NumberAt(line, index), NumberAt(line, index + 1), NumberAt(line, index + 2) };
    }

    void ReadRow(const ScriptLine &line) {
        const auto first = static_cast<uint64_t>(WholeNumberAt(line, 0)), second = static_cast<uint64_t>(WholeNumberAt(line, 1));
        const auto looping = static_cast<uint64_t>(std::max(ColumnsOf(line) >= 3 ? NumberAt(line, 2) : 0, 0.F));
        const double rate = ColumnsOf(line) >= 4 ? NumberAt(line, 3) : 0;
        ClipRange clip{ std::string(FirstWord(line.comment)), first, second, looping, rate > 0 ? rate : mConfig.rate, line.number,
            mConfig.countsFrames };
        if (clip.name.empty()) {
            clip.name = Game::Concat("anim_", mConfig.clips.size());
        }
        if (clip.isCounted) {
            // A count of 0 makes a range that ends before it starts.
            clip.first += second == 0;
            clip.last = first + std::max<uint64_t>(second, 1) - 1;
        }
        mConfig.clips.push_back(std::move(clip));
    }

    std::string_view mFileName;
    Game::Report &mReport;
    AnimationConfig mConfig;
};

/// The syntax has no escapes.
std::string Quoted(std::string name) {
    std::replace_if(
            name.begin(), name.end(), [](unsigned char c) { return c < ' ' || c == '"'; }, '_');
    return '"' + name + '"';
}

std::string WordsOfTag(const TagMask &tag) {
    std::string text = Game::Concat("tagmask ", Quoted(tag.bone), " ", Quoted(tag.tag));
    for (const Game::Float3 &vector : { tag.offset, tag.angles }) {
        text += Game::Concat(" ", vector[0], " ", vector[1], " ", vector[2]);
    }
    return text;
}

/// Qfusion reads the numbers of all rows as one stream, so each row must have as many `columns` as the others.
std::string WordsOfRow(const ClipRange &clip, size_t columns, std::string_view blank) {
    std::string text = Game::Concat(clip.first, blank, clip.isCounted ? clip.FrameCount() : clip.last);
    text += columns >= 3 || clip.looping > 0 ? Game::Concat(blank, clip.looping) : "";
    return text + (columns >= 4 ? Game::Concat(blank, clip.rate) : "");
}

/// A clip's name as one word, which is all that a row's comment can give back.
std::string ToClipWord(std::string word) {
    std::replace_if(
            word.begin(), word.end(), [](unsigned char c) { return c <= ' '; }, '_');
    return word;
}

std::string RateCommand(double rate) {
    return Game::Concat("fps ", rate > 0 ? rate : kWarsowsRate);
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

ConfigEditor::ConfigEditor(Game::ByteView bytes, Game::TextEncoding usual) :
        mEncoding(Game::GuessEncoding(bytes)), mText(Game::DecodeText(bytes, mEncoding)) {
    if (std::all_of(bytes.begin(), bytes.end(), [](uint8_t byte) { return byte > 0 && byte < 0x80; })) {
        mEncoding = usual;
    }
    if (constexpr std::string_view kMark = "\xEF\xBB\xBF"; bytes.Has(kMark) || Game::ByteView(mText).Has(kMark)) {
        mMark = Game::DecodeText(Game::ByteView(kMark), bytes.Has(kMark) ? mEncoding : Game::TextEncoding::Utf8);
        mText.erase(0, mMark.size());
    }
    mPlainText = mText;
    for (size_t at = mText.find('\r'); at != std::string::npos; at = mText.find('\r', at + 1)) {
        mLineEnd = mText[at + 1] == '\n' ? "\r\n" : "\r";
        mPlainText[at] = mLineEnd.size() == 2 ? ' ' : '\n';
    }
    mLines = SplitScript(mPlainText);
    Game::Report ignored;
    mStated = ReadAnimationConfig(mPlainText, kAnimationConfigName, ignored);
}

const ScriptLine &ConfigEditor::LineOf(unsigned number) const {
    return *std::partition_point(mLines.begin(), mLines.end(), [&](const ScriptLine &line) { return line.number < number; });
}

size_t ConfigEditor::EndOf(std::string_view piece) const {
    const size_t end = StartOf(piece) + piece.size();
    return mText[end] == '"' ? end + 1 : end;
}

void ConfigEditor::SetRow(const ClipRange &clip) {
    const ScriptLine &line = LineOf(clip.line);
    const size_t columns = ColumnsOf(line), start = StartOf(line.words[0]);
    std::string words = WordsOfRow(clip, columns, mText[EndOf(line.words[0])] == '\t' ? "\t" : " ");
    const auto isOnLine = [&](const ClipRange &row) { return row.line == clip.line; };
    const double stated = std::find_if(mStated.clips.begin(), mStated.clips.end(), isOnLine)->rate;
    if (columns < 4 && clip.rate != stated) {
        words.insert(0, RateCommand(clip.rate) + mLineEnd);
        const size_t end = EndOf(line.comment.empty() ? line.words.back() : Game::Trim(line.comment));
        const size_t numbersEnd = EndOf(line.words[columns - 1]);
        mChanges[start] = { end, words + mText.substr(numbersEnd, end - numbersEnd) + mLineEnd + RateCommand(stated) };
    } else {
        mChanges[start] = { EndOf(line.words[columns - 1]), words };
    }
}

void ConfigEditor::SetTag(const TagMask &tag) {
    const ScriptLine &line = LineOf(tag.line);
    mChanges[StartOf(line.words.front())] = { EndOf(line.words.back()), WordsOfTag(tag) };
}

void ConfigEditor::RemoveLine(unsigned line) {
    const ScriptLine &found = LineOf(line);
    const size_t end = EndOf(found.comment.empty() ? found.words.back() : found.comment);
    const size_t next = mPlainText.find_first_not_of(" \t", end);
    mChanges[StartOf(found.words.front())] = { next != std::string::npos && mPlainText[next] == '\n' ? next + 1 : end, "" };
}

void ConfigEditor::AddTag(const TagMask &tag) {
    mAdded += WordsOfTag(tag) + mLineEnd;
}

void ConfigEditor::AddRows(const std::vector<ClipRange> &clips) {
    const size_t columns = mStated.clips.empty() ? 4 : ColumnsOf(LineOf(mStated.clips.back().line));
    if (mStated.clips.empty() && !clips.empty() && !mStated.countsFrames) {
        mAdded += "// first frame, last frame, looping frames, frames a second" + mLineEnd;
    }
    double rate = mStated.rate > 0 ? mStated.rate : kWarsowsRate;
    for (ClipRange clip : clips) {
        if (columns < 4 && std::exchange(rate, clip.rate) != clip.rate) {
            mAdded += RateCommand(rate) + mLineEnd;
        }
        clip.isCounted = mStated.countsFrames;
        mAdded += Game::Concat(WordsOfRow(clip, columns, " "), " // ", ToClipWord(clip.name), mLineEnd);
    }
}

Game::Bytes ConfigEditor::Write() const {
    std::string text;
    size_t done = 0;
    for (const auto &[start, change] : mChanges) {
        text.append(mText, done, start - done).append(change.second);
        done = change.first;
    }
    text.append(mText, done);
    if (!mAdded.empty() && !text.empty() && text.back() != '\n' && text.back() != '\r') {
        text += mLineEnd;
    }
    return Game::EncodeText(mMark + text + mAdded, mEncoding);
}

} // namespace Assimp::SKM

#endif
