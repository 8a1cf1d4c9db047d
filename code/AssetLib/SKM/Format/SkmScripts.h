/** @file Qfusion's text files: lines of words with C comments. Above all animation.cfg, which cuts the frames into clips and names tags.
 *
 *  It has no specification; the game's code and the comments in shipped files describe it. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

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

struct ClipRange {
    std::string name;
    /// Both included.
    uint64_t first = 0, last = 0;
    /// How many frames playback steps back at the end.
    uint64_t looping = 0;
    /// 0 if nothing states it.
    double rate = 0;

    uint64_t FrameCount() const { return last - first + 1; }
};

/// A point of a bone.
struct TagMask {
    std::string bone, tag;
    Game::Float3 offset{};
    /// Pitch, yaw and roll, in degrees.
    Game::Float3 angles{};
};

struct AnimationConfig {
    std::vector<ClipRange> clips;
    std::vector<TagMask> tags;
};

/// Ranges are not yet checked against a pose file.
AnimationConfig ReadAnimationConfig(std::string_view text, std::string_view fileName, Game::Report &report);

/// Rates and angles must be what the format holds: whole and finite.
std::string WriteAnimationConfig(const AnimationConfig &config);

/// A clip's name as one word, which is all that a row's comment can give back.
std::string ToClipWord(std::string_view name);

} // namespace Assimp::SKM
