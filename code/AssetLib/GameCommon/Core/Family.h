/** @file How a game's axes and units stand to a scene. */
#pragma once

#include <assimp/types.h>

#include <array>

namespace Assimp::Game {

/// The rotation from a file's axes to the scene's, by rows.
using Axes = std::array<int, 9>;

constexpr Axes kYUpFacingZ{ 1, 0, 0, 0, 1, 0, 0, 0, 1 };
constexpr Axes kZUpFacingX{ 0, 1, 0, 0, 0, 1, 1, 0, 0 };
constexpr Axes kZUpFacingY{ -1, 0, 0, 0, 0, 1, 0, 1, 0 };

constexpr float kMetresPerInch = 0.0254F;

enum class Winding {
    CounterClockwise,
    Clockwise
};

enum class VertexColors {
    Tint,
    /// They steer the game's shaders, and are not meant to be seen.
    AreData
};

struct Family {
    /// The value of AI_METADATA_GAME_FAMILY.
    const char *name;
    Axes axes;
    Winding winding;
    float metresPerUnit;
    VertexColors colors = VertexColors::Tint;

    aiMatrix4x4 ToScene() const {
        aiMatrix4x4 rotation;
        for (unsigned i = 0; i < axes.size(); ++i) {
            rotation[i / 3][i % 3] = static_cast<ai_real>(axes[i]);
        }
        return rotation;
    }
};

} // namespace Assimp::Game
