#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/VvdFile.h"

#include <numeric>

namespace Assimp::Source {

VvdFile::VvdFile(const Game::ByteReader &file, Game::Budget &budget) :
        mName(file.FileName()) {
    RecordReader reader(file, budget, VvdHeader::kSize);
    if (!Game::ByteReader(file).Take(kVvdMagic.size()).Has(kVvdMagic)) {
        file.Fail("this is not a VVD file: it does not start with ", kVvdMagic);
    }
    VvdHeader header;
    header.Fields(reader);
    if (header.version != VvdHeader::kVersion) {
        file.Fail("this VVD file has version ", header.version, ", not ", VvdHeader::kVersion);
    }
    const size_t stored = header.lodVertices[0];
    mChecksum = header.checksum;
    mVertices = file.At(header.vertexOffset, "vertices").Take(stored, kVertexSize, "vertices");
    if (header.tangentOffset != 0) {
        mTangents = file.At(header.tangentOffset, "tangents").Take(stored, kTangentSize, "tangents");
    }
    for (const Fixup &fixup : header.fixups) {
        if (uint64_t(fixup.first) + fixup.count > stored) {
            file.Fail("a fixup takes ", fixup.count, " vertices from number ", fixup.first, ", but there are ", stored);
        }
        budget.Spend(file.FileName(), fixup.count, 4 * sizeof(uint32_t), "vertices");
        mOrder.resize(mOrder.size() + fixup.count);
        std::iota(mOrder.end() - fixup.count, mOrder.end(), fixup.first);
    }
    mCount = header.fixups.empty() ? stored : mOrder.size();
}

VertexRange VvdFile::Range(uint64_t first, uint32_t count) const {
    if (first + count > mCount) {
        Game::Fail(mName, "a mesh has ", count, " vertices from number ", first, ", but this file has ", mCount);
    }
    return { mName, mVertices.data, mTangents.data, mOrder.empty() ? nullptr : mOrder.data(), static_cast<size_t>(first) };
}

} // namespace Assimp::Source

#endif
