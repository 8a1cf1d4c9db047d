/** @file Qfusion's text files: lines of words with C comments. Above all animation.cfg, which cuts the frames into clips and names tags.
 *
 *  It has no specification; the game's code and the comments in shipped files describe it. */
#pragma once

#include "AssetLib/GameCommon/Core/Encoding.h"

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace Assimp::SKM {

struct ScriptLine {
    /// At least one.
    std::vector<std::string_view> words;
    std::string_view comment;
    unsigned number;
};

/// Each of `symbols` is a word by itself.
std::vector<ScriptLine> SplitScript(std::string_view text, std::string_view symbols = {});

constexpr const char *kAnimationConfigName = "animation.cfg";

/// The frames a second where nothing states them.
constexpr double kWarsowsRate = 24;

struct ClipRange {
    std::string name;
    /// Both included.
    uint64_t first = 0, last = 0;
    /// How many frames playback steps back at the end.
    uint64_t looping = 0;
    /// 0 if nothing states it.
    double rate = 0;
    /// The line of its row, from 1; 0 if it has none.
    unsigned line = 0;
    /// Whether the row's second number is the count of frames, not the last one.
    bool isCounted = false;

    uint64_t FrameCount() const { return last - first + 1; }
};

/// A point of a bone.
struct TagMask {
    std::string bone, tag;
    Game::Float3 offset{};
    /// Pitch, yaw and roll, in degrees.
    Game::Float3 angles{};
    unsigned line = 0;
};

struct AnimationConfig {
    std::vector<ClipRange> clips;
    std::vector<TagMask> tags;
    /// What the commands of the file have set by its end: the rate, and the way to read a row's second number.
    double rate = 0;
    bool countsFrames = false;
};

/// Ranges are not yet checked against a pose file.
AnimationConfig ReadAnimationConfig(std::string_view text, std::string_view fileName, Game::Report &report);

/// Writes an animation.cfg as changes to an existing one, which may be empty. All other bytes stay.
class ConfigEditor {
public:
    /// `usual` serves for a file that is all ASCII so far.
    explicit ConfigEditor(Game::ByteView bytes, Game::TextEncoding usual = Game::TextEncoding::Utf8);
    ConfigEditor(const ConfigEditor &) = delete;
    ConfigEditor &operator=(const ConfigEditor &) = delete;

    /// What the file says before any change.
    const AnimationConfig &Stated() const { return mStated; }

    // Each line of the file takes at most one of these.
    void SetRow(const ClipRange &clip);
    void SetTag(const TagMask &tag);
    void RemoveLine(unsigned line);

    void AddTag(const TagMask &tag);
    void AddRows(const std::vector<ClipRange> &clips);

    Game::Bytes Write() const;

private:
    const ScriptLine &LineOf(unsigned number) const;
    size_t StartOf(std::string_view piece) const { return static_cast<size_t>(piece.data() - mPlainText.data()); }
    size_t EndOf(std::string_view piece) const;

    Game::TextEncoding mEncoding;
    /// The byte-order mark, the rest as UTF-8, and the same with \n for each lone \r.
    std::string mMark, mText, mPlainText;
    std::string mLineEnd = "\n";
    std::vector<ScriptLine> mLines;
    AnimationConfig mStated;
    /// By the start of the text to replace: its end, and the new text.
    std::map<size_t, std::pair<size_t, std::string>> mChanges;
    std::string mAdded;
};

} // namespace Assimp::SKM
