/** @file GEOMs and rigs made and read field by field, with none of the product's codecs. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/Sims/Dbpf/PackageIndex.h"
#include "Support/MemoryFiles.h"

#include <gmock/gmock.h>

namespace Assimp::GameTest::Ts3 {

using Game::ByteWriter;
using Game::Float2;
using Game::Float3;
using Game::Float4;
using Sims::ResourceKey;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr uint32_t kRoot = 0x57884BB9, kOddBone = 0x12345678, kSkin = 0x548394B9, kHair = 0x84FD7152;
constexpr uint32_t kImage = 0x00B2D882, kController = 0x00AE6C67;

uint32_t Fnv32(std::string_view name);

struct Vertex {
    Float3 position{}, normal{ 0, 0, 1 }, tangent{ 1, 0, 0 };
    std::array<Float2, 3> uvs{};
    std::array<uint8_t, 4> bones{};
    /// In The Sims 4, bytes divided by 255.
    Float4 weights{ 1, 0, 0, 0 };
    std::array<uint32_t, 2> colors{};
    uint32_t id = 0;
    /// Of the element 99, which no game has.
    std::array<uint8_t, 3> unknown{};
};

struct PlainGeom {
    uint32_t version = 5, shader = 0;
    Bytes material;
    uint32_t mergeGroup = 0, sortOrder = 0, skinController = 0;
    /// The usage of each element.
    std::vector<uint32_t> order{ 1, 2, 3, 4, 5, 10, 6 };
    std::vector<Vertex> vertices;
    uint8_t indexSize = 2;
    std::vector<uint32_t> indices, bones;
    std::vector<std::pair<uint32_t, Float2>> uvStitches;
    std::vector<std::pair<uint32_t, uint16_t>> seams;
    std::vector<std::array<uint16_t, 3>> rays;
    std::vector<std::array<uint32_t, 5>> states;
    std::vector<ResourceKey> keys{ {} };
};

/// A unit square whose halves have their own vertices: 0 1 2 and 3 4 5, where 3 lies at 0 and 4 at 2 and share their IDs.
PlainGeom Square(uint32_t version = 5);

/// Moves the vertex with ID 5000 + n by (0, 0, (n + 1) * step).
PlainGeom MorphOf(const PlainGeom &base, float step);

Bytes ToFile(const PlainGeom &geom);

/// Fails the test unless the layout is exact.
PlainGeom ReadPlainGeom(const Bytes &file);

/// Fails it also for each rule of the games and their tools that the content breaks.
PlainGeom CheckedGeom(const Bytes &file, size_t mostBones = 60);

/// Texture parameters by hash and key index, then numbers.
Bytes MakeMtnf(const std::map<uint32_t, uint32_t> &textures, const std::map<uint32_t, std::vector<float>> &numbers = {});

/// b__ROOT_bind__ at (0, height, 0), turned by 90 degrees about Z, and b__Head__ 0.5 along its X.
Bytes MakeRig(float height, uint32_t version = 4, const std::string &head = "b__Head__");

void WriteKeys(ByteWriter &out, const std::vector<ResourceKey> &keys);
Bytes InRcol(const Bytes &chunk);

/// A copy with the u32 at `offset` changed.
Bytes Patched(Bytes bytes, size_t offset, uint32_t value);

} // namespace Assimp::GameTest::Ts3
