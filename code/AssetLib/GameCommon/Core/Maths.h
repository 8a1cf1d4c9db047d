/** @file Keeps NaN and infinity out of scenes and files. */
#pragma once

#include <assimp/defs.h>

#include <cmath>
#include <string_view>

struct aiAnimation;
struct aiMesh;
struct aiNode;

namespace Assimp::Game {

/// The square of this still fits a float.
constexpr ai_real kLargestUsable = ai_real(1e15);

/// Whether none of the numbers is NaN or larger than that.
inline bool AreUsableNumbers(const ai_real *numbers, size_t count) {
    // A loop of a fixed length and without branches becomes vector instructions.
    constexpr size_t kBlock = 64;
    const auto faultOf = [](ai_real number) { return std::abs(number) <= kLargestUsable ? 0 : -1; };
    int faults = 0;
    for (; count >= kBlock; count -= kBlock, numbers += kBlock) {
        for (size_t i = 0; i < kBlock / 2; ++i) {
            faults |= faultOf(numbers[i]) | faultOf(numbers[i + kBlock / 2]);
        }
    }
    for (size_t i = 0; i < count; ++i) {
        faults |= faultOf(numbers[i]);
    }
    return faults == 0;
}

/// For an array, which may be null, of structs that hold nothing but ai_real.
template <class T>
bool IsUsable(const T *items, size_t count) {
    return items == nullptr || AreUsableNumbers(reinterpret_cast<const ai_real *>(items), count * (sizeof(T) / sizeof(ai_real)));
}

/// `what` is such as "a position of mesh".
[[noreturn]] void FailOnNumber(std::string_view file, std::string_view what, std::string_view name);

/// These fail, naming the node, mesh or clip, if one of its numbers is not usable. A node stands for its whole branch.
void RequireFinite(const aiNode &node, std::string_view file);
void RequireFinite(const aiMesh &mesh, std::string_view file);
void RequireFinite(const aiAnimation &clip, std::string_view file);

} // namespace Assimp::Game
