/** @file Reads written SKM files as the engines do, with none of the product's code, and checks what they rely on. */
#pragma once

#include "AssetLib/SKM/SKMFixture.h"

#include <array>
#include <string>
#include <vector>

namespace Assimp::GameTest {

using CheckedPoint = std::array<double, 3>;

struct CheckedMesh {
    std::string shader, name;
    SkmVertices vertices;
    std::vector<std::array<float, 2>> uvs;
    std::vector<uint32_t> indices, references;
};

struct CheckedBone {
    std::string name;
    int32_t parent;
    uint32_t flags;
};

struct CheckedFrame {
    std::string name;
    /// By bone: a quaternion x, y, z, w, then a translation.
    std::vector<std::array<float, 7>> poses;
};

struct CheckedSkm {
    /// Throws unless every byte of both files is in exactly one record, and every count and index is in range.
    CheckedSkm(const Bytes &meshFile, const Bytes &poseFile);

    /// What is not as a writer should make it, though the compiler's own files need not keep to all of it.
    std::vector<std::string> Faults() const;

    /// Where the format's own formula puts a vertex in a frame, divided by the sum of its weights.
    CheckedPoint Position(size_t mesh, size_t vertex, size_t frame) const;

    std::vector<std::string> FrameNames() const;

    std::vector<CheckedMesh> meshes;
    std::vector<CheckedBone> bones;
    std::vector<CheckedFrame> frames;
};

} // namespace Assimp::GameTest
