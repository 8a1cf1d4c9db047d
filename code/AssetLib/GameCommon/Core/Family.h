/** @file How each game's axes and units stand to a scene. */
#pragma once

#include <assimp/types.h>

#include <array>

namespace Assimp::Game {

struct Family {
    /// The value of AI_METADATA_GAME_FAMILY.
    const char *name;
    /// The rotation from the file's axes to the scene's, by rows.
    std::array<int, 9> axes;
    bool clockwise;
    float metresPerUnit;

    aiMatrix4x4 ToScene() const {
        aiMatrix4x4 rotation;
        for (unsigned i = 0; i < axes.size(); ++i) {
            rotation[i / 3][i % 3] = static_cast<ai_real>(axes[i]);
        }
        return rotation;
    }
};

inline constexpr Family kSims2{ "sims2", { -1, 0, 0, 0, 0, 1, 0, 1, 0 }, false, 1 };
inline constexpr Family kSims3{ "sims3", { 1, 0, 0, 0, 1, 0, 0, 0, 1 }, false, 1 };
inline constexpr Family kSource{ "source", { 0, 1, 0, 0, 0, 1, 1, 0, 0 }, true, 0.0254F };
inline constexpr Family kQfusion{ "skm", { 0, 1, 0, 0, 0, 1, 1, 0, 0 }, true, 0.0254F };

} // namespace Assimp::Game
