/** @file What the mesh file and the pose file have in common. */
#pragma once

#include "AssetLib/GameCommon/Core/BytesByteReader.h"
#include "AssetLib/GameCommon/Core/BytesByteWriter.h"

namespace Assimp::SKM {

/// Both files start so: "SKM1", then the type 2.
constexpr std::string_view kSignature{ "SKM1\2\0\0\0", 8 };
constexpr size_t kNameSize = 64;
constexpr size_t kMeshHeaderSize = 24, kPoseHeaderSize = 28;

/// Reads the signature, the size field and the bone count, and returns the last.
uint32_t ReadHeaderStart(Game::ByteReader &reader);
void WriteHeaderStart(Game::ByteWriter &writer, size_t fileSize, size_t bones);

/// Tells the two apart: each has its first table right after its header. Only an odd file needs its extension.
bool IsPoseFile(Game::ByteView start, std::string_view path);

} // namespace Assimp::SKM
