/** @file What editors, and Assimp's importers for their files, do to a model that nobody asked for. The editor that was
 *  measured is Blender. No other file of code/AssetLib names one. */
#pragma once

#include <assimp/types.h>

#include <cstddef>
#include <string_view>

struct aiAnimation;
struct aiAnimMesh;
struct aiMesh;

namespace Assimp::Game {

struct ExportContext;
struct Model;
struct SceneTree;

// Names

/// Blender cuts a name to so many bytes, and makes it unique with a suffix such as .001.
constexpr size_t kEditorsLongestName = 63, kEditorsSuffixSize = 4;

/// The name that the clip had in the editor. Blender's FBX exporter puts the object's name before it.
std::string_view ActionName(const SceneTree &tree, const aiAnimation &clip);

/// Less the names of the object and the layer, which Blender's importers add. `formerObject` is what the object may have been
/// called then, if it was renamed since.
std::string_view PlainClipName(const SceneTree &tree, const aiAnimation &clip, std::string_view formerObject);

/// Blender's FBX exporter writes an action once as itself, and once more for each strip that plays it.
bool MayRepeatAnAction(const SceneTree &tree, const aiAnimation &clip);

/// From 5.4 Assimp calls an FBX shape CHANNEL.SHAPE, and Blender gives both one name.
std::string_view PlainMorphName(const SceneTree &tree, const aiAnimMesh &morph);

// Rounding

/// Blender stores a normal for each corner in 32 bits, so those of one vertex differ a little.
constexpr ai_real kSquareNormalGapOfCorners = ai_real(1e-4);

/// About 3 degrees: Blender keeps a normal only so well where triangles are thin.
constexpr ai_real kSquareNormalGapOfTrip = ai_real(3e-3);

/// Blender leaves weights of up to 1e-4 out of glTF files, and scales the others.
constexpr float kWeightGapOfTrip = 4e-4F;

/// Blender holds colours as sRGB bytes, so a linear one comes back off by up to half the widest step.
constexpr ai_real kColorGapOfTrip = ai_real(1.3 / 255);

/// Blender takes the colours of FBX for sRGB and those of glTF for linear, and converts from one to the other.
bool ConvertsColors(const SceneTree &tree);

/// Blender holds a bone by its head, tail and roll: its place is exact to this share of the model's size, its axes to this angle.
constexpr ai_real kBoneRoundingShare = ai_real(2e-4), kBoneRoundingAngle = ai_real(0.01);

/// Blender's FBX files leave out the smallest deltas, so a morph may be off by so many times the rounding of a position.
constexpr ai_real kMorphRoundingFactor = 4;

/// Blender's glTF files recompute all normals of a shape, so that those of vertices at rest seem to change too.
bool RecomputesMorphNormals(const SceneTree &tree);

// Assimp's FBX importer

/// From 5.4 the root node turns the file's axes; before, that is left to us.
bool HasFbxAxesApplied(const SceneTree &tree);

/// What the offset matrices of a node's mesh must be multiplied by. Assimp 5.4 makes them with the transform of the node's
/// parent in place of the node's own.
aiMatrix4x4 OffsetCorrection(const SceneTree &tree, int meshNode, const aiMesh &mesh);

/// A node by which Assimp holds one factor of an FBX transform, such as its pre-rotation.
bool IsFbxPivot(std::string_view name);

/// Before 6.0, Assimp may key a node's whole transform and keep its pivots too. Those must then be passed over.
bool IsPivotOf(std::string_view pivot, std::string_view node);

/// Such keys hold the post-rotation where they should hold its inverse, as this pivot does.
bool IsPostRotationPivot(std::string_view name);

// Skeletons

/// Blender's glTF importer swaps the axes of each bone to point it at its children. This is the swap nearest to `turn`.
aiQuaternion NearestSwapOfAxes(const aiQuaternion &turn);

/// Whether this is the quarter turn about X that Blender gives each object that comes in as FBX and leaves as glTF, or the reverse.
bool IsTurnOfUpAxis(const aiQuaternion &turn);

/// Blender 3.4 writes an object that hangs on a posed bone to a wrong place in glTF, often far away. Returns whether any was mended.
bool MendObjectsOnBones(SceneTree &tree, const Model *original);

/// An FBX file has bones as they were posed. Only a skin tells how they stand at rest.
bool MayBePosed(const SceneTree &tree, int node);

/// The bone to which Blender's glTF exporter gives the vertices that have none.
bool IsPlaceholderBone(const SceneTree &tree, std::string_view name);

/// The bone by which Blender's FBX exporter marks the length of a last one.
bool IsEndBone(const SceneTree &tree, int node);

/// The shape by which Blender 4's glTF importer draws bones. Its FBX exporter writes that as a mesh, though it is hidden.
bool IsShapeOfBones(const SceneTree &tree, int node, const aiMesh &mesh);

/// Tells of what only a template could put right.
void WarnOfHabitsWithoutTemplate(ExportContext &context, const Model &model);

// Clips

/// Blender resamples clips at its scene's rate, and this is the default.
constexpr double kEditorsUsualRate = 24;

/// How far a key may be off without anyone having edited it: in radians, and as a share of its own translation.
struct KeyRounding {
    ai_real angle, share;
};

/// Blender's FBX exporter leaves out each key whose numbers are within 0.2% of the last one's, and an angle may be a whole turn.
KeyRounding KeyRoundingOf(const SceneTree &tree);

/// Blender's actions start at frame 1, and its glTF files keep that time.
bool StartsClipsLate(const SceneTree &tree);

} // namespace Assimp::Game
