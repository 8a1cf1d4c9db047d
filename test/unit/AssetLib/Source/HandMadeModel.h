/** @file A small Source model put together byte by byte, with none of the product's code. */
#pragma once

#include "Support/Conversions.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Common.h>
#include <assimp/GameFormats/Source.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

/// Bytes that grow at the end. Offsets count from the record at `owner`.
struct RawFile {
    Bytes bytes;

    template <class T, class... More>
    void Put(size_t at, T value, More... more) {
        bytes.resize(std::max(bytes.size(), at + sizeof value));
        Game::Store(&bytes[at], value);
        if constexpr (sizeof...(more) > 0) {
            Put(at + sizeof value, more...);
        }
    }

    template <class... T>
    size_t Append(T... values) {
        const size_t start = bytes.size();
        Put(start, values...);
        return start;
    }

    /// Makes the offset at owner + at lead to `size` new bytes, and returns their place.
    size_t Block(size_t owner, size_t at, size_t size);
    /// The same for a count with the offset after it.
    size_t Table(size_t owner, size_t at, int count, size_t itemSize);
    void Text(size_t owner, size_t at, const std::string &text);
};

constexpr uint8_t operator""_b(unsigned long long value) {
    return static_cast<uint8_t>(value);
}
constexpr uint16_t operator""_h(unsigned long long value) {
    return static_cast<uint16_t>(value);
}

/** Bone "base" is at (0, 0, 1), and its child "arm" 2 further along X.
 *  Vertex N is at (N, N * N, 0), with the normal -Z, the UV (N / 8, 1 / 4) and the tangent +X; odd ones follow "arm".
 *  Group "body" has one model: vertices 0 to 3, material "wood" (skin 1: "steel"), triangles 012 and 023, and 013 at LOD 1.
 *  Group "hat" has a blank model, then one of vertices 4 to 6 and material "felt", at both LODs. */
struct HandMadeModel {
    explicit HandMadeModel(int version = 48, bool hasLongHeaders = false);

    /// Returns the place of each record. They have no data yet.
    std::vector<size_t> AddAnimations(const std::vector<std::string> &names, int frames, int flags = 0);
    /// Makes what is appended next the animation's data.
    void StartData(size_t animation) { mdl.Block(animation, 56, 0); }
    /// Clips "0", "1", ... of one frame, a letter for each. "base" is as bound (Z), a quarter turned about Z (Q), or has Y or X up.
    void AddStarts(const std::string &letters);
    void AddIncludes(const std::vector<std::string> &paths);
    Files ToFiles(const std::string &stem = "game/models/thing") const;

    RawFile mdl, vvd, vtx;
    size_t bones = 0, bodyModel = 0, bodyMesh = 0, stripGroup = 0, strip = 0, indices = 0, replacements = 0;
    static constexpr size_t kVertices = 64, kTangents = kVertices + 7 * 48;

private:
    void MakeMdl(int version);
    void MakeVvd();
    void MakeVtx(size_t extra);
    void AddTriangles(size_t lod, size_t extra, const std::vector<uint16_t> &corners);
};

class HandMadeTest : public testing::Test {
protected:
    static constexpr const char *kPath = "game/models/thing.mdl";

    /// Both put the model's present bytes among the files first.
    const aiScene &Load(const std::string &path = kPath);
    std::string Error(const std::string &path = kPath);

    HandMadeModel model;
    Files files;
    TestImporter importer{ files };
};

const aiNodeAnim &ChannelOf(const aiScene &scene, std::string_view clip, std::string_view node);
testing::AssertionResult IsRotation(const aiQuaternion &found, const aiVector3D &axis, double angle, double tolerance = 1e-4);

} // namespace Assimp::GameTest
