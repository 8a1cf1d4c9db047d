/** @file Bounds on what a small file can multiply. */
#pragma once

#include <cstdint>
#include <string_view>

namespace Assimp::Game {

struct Limit {
    const char *unit;
    uint64_t amount;
};

namespace Limits {
constexpr Limit kMemory{ "MiB of memory", 768 };
constexpr Limit kNodes{ "nodes", 16384 };
constexpr Limit kNesting{ "levels of nesting", 256 };
constexpr Limit kMorphs{ "morphs", 4096 };
constexpr Limit kClips{ "clips", 16384 };
constexpr Limit kIncludes{ "included files", 256 };
constexpr Limit kLookUps{ "look-ups of files", 200000 };
constexpr Limit kImageSide{ "pixels on an image's side", 8192 };
constexpr Limit kTextFile{ "bytes in a text file", 4 << 20 };
} // namespace Limits

/// The limits of one import or export, and the memory that it has asked for so far.
class Budget {
public:
    explicit Budget(double scale = 1) :
            mScale(scale) {}

    /// Fails, naming the limit, if `count` is beyond it.
    void Check(std::string_view file, uint64_t count, const Limit &limit) const;

    /// Charges memory before it is allocated. Nothing is refunded, so the total bounds the time as well.
    void Spend(std::string_view file, uint64_t count, uint64_t itemSize, const char *what);

private:
    double mScale;
    double mSpent = 0;
};

} // namespace Assimp::Game
