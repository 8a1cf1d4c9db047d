/** @file Compresses PNG with Intel's ISA-L where the build has it, in a fifth of zlib's time. */
#pragma once

#include "AssetLib/GameCommon/Image/Png.h"

#include <functional>

namespace Assimp::Plugin {

/// A Game::Deflater. Without ISA-L it uses zlib.
void DeflateQuickly(const Game::NextPiece &next, const std::function<void(Game::ByteView)> &emit);

} // namespace Assimp::Plugin
