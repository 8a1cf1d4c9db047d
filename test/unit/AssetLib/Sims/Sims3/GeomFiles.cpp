#include "AssetLib/Sims/Sims3/GeomFiles.h"

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <cmath>
#include <set>

namespace Assimp::GameTest::Ts3 {

namespace {

/// Storage and size.
std::pair<uint32_t, uint8_t> LayoutOf(uint32_t usage, uint32_t version) {
    const std::map<uint32_t, std::pair<uint32_t, uint8_t>> layouts{ { 1, { 1, 12 } }, { 2, { 1, 12 } }, { 3, { 1, 8 } }, { 4, { 2, 4 } },
        { 5, { version == 5 ? 1 : 2, version == 5 ? 16 : 4 } }, { 6, { 1, 12 } }, { 7, { 3, 4 } }, { 10, { 4, 4 } }, { 99, { 2, 3 } } };
    return layouts.at(usage);
}

/// Calls `field` with each stored field of the vertex, which it may read or change.
template <class Field>
void VisitVertex(const PlainGeom &geom, Vertex &vertex, Field field) {
    size_t uvs = 0, colors = 0;
    for (const uint32_t usage : geom.order) {
        switch (usage) {
        case 1: field(vertex.position); break;
        case 2: field(vertex.normal); break;
        case 3: field(vertex.uvs.at(uvs++)); break;
        case 4: field(vertex.bones); break;
        case 5:
            for (float &weight : vertex.weights) {
                if (geom.version == 5) {
                    field(weight);
                } else {
                    auto byte = static_cast<uint8_t>(std::lround(weight * 255));
                    field(byte);
                    weight = static_cast<float>(byte) / 255;
                }
            }
            break;
        case 6: field(vertex.tangent); break;
        case 7: field(vertex.colors.at(colors++)); break;
        case 10: field(vertex.id); break;
        default: field(vertex.unknown);
        }
    }
}

void PutShapeLists(ByteWriter &out, const PlainGeom &geom) {
    out.U32(geom.uvStitches.size());
    for (const auto &[vertex, uv] : geom.uvStitches) {
        out.Write(std::array{ vertex, 1U });
        out.Write(uv);
    }
    if (geom.version >= 13) {
        out.U32(geom.seams.size());
        for (const auto &[vertex, place] : geom.seams) {
            out.U32(vertex);
            out.U16(place);
        }
    }
    out.U32(geom.rays.size());
    for (const auto &ray : geom.rays) {
        out.U32(7);
        out.Write(ray);
        out.FixedString("the rest of a ray", geom.version >= 14 ? 56 : 53);
    }
}

void TakeShapeLists(Game::ByteReader &in, PlainGeom &geom) {
    for (uint32_t left = in.U32(); left > 0; --left) {
        const uint32_t vertex = in.U32();
        for (uint32_t uvs = in.U32(); uvs > 0; --uvs) {
            geom.uvStitches.emplace_back(vertex, in.Read<Float2>());
        }
    }
    for (uint32_t left = geom.version >= 13 ? in.U32() : 0; left > 0; --left) {
        const uint32_t vertex = in.U32();
        geom.seams.emplace_back(vertex, in.U16());
    }
    for (uint32_t left = in.U32(); left > 0; --left) {
        in.U32();
        geom.rays.push_back(in.Read<std::array<uint16_t, 3>>());
        in.Skip(geom.version >= 14 ? 56 : 53);
    }
}

template <class T>
std::vector<T> TakeList(Game::ByteReader &in) {
    std::vector<T> items(in.Count(sizeof(T), "items"));
    std::generate(items.begin(), items.end(), [&] { return in.Read<T>(); });
    return items;
}

void TakeMesh(Game::ByteReader &in, PlainGeom &geom) {
    geom.vertices.resize(in.U32());
    geom.order.resize(in.U32());
    for (uint32_t &usage : geom.order) {
        usage = in.U32();
        EXPECT_EQ(in.U32(), LayoutOf(usage, geom.version).first);
        EXPECT_EQ(in.U8(), LayoutOf(usage, geom.version).second);
    }
    for (Vertex &vertex : geom.vertices) {
        VisitVertex(geom, vertex, [&](auto &field) { field = in.Read<std::decay_t<decltype(field)>>(); });
    }
    EXPECT_EQ(in.U32(), 1U) << "index lists";
    EXPECT_EQ(in.U8(), 2) << "bytes an index";
    const std::vector<uint16_t> indices = TakeList<uint16_t>(in);
    geom.indices.assign(indices.begin(), indices.end());
}

bool IsUnit(const Float3 &v) {
    return std::abs(v[0] * v[0] + v[1] * v[1] + v[2] * v[2] - 1) < 1e-3;
}

void CheckVertices(const PlainGeom &geom, size_t mostBones) {
    for (const uint32_t usage : { 1, 2, 3, 4, 5, 6 }) {
        ASSERT_THAT(geom.order, testing::Contains(usage));
    }
    ASSERT_LE(geom.bones.size(), mostBones);
    for (const Vertex &v : geom.vertices) {
        ASSERT_TRUE(std::isfinite(v.position[0] + v.position[1] + v.position[2] + v.uvs[0][0] + v.uvs[0][1]));
        ASSERT_TRUE(IsUnit(v.normal) && IsUnit(v.tangent));
        ASSERT_TRUE(std::is_sorted(v.weights.rbegin(), v.weights.rend()) && v.weights[3] >= 0);
        ASSERT_NEAR(v.weights[0] + v.weights[1] + v.weights[2] + v.weights[3], 1, 1e-5);
        ASSERT_LT(*std::max_element(v.bones.begin(), v.bones.end()), geom.bones.size());
    }
}

void CheckKeyIndices(const PlainGeom &geom) {
    EXPECT_LT(geom.skinController, geom.keys.size());
    Game::ByteReader in(geom.material, "MTNF");
    for (uint32_t i = 0; geom.shader != 0 && i < in.At(12, "count").U32(); ++i) {
        const auto [name, kind, words, offset] = in.At(16 + 16 * i, "entry").Read<std::array<uint32_t, 4>>();
        EXPECT_LE(offset + 4 * words, geom.material.size()) << name;
        EXPECT_TRUE((kind & 0xFFFF) != 4 || in.At(offset, "texture").U32() < geom.keys.size()) << name;
    }
}

void CheckRules(const PlainGeom &geom, size_t mostBones) {
    const std::set<uint32_t> used(geom.indices.begin(), geom.indices.end());
    ASSERT_TRUE(!used.empty() && geom.indices.size() % 3 == 0);
    EXPECT_TRUE(used.size() == geom.vertices.size() && *used.rbegin() == used.size() - 1) << "every vertex is used";
    EXPECT_LE(geom.vertices.size(), 32768U);
    if (geom.order != std::vector<uint32_t>{ 1, 2, 10 }) {
        CheckVertices(geom, mostBones);
    }
    if (geom.version == 5) {
        CheckKeyIndices(geom);
    }
}

} // namespace

uint32_t Fnv32(std::string_view name) {
    uint32_t hash = 2166136261;
    for (const char c : name) {
        hash = (hash * 16777619) ^ static_cast<uint32_t>(std::tolower(static_cast<uint8_t>(c)));
    }
    return hash;
}

PlainGeom Square(uint32_t version) {
    PlainGeom geom;
    geom.version = version;
    if (version != 5) {
        geom.order = { 1, 2, 3, 3, 7, 4, 5, 6 };
    }
    geom.bones = { kRoot, Fnv32("b__Head__") };
    geom.indices = { 0, 1, 2, 3, 4, 5 };
    const std::array<Float2, 4> corners{ { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } } };
    for (const uint32_t corner : { 0, 1, 2, 0, 2, 3 }) {
        const auto [x, y] = corners[corner];
        const float shift = geom.vertices.size() < 3 ? 0 : 0.5F;
        Vertex &vertex = geom.vertices.emplace_back();
        vertex.position = { x, y, 0 };
        vertex.uvs = { { { x / 4 + shift, 0.5F - y / 4 }, { -x, y / 2 }, { 0.125F, x } } };
        vertex.bones = { 0, 1, 1, 1 };
        vertex.weights = y == 0 ? Float4{ 1, 0, 0, 0 } : Float4{ 0.8F, 0.2F, 0, 0 };
        vertex.colors = { 0x0300FF00 + corner, 0xFF336699 };
        vertex.id = 5000 + corner;
    }
    return geom;
}

PlainGeom MorphOf(const PlainGeom &base, float step) {
    PlainGeom morph;
    morph.order = { 1, 2, 10 };
    morph.indices = base.indices;
    morph.vertices = base.vertices;
    for (Vertex &vertex : morph.vertices) {
        vertex.position = { 0, 0, static_cast<float>(vertex.id - 4999) * step };
        vertex.normal = {};
    }
    return morph;
}

void WriteKeys(ByteWriter &out, const std::vector<ResourceKey> &keys) {
    out.U32(keys.size());
    for (const ResourceKey &key : keys) {
        out.Write(std::array{ key.type, key.group });
        out.U64(key.instance);
    }
}

Bytes InRcol(const Bytes &chunk) {
    ByteWriter out;
    out.Write(std::array<uint32_t, 11>{ 3, 0, 0, 0, 1, 0, 0, 0, 0, 44, static_cast<uint32_t>(chunk.size()) });
    out.Append(chunk);
    return out.Release();
}

Bytes Patched(Bytes bytes, size_t offset, uint32_t value) {
    Game::Store(&bytes.at(offset), value);
    return bytes;
}

Bytes ToFile(const PlainGeom &geom) {
    ByteWriter out;
    out.Append("GEOM");
    out.Write(std::array{ geom.version, 0U, static_cast<uint32_t>(4 + 16 * geom.keys.size()), geom.shader });
    if (geom.shader != 0) {
        out.U32(geom.material.size());
        out.Append(geom.material);
    }
    out.Write(std::array{ geom.mergeGroup, geom.sortOrder });
    out.U32(geom.vertices.size());
    out.U32(geom.order.size());
    for (const uint32_t usage : geom.order) {
        out.Write(std::array{ usage, LayoutOf(usage, geom.version).first });
        out.U8(LayoutOf(usage, geom.version).second);
    }
    for (Vertex vertex : geom.vertices) {
        VisitVertex(geom, vertex, [&](const auto &field) { out.Write(field); });
    }
    out.U32(1);
    out.U8(geom.indexSize);
    out.U32(geom.indices.size());
    for (const uint32_t index : geom.indices) {
        geom.indexSize == 2 ? out.U16(index) : out.U32(index);
    }
    geom.version == 5 ? out.U32(geom.skinController) : PutShapeLists(out, geom);
    out.U32(geom.bones.size());
    out.WriteAll(geom.bones);
    if (geom.version == 15) {
        out.U32(geom.states.size());
        out.WriteAll(geom.states);
    }
    out.Patch(8, static_cast<uint32_t>(out.Position() - 12));
    WriteKeys(out, geom.keys);
    return InRcol(out.Release());
}

PlainGeom ReadPlainGeom(const Bytes &file) {
    Game::ByteReader in(file, "written GEOM");
    using testing::_;
    EXPECT_THAT((in.Read<std::array<uint32_t, 11>>()), ElementsAre(3, 0, 0, 0, 1, _, _, _, _, 44, file.size() - 44));
    EXPECT_EQ(in.FixedString(4), "GEOM");
    PlainGeom geom;
    geom.version = in.U32();
    const size_t keysAt = 56 + in.U32(), keysSize = in.U32();
    geom.shader = in.U32();
    const Game::ByteView material = in.Take(geom.shader != 0 ? in.U32() : 0);
    geom.material.assign(material.begin(), material.end());
    geom.mergeGroup = in.U32();
    geom.sortOrder = in.U32();
    TakeMesh(in, geom);
    if (geom.version == 5) {
        geom.skinController = in.U32();
    } else {
        TakeShapeLists(in, geom);
    }
    geom.bones = TakeList<uint32_t>(in);
    if (geom.version == 15) {
        geom.states = TakeList<std::array<uint32_t, 5>>(in);
    }
    EXPECT_EQ(in.Position(), keysAt);
    EXPECT_EQ(in.Remaining(), keysSize);
    geom.keys.resize(in.U32());
    std::generate(geom.keys.begin(), geom.keys.end(), [&] { return ResourceKey{ in.U32(), in.U32(), in.U64() }; });
    EXPECT_EQ(in.Remaining(), 0U);
    return geom;
}

PlainGeom CheckedGeom(const Bytes &file, size_t mostBones) {
    PlainGeom geom = ReadPlainGeom(file);
    CheckRules(geom, mostBones);
    return geom;
}

Bytes MakeMtnf(const std::map<uint32_t, uint32_t> &textures, const std::map<uint32_t, std::vector<float>> &numbers) {
    const auto count = static_cast<uint32_t>(textures.size() + numbers.size());
    ByteWriter out, values;
    out.Append("MTNF");
    out.Write(std::array{ 0U, 0x74U, count });
    for (const auto &[name, key] : textures) {
        out.Write(std::array{ name, 0x10004U, 4U, static_cast<uint32_t>(16 + 16 * count + values.Position()) });
        values.Write(std::array{ key, 0U, 0U, 0U });
    }
    for (const auto &[name, list] : numbers) {
        out.Write(std::array{ name, 1U, static_cast<uint32_t>(list.size()), static_cast<uint32_t>(16 + 16 * count + values.Position()) });
        values.WriteAll(list);
    }
    out.Append(values.View());
    return out.Release();
}

Bytes MakeRig(float height, uint32_t version, const std::string &head) {
    ByteWriter out;
    out.Write(std::array{ version, version - 2, 2U });
    const auto addBone = [&](const std::string &name, int32_t parent, const std::array<float, 10> &transform) {
        out.Write(transform);
        out.U32(name.size());
        out.Append(name);
        out.Write(std::array{ 0, parent });
        out.Write(std::array{ Fnv32(name), 0U });
    };
    addBone("b__ROOT_bind__", -1, { 0, height, 0, 0, 0, 0.70710678F, 0.70710678F, 1, 1, 1 });
    addBone(head, 0, { 0.5F, 0, 0, 0, 0, 0, 1, 1, 1, 1 });
    out.Zeros(8);
    return out.Release();
}

} // namespace Assimp::GameTest::Ts3
