/** @file Rotations as the Euler angles that FBX has for them. */
#pragma once

#include "Writers/Common/Tracks.h"

namespace Assimp::Fbx {

/// About X, then Y, then Z.
aiVector3D ToDegrees(const aiQuaternion &rotation);

/// Angles do not blend as quaternions do, so a rotation track gets keys in the frames that it skips.
void FillGaps(Game::ExportContext &context, Interchange::Track &rotations, double framesPerSecond);

/// Turns each quaternion into the three angles that lie nearest to those of the key before.
void ConvertToDegrees(Interchange::Track &rotations);

} // namespace Assimp::Fbx
