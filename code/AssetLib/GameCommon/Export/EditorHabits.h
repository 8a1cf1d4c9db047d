/** @file What editors, and Assimp's importers for their files, do to a model that nobody asked for. The editor that was
 *  measured is Blender. No other file of code/AssetLib names one. */
#pragma once

#include <assimp/defs.h>

#include <cstddef>
#include <string_view>

struct aiAnimation;
struct aiAnimMesh;

namespace Assimp::Game {

struct ExportContext;
struct SceneTree;

// Names

/// Blender cuts a name to so many bytes, and makes it unique with a suffix such as .001.
constexpr size_t kEditorsLongestName = 63, kEditorsSuffixSize = 4;

/// Less the names of the object and the layer, which Blender adds.
std::string_view PlainClipName(const SceneTree &tree, const aiAnimation &clip);

/// From 5.4 Assimp calls an FBX shape CHANNEL.SHAPE, and Blender gives both one name.
std::string_view PlainMorphName(const SceneTree &tree, const aiAnimMesh &morph);

// Rounding

/// Blender stores a normal for each corner in 32 bits, so those of one vertex differ a little.
constexpr ai_real kSquareNormalGapOfCorners = ai_real(1e-4);

/// About 3 degrees: Blender keeps a normal only so well where triangles are thin.
constexpr ai_real kSquareNormalGapOfTrip = ai_real(3e-3);

/// Blender's FBX files leave out the smallest deltas, so a morph may be off by so many times the rounding of a position.
constexpr ai_real kMorphRoundingFactor = 4;

/// Blender's glTF files recompute all normals of a shape, so that those of vertices at rest seem to change too.
bool RecomputesMorphNormals(const SceneTree &tree);

// Skeletons

/// A node by which Assimp holds one factor of an FBX transform, such as its pre-rotation.
bool IsFbxPivot(std::string_view name);

/// The bone to which Blender's glTF exporter gives the vertices that have none.
bool IsPlaceholderBone(const SceneTree &tree, std::string_view name);

/// The bone by which Blender's FBX exporter marks the length of a last one.
bool IsEndBone(const SceneTree &tree, int node);

/// For a skeleton that has no template to turn it back.
void WarnOfTurnedBones(ExportContext &context);

// Clips

/// Blender resamples clips at its scene's rate, and this is the default.
constexpr double kEditorsUsualRate = 24;

/// Blender's actions start at frame 1, and its glTF files keep that time.
bool StartsClipsLate(const SceneTree &tree);

} // namespace Assimp::Game
