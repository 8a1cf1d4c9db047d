/** @file The one place that keeps NaN and infinity out of scenes and files. */
#pragma once

#include <assimp/defs.h>

#include <string_view>

struct aiAnimation;
struct aiScene;

namespace Assimp::Game {

/// The square of this still fits a float.
constexpr ai_real kLargestUsable = ai_real(1e15);

/// Whether none of the numbers is NaN or larger than that.
bool AreUsableNumbers(const ai_real *numbers, size_t count);

/// For an array, which may be null, of structs that hold nothing but ai_real.
template <class T>
bool IsUsable(const T *items, size_t count) {
    return items == nullptr || AreUsableNumbers(reinterpret_cast<const ai_real *>(items), count * (sizeof(T) / sizeof(ai_real)));
}

/// Fails, naming the mesh, node or clip, if one of its numbers is not finite or too large to compute with.
void RequireFiniteAtRest(const aiScene &scene, std::string_view file);
void RequireFinite(const aiAnimation &clip, std::string_view file);

} // namespace Assimp::Game
