#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Format/SkmFilesSKMHeader.h"

#include "AssetLib/GameCommon/Core/FilesPaths.h"

namespace Assimp::SKM {

uint32_t ReadHeaderStart(Game::ByteReader &reader) {
    const Game::ByteView start = Game::ByteReader(reader).Take(reader.Remaining());
    if (start.Has("\xFF\xFE\xFF\x0E")) {
        reader.Fail("this is a SketchUp document, not a Qfusion model");
    }
    if (!start.Has(kSignature)) {
        reader.Fail("this is not a Qfusion model: it does not start with SKM1 and the type 2");
    }
    reader.Skip(kSignature.size());
    // The engines do not mind a wrong size either.
    reader.Skip(sizeof(uint32_t));
    const uint32_t bones = reader.U32();
    if (bones == 0) {
        reader.Fail("the model has no bones");
    }
    return bones;
}

void WriteHeaderStart(Game::ByteWriter &writer, size_t fileSize, size_t bones) {
    writer.Reserve(fileSize);
    writer.Append(kSignature);
    writer.U32(fileSize);
    writer.U32(bones);
}

bool IsPoseFile(Game::ByteView start, std::string_view path) {
    constexpr size_t kFirstTableField = 20;
    const uint32_t firstTable = start.size >= kMeshHeaderSize ? Game::Load<uint32_t>(start.data + kFirstTableField) : 0;
    return firstTable == kPoseHeaderSize || (firstTable != kMeshHeaderSize && Game::ExtensionOf(path) == "skp");
}

} // namespace Assimp::SKM

#endif
