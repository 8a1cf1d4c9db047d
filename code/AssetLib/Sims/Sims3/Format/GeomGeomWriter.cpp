#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/Geom.h"

namespace Assimp::Sims3 {

namespace {

void WriteShapeLists(ByteWriter &out, const Geom &geom) {
    out.U32(geom.uvStitches.size());
    for (const UvStitch &stitch : geom.uvStitches) {
        out.U32(stitch.vertex);
        out.U32(stitch.uvs.size());
        out.Append(stitch.uvs.View());
    }
    if (geom.version >= kFirstVersionWithSeams) {
        out.U32(geom.seamStitches.size());
        for (const SeamStitch &stitch : geom.seamStitches) {
            out.U32(stitch.vertex);
            out.U16(stitch.place);
        }
    }
    out.U32(geom.slotRays.size());
    for (const SlotRay &ray : geom.slotRays) {
        out.U32(ray.bone);
        out.Write(ray.vertices);
        out.Append(ray.rest);
    }
}

void WriteGeomMesh(ByteWriter &out, const Geom &geom) {
    out.U32(geom.vertexCount);
    out.U32(geom.elements.size());
    for (const Element &element : geom.elements) {
        out.U32(static_cast<uint32_t>(element.usage));
        out.U32(element.storage);
        out.U8(element.size);
    }
    out.Append(geom.vertices);
    out.U32(1); // index lists
    out.U8(geom.indexSize);
    out.U32(geom.indices.size / geom.indexSize);
    out.Append(geom.indices);
}

void WriteGeomKeys(ByteWriter &out, const Geom &geom, size_t offsetAt) {
    const size_t start = out.Position();
    out.U32(geom.keys.size());
    for (const ResourceKey &key : geom.keys) {
        out.U32(key.type);
        out.U32(key.group);
        out.U64(key.instance);
    }
    const size_t sizeAt = offsetAt + sizeof(uint32_t);
    out.Patch(offsetAt, static_cast<uint32_t>(start - sizeAt));
    out.Patch(sizeAt, static_cast<uint32_t>(out.Position() - start));
}

} // namespace

Bytes WriteGeom(const Geom &geom) {
    constexpr size_t kUsualRest = 2048;
    ByteWriter out;
    out.Reserve(geom.vertices.size + geom.indices.size + kUsualRest);
    StartRcol(out, geom.rcol, "GEOM");
    out.U32(geom.version);
    const size_t keyOffsetAt = out.Position();
    out.Zeros(2 * sizeof(uint32_t));
    out.U32(geom.shader);
    if (geom.shader != 0) {
        out.U32(geom.material.size);
        out.Append(geom.material);
    }
    out.U32(geom.mergeGroup);
    out.U32(geom.sortOrder);
    WriteGeomMesh(out, geom);
    if (geom.IsSims4()) {
        WriteShapeLists(out, geom);
    } else {
        out.U32(geom.skinController);
    }
    out.U32(geom.bones.size());
    for (const uint32_t bone : geom.bones) {
        out.U32(bone);
    }
    if (geom.version >= kFirstVersionWithStates) {
        out.U32(geom.states.size());
        for (const GeometryState &state : geom.states) {
            out.Write(std::array{ state.name, state.firstIndex, state.lowestVertex, state.vertexCount, state.triangleCount });
        }
    }
    WriteGeomKeys(out, geom, keyOffsetAt);
    FinishRcol(out);
    return out.Release();
}

} // namespace Assimp::Sims3

#endif
