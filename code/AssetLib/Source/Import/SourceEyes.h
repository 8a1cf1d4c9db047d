/** @file Eyes. The game projects an iris onto the eye's mesh, along the line of sight. Other programs cannot, so the iris of an
 *  eye that looks straight ahead is drawn into an image for the mesh's own UVs, which stay as they are. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/Source/Format/GameTables.h"
#include "AssetLib/Source/Format/Vmt.h"
#include "AssetLib/Source/Format/VvdFile.h"

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace Assimp::Source {

/// Whether the shader is Eyes or EyeRefract, and has an iris.
bool IsEyeVmt(const Vmt &vmt);

struct EyeMesh {
    const Eyeball &eyeball;
    /// That of the eyeball's bone.
    const Matrix3x4 &poseToBone;
    VertexRange vertices;
    uint32_t vertexCount;
    /// Three for each triangle.
    const std::vector<uint16_t> &corners;
};

struct DrawnEye {
    /// Nothing if the mesh's UVs or the eyeball's numbers are of no use.
    std::optional<Game::Pixels> image;
    /// False if parts of the iris share their UVs with others.
    bool isWhole = false;
};

/// The images are RGBA8. `white` is the $basetexture round the iris, or null. `file` is for errors.
DrawnEye DrawEye(const EyeMesh &mesh, const Vmt &vmt, const Game::Pixels &iris, const Game::Pixels *white, Game::Budget &budget,
        std::string_view file);

} // namespace Assimp::Source
