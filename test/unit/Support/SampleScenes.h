/** @file Small scenes of the kind that our importers give, with all that makes FBX and glTF hard. */
#pragma once

#include "AssetLib/GameCommon/Core/Family.h"
#include "Support/Figure.h"
#include "Support/MemoryFiles.h"

namespace Assimp::GameTest {

using ScenePointer = std::unique_ptr<aiScene>;

/// MakeFigure below a model node "model" of the family.
ScenePointer MakeGameFigure(const Game::Family &family, const FigureShape &shape = {});

/// Source. Two root bones, a chain along Y that stretches, an attachment, a rigid mesh on a bone, a skinned mesh in a group,
/// six weights, no weights, zero normals, a degenerate triangle, eight UV sets, and the clips "swing" (31 frames at 30 a second,
/// with sparse keys and morphs), "slow" (4 at 10), "pose" (1) and "wait" (16, at rest).
ScenePointer MakeOddRig();

/// Sims 2. No weights: rigid meshes on moving nodes, one of them the mesh's own. The clip is "run".
ScenePointer MakeMachine();

/// Qfusion. No mesh; three bones and the clip "nod".
ScenePointer MakeBareSkeleton();

/// Sims 3. No bones; meshes in a group, with vertex colours and the materials "masked", "solid", "glass" and "missing".
ScenePointer MakeProps();

/// The 2 x 2 texels of the images of MakeProps, as RGBA from the top left.
inline const Bytes kPropTexels{ 255, 0, 0, 255, 0, 255, 0, 128, 0, 0, 255, 0, 255, 255, 255, 255 };

/// A name with all that could end a string.
constexpr const char *kAwkwardName = "a \"b\"\\\nc: \xC3\xA9";

} // namespace Assimp::GameTest
