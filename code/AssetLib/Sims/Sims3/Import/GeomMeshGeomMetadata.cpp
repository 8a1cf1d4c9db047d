#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/GeomMeshGeomMetadata.h"

#include <assimp/GameFormats/Sims3.h>

#include <cmath>

namespace Assimp::Sims3 {

namespace {

Bytes WriteAnchors(const Geom &geom) {
    std::vector<uint8_t> isNamed(geom.vertexCount);
    const auto mark = [&](uint32_t vertex) {
        if (vertex < isNamed.size()) {
            isNamed[vertex] = 1;
        }
    };
    for (const UvStitch &stitch : geom.uvStitches) {
        mark(stitch.vertex);
    }
    for (const SeamStitch &stitch : geom.seamStitches) {
        mark(stitch.vertex);
    }
    for (const SlotRay &ray : geom.slotRays) {
        std::for_each(ray.vertices.begin(), ray.vertices.end(), mark);
    }
    const Column positions = geom.Find(Usage::Position), uvs = geom.Find(Usage::Uv);
    ByteWriter out;
    out.Reserve(sizeof(Anchor) * static_cast<size_t>(std::count(isNamed.begin(), isNamed.end(), 1)));
    for (uint32_t v = 0; v < isNamed.size(); ++v) {
        if (isNamed[v] != 0) {
            out.U32(v);
            out.Write(positions.At<Float3>(v));
            out.Write(uvs ? uvs.At<Float2>(v) : Float2());
        }
    }
    return out.Release();
}

} // namespace

void StoreGeom(const Geom &geom, Game::Metadata &metadata) {
    Geom hollow = geom;
    hollow.vertexCount = 0;
    hollow.vertices = hollow.indices = {};
    metadata.SetBytes(AI_METADATA_SIMS3_GEOM, WriteGeom(hollow));
    metadata.SetInteger(AI_METADATA_SIMS3_VERTEX_COUNT, static_cast<int32_t>(geom.vertexCount));
    if (const Bytes anchors = geom.IsSims4() ? WriteAnchors(geom) : Bytes(); !anchors.empty()) {
        metadata.SetBytes(AI_METADATA_SIMS3_ANCHORS, anchors);
    }
}

std::vector<Anchor> LoadAnchors(const Game::Metadata &metadata) {
    const Bytes bytes = metadata.Binary(AI_METADATA_SIMS3_ANCHORS).value_or(Bytes());
    ByteReader in(bytes, AI_METADATA_SIMS3_ANCHORS);
    std::vector<Anchor> anchors;
    while (in.Remaining() >= sizeof(Anchor)) {
        const Anchor anchor{ in.U32(), in.Read<Float3>(), in.Read<Float2>() };
        const float sum = anchor.position[0] + anchor.position[1] + anchor.position[2] + anchor.uv[0] + anchor.uv[1];
        if (std::isfinite(sum) && (anchors.empty() || anchors.back().vertex < anchor.vertex)) {
            anchors.push_back(anchor);
        }
    }
    return anchors;
}

} // namespace Assimp::Sims3

#endif
