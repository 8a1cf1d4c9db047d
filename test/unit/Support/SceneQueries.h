/** @file Reads a scene as an engine would, with none of the product's code. */
#pragma once

#include <assimp/scene.h>
#include <gtest/gtest.h>

#include <array>
#include <map>
#include <string>
#include <vector>

namespace Assimp::GameTest {

// Each of these throws if the name is missing.
const aiNode &NodeNamed(const aiScene &scene, std::string_view name);
const aiMesh &MeshNamed(const aiScene &scene, std::string_view name);
const aiAnimation &ClipNamed(const aiScene &scene, std::string_view name);
const aiAnimMesh &MorphNamed(const aiMesh &mesh, std::string_view name);

std::vector<std::string> MeshNames(const aiScene &scene);
std::vector<std::string> ClipNames(const aiScene &scene);
std::vector<std::string> MorphNames(const aiMesh &mesh);

/// By bone name.
std::map<std::string, float> WeightsOf(const aiMesh &mesh, unsigned vertex);

/// The rest pose, or one moment of a clip.
struct Moment {
    const aiAnimation *clip = nullptr;
    double tick = 0;
};

/// In the scene's axes.
aiMatrix4x4 WorldOf(const aiNode &node, const Moment &moment = {});

using Triangle = std::array<aiVector3D, 3>;

/// All triangles, polygons as fans, skinned and in the scene's axes. `morph` is applied in full to the meshes that have it.
std::vector<Triangle> PosedTriangles(const aiScene &scene, const Moment &moment = {}, const std::string &morph = "");

testing::AssertionResult IsNear(const aiVector3D &found, const aiVector3D &expected, double tolerance = 1e-5);
testing::AssertionResult IsNear(const aiMatrix4x4 &found, const aiMatrix4x4 &expected, double tolerance = 1e-5);

/// The same triangles with the same winding, in any order.
testing::AssertionResult AreSameTriangles(const std::vector<Triangle> &found, const std::vector<Triangle> &expected, double tolerance);

} // namespace Assimp::GameTest
