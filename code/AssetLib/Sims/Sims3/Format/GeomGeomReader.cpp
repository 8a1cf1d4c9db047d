#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/Geom.h"

namespace Assimp::Sims3 {

namespace {

constexpr size_t kMostElements = 64;

Element ReadElement(ByteReader &in) {
    const Element element{ static_cast<Usage>(in.U32()), in.U32(), in.U8() };
    const size_t usual = UsualElement(element.usage, kSims3Version).size;
    if (usual != 0 && element.size != usual && element.size != UsualElement(element.usage, kFirstSims4Version).size) {
        in.Fail("vertex element ", static_cast<uint32_t>(element.usage), " has ", element.size, " bytes, not ", usual);
    }
    return element;
}

/// All that comes before the vertices.
Geom ReadGeomStart(ByteReader &in) {
    Geom geom;
    geom.rcol = ReadRcol(in, "GEOM");
    geom.version = in.U32();
    if (!IsKnownVersion(geom.version)) {
        in.Fail("GEOM version ", geom.version, " is not supported; 5 and 12 to 15 are");
    }
    in.Skip(2 * sizeof(uint32_t)); // the offset and size of the key list
    geom.shader = in.U32();
    geom.material = in.Take(geom.shader != 0 ? in.U32() : 0, 1, "bytes of material");
    geom.mergeGroup = in.U32();
    geom.sortOrder = in.U32();
    geom.vertexCount = in.U32();
    const uint32_t elements = in.U32();
    if (elements > kMostElements) {
        in.Fail("a vertex has ", elements, " elements; the limit is ", kMostElements);
    }
    geom.elements.resize(elements);
    std::generate(geom.elements.begin(), geom.elements.end(), [&] { return ReadElement(in); });
    if (geom.Count(Usage::Position) == 0) {
        in.Fail("the vertices have no positions");
    }
    return geom;
}

void ReadGeomIndices(ByteReader &in, Geom &geom) {
    if (const uint32_t lists = in.U32(); lists != 1) {
        in.Fail("it has ", lists, " index lists; only 1 is supported");
    }
    geom.indexSize = in.U8();
    if (geom.indexSize != sizeof(uint16_t) && geom.indexSize != sizeof(uint32_t)) {
        in.Fail("an index has ", geom.indexSize, " bytes, not 2 or 4");
    }
    geom.indices = in.Take(in.U32(), geom.indexSize, "indices");
}

void ReadShapeLists(ByteReader &in, Geom &geom) {
    constexpr size_t kUvStitchSize = 8, kSeamStitchSize = 6, kRayStartSize = 10;
    geom.uvStitches.resize(in.Count(kUvStitchSize, "UV stitches"));
    for (UvStitch &stitch : geom.uvStitches) {
        stitch = { in.U32(), in.Array<Float2>(in.U32(), "stitched UVs") };
    }
    geom.seamStitches.resize(geom.version >= kFirstVersionWithSeams ? in.Count(kSeamStitchSize, "seam stitches") : 0);
    for (SeamStitch &stitch : geom.seamStitches) {
        stitch = { in.U32(), in.U16() };
    }
    const size_t raySize = geom.version >= kFirstVersionWithRayHashes ? 66 : 63;
    geom.slotRays.resize(in.Count(raySize, "slot rays"));
    for (SlotRay &ray : geom.slotRays) {
        ray = { in.U32(), in.Read<std::array<uint16_t, 3>>(), in.Take(raySize - kRayStartSize) };
    }
}

} // namespace

bool StartsAsMorph(ByteView start) {
    try {
        ByteReader in(start, "");
        return ReadGeomStart(in).IsMorph();
    } catch (const DeadlyImportError &) {
        return false;
    }
}

Geom ReadGeom(ByteReader in) {
    Geom geom = ReadGeomStart(in);
    geom.vertices = in.Take(geom.vertexCount, geom.Stride(), "vertices");
    ReadGeomIndices(in, geom);
    if (geom.IsSims4()) {
        ReadShapeLists(in, geom);
    } else {
        geom.skinController = in.U32();
    }
    geom.bones.resize(in.Count(sizeof(uint32_t), "bones"));
    std::generate(geom.bones.begin(), geom.bones.end(), [&] { return in.U32(); });
    geom.states.resize(geom.version >= kFirstVersionWithStates ? in.Count(sizeof(GeometryState), "geometry states") : 0);
    for (GeometryState &state : geom.states) {
        state = { in.U32(), in.U32(), in.U32(), in.U32(), in.U32() };
    }
    geom.keys = ReadKeyList(in);
    return geom;
}

} // namespace Assimp::Sims3

#endif
