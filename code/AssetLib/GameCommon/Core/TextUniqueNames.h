/** @file Makes names unique with the suffixes .2, .3, ... */
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

namespace Assimp::Game {

class UniqueNames {
public:
    enum class Case {
        Matters,
        Ignored
    };

    explicit UniqueNames(Case letterCase = Case::Matters, size_t longest = 1000) :
            mCase(letterCase), mLongest(longest) {}

    /// The wanted name as valid UTF-8, cut to fit, with the first suffix that makes it new.
    std::string Take(std::string_view wanted);

private:
    std::string KeyOf(std::string_view name) const;

    Case mCase;
    size_t mLongest;
    /// For each name given out, the last suffix tried on it.
    std::unordered_map<std::string, unsigned> mLastSuffix;
};

/// Take one for every clip, in order, so that names do not depend on which clips are chosen.
class ClipNames {
public:
    std::string Take(std::string_view wanted) { return mNames.Take(wanted.empty() ? "anim" : wanted); }

private:
    UniqueNames mNames;
};

} // namespace Assimp::Game
