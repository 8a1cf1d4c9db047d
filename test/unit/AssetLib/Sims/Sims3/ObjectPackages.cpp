#include "AssetLib/Sims/Sims3/ObjectPackages.h"

#include "AssetLib/Sims/Sims3/Format/Fields.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <utility>

namespace Assimp::GameTest::Furniture {

namespace {

using Game::ByteWriter;
using Sims3::Hash32;
using Words = std::vector<uint32_t>;

constexpr uint32_t kTransformBoneHash = 0xCD68F001, kLidHash = Hash32("lid"), kBurnt = 0xC3867C32;
constexpr uint32_t kUvDivisor = 32000;

uint32_t Bits(double number) {
    const auto single = static_cast<float>(number);
    uint32_t bits = 0;
    std::memcpy(&bits, &single, sizeof bits);
    return bits;
}

Words Floats(const std::vector<double> &numbers) {
    Words words(numbers.size());
    std::transform(numbers.begin(), numbers.end(), words.begin(), Bits);
    return words;
}

Words Shifted(double x, double y, double z) {
    return Floats({ 1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z });
}

Bytes Tagged(std::string_view tag, const std::vector<Words> &runs, Game::ByteView rest = {}) {
    ByteWriter out;
    out.Append(tag);
    std::for_each(runs.begin(), runs.end(), [&](const Words &run) { out.WriteAll(run); });
    out.Append(rest);
    return out.Release();
}

uint32_t SizeOf(size_t size) {
    return static_cast<uint32_t>(size);
}

Words Itg(const Sims::ResourceKey &key) {
    return { key.InstanceLow(), key.InstanceHigh(), key.type, key.group };
}

class ChunkList {
public:
    ChunkList(const Table &table, size_t publicChunks) :
            mTable(table), mIsSims4(table.game == Sims::Generation::Sims4), mPublic(publicChunks), mChunks(publicChunks) {}

    void SetPublic(size_t number, uint32_t type, Bytes bytes) { mChunks[number] = { type, std::move(bytes) }; }

    uint32_t Link(const Sims::ResourceKey &key) {
        mKeys.push_back(key);
        return 0x30000000 + SizeOf(mKeys.size());
    }

    /// The meshes share one VBUF and one IBUF.
    Bytes AddLevel(const std::vector<Sheet> &sheets) {
        const uint32_t vbuf = Add(0x01D0E6FB, {}), ibuf = Add(0x01D0E70F, {});
        ByteWriter records, vertices, differences;
        uint32_t firstIndex = 0, previous = 0;
        for (const Sheet &sheet : sheets) {
            const Bytes record = Record(sheet, { vbuf, ibuf, 0x5000 | sheet.primitive, SizeOf(vertices.Position()), 0, firstIndex });
            records.U32(record.size());
            records.Append(record);
            const uint32_t side = sheet.squaresASide + 1;
            for (uint32_t v = 0; v < side * side; ++v) {
                const uint32_t column = v % side, row = v / side;
                WriteVertex(vertices, sheet, double(column) / sheet.squaresASide, double(row) / sheet.squaresASide);
                for (const uint32_t index :
                        std::max(column, row) + 1 < side ? Words{ v, v + 1, v + side, v + 1, v + side + 1, v + side } : Words()) {
                    mTable.hasWideIndices ? differences.U32(index - previous) : differences.U16(index - previous);
                    previous = index;
                    ++firstIndex;
                }
            }
        }
        const uint32_t swizzles = Add(0, Tagged("", { { 0 } }));
        mChunks[mPublic].second = Tagged("VBUF", { { 0x101, 0, swizzles } }, vertices.View());
        mChunks[mPublic + 1].second = Tagged("IBUF", { { 2, mTable.hasWideIndices ? 3U : 1U, 0 } }, differences.View());
        return Tagged("MLOD", { { mIsSims4 ? 0x206U : 0x203U, SizeOf(sheets.size()) } }, records.View());
    }

    Bytes Write() const {
        std::vector<Words> head{ { 3, SizeOf(mPublic), 0, SizeOf(mKeys.size()), SizeOf(mChunks.size()) } };
        for (const auto &[type, bytes] : mChunks) {
            head.push_back(Itg({ type, 0, 0 }));
        }
        std::for_each(mKeys.begin(), mKeys.end(), [&](const Sims::ResourceKey &key) { head.push_back(Itg(key)); });
        ByteWriter body;
        for (const auto &[type, bytes] : mChunks) {
            head.push_back({ SizeOf(20 + 16 * mKeys.size() + 24 * mChunks.size() + body.Position()), SizeOf(bytes.size()) });
            body.Append(bytes);
        }
        return Tagged("", head, body.View());
    }

private:
    uint32_t Add(uint32_t type, Bytes bytes) {
        mChunks.emplace_back(type, std::move(bytes));
        return 0x10000000 + SizeOf(mChunks.size() - mPublic);
    }

    uint32_t AddMatd(const std::map<std::string, Words> &numbers, const Sims::ResourceKey *image = nullptr) {
        std::map<std::string, Words> all = numbers;
        if (image != nullptr) {
            all["DiffuseMap"] = mIsSims4 ? Itg(*image) : Words{ Link(*image), 0, 0, 0 };
        }
        Words table, values;
        for (const auto &[name, words] : all) {
            table.insert(table.end(), { Hash32(name), name == "DiffuseMap" ? 4U : 1U, SizeOf(words.size()),
                                              SizeOf(16 + 16 * all.size() + 4 * values.size()) });
            values.insert(values.end(), words.begin(), words.end());
        }
        const Bytes block = Tagged(mIsSims4 ? "MTRL" : "MTNF", { { 0, SizeOf(4 * values.size()), SizeOf(all.size()) }, table, values });
        return Add(0x01D0E75D, Tagged("MATD", { { 0x103, 7, 0xB9105A6D, SizeOf(block.size()), 0, 0 } }, block));
    }

    uint32_t AddMaterial(const Sheet &sheet) {
        const auto colored = [](double red, double green, double blue) {
            return std::map<std::string, Words>{ { "Diffuse", Floats({ red, green, blue, 1 }) }, { "Shininess", Floats({ 20 }) },
                { "UVScales", Floats({ 1. / kUvDivisor, 0, 0 }) } };
        };
        if (sheet.role != Sheet::Role::Top) {
            return AddMatd(colored(0, 0.5, 0));
        }
        const Sims::ResourceKey image = mTable.hasPatterns ? Sims::ResourceKey{ 0x033A1435, 0, 0x63 } : kRedImage;
        const uint32_t burnt = AddMatd(colored(0.25, 0.25, 0.25), &image), red = AddMatd(colored(1, 1, 1), &image);
        if (!mIsSims4) {
            return Add(0x02019972, Tagged("MTST", { { 0x200, 7, red, 2, burnt, kBurnt, red, 0x2EA8FB98 } }));
        }
        const Words entries{ burnt, kBurnt, Hash32("red"), AddMatd(colored(1, 1, 1), &kBlueImage), 0, Hash32("blue"), red, 0,
            Hash32("red") };
        return Add(0x02019972, Tagged("MTST", { { 0x300, 7, 0, 3 }, entries }));
    }

    uint32_t AddLayout(const Sheet &sheet) {
        // From the low byte: usage, set, format and offset.
        const uint32_t bytes = mIsSims4 ? 0x080000 : 0x050000;
        if (sheet.hasFloats) {
            return Add(0x01D0E723, Tagged("VRTF", { { 2, 44, 6, 0, 0x00020000, 0x0C000001 | bytes, 0x10060002, 0x14040003, 0x18030004,
                                                          0x28000005 | bytes } }));
        }
        return Add(0x01D0E723, Tagged("VRTF", { { 2, 28, 6, 0, 0x00070000, 0x08000001 | bytes, 0x0C060002, 0x10040003, 0x14000004 | bytes,
                                                      0x18000005 | bytes } }));
    }

    /// `buffers` has the fields from the VBUF to the first index.
    Bytes Record(const Sheet &sheet, Words buffers) {
        const bool isShadow = sheet.role == Sheet::Role::Shadow, isVisible = !isShadow && sheet.role != Sheet::Role::DropShadow;
        buffers[2] |= sheet.role == Sheet::Role::DropShadow ? 0x800 : 0;
        const uint32_t side = sheet.squaresASide, vertices = (side + 1) * (side + 1);
        const aiVector3D &a = sheet.corner, b = sheet.corner + sheet.across + sheet.along;
        const Words box = Floats({ std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z), std::max(a.x, b.x), std::max(a.y, b.y),
                std::max(a.z, b.z) });
        // The sign has one bone, and the skin lists the top's in another order.
        const bool isTop = sheet.role == Sheet::Role::Top;
        const uint32_t skin = Add(
                0x01D0E76B, isTop ? Tagged("SKIN", { { 1, 2, kLidHash, kTransformBoneHash }, Shifted(0, -0.25, 0), Shifted(0, 0, 0) }) :
                                    Tagged("SKIN", { { 1, 1, kTransformBoneHash }, Shifted(0, 0, 0) }));
        const double scale = isShadow ? 1. / 20000 : (mIsSims4 ? 1. / 32767 : 1);
        const uint32_t scaleMatd =
                AddMatd({ { "PosScale", Floats({ scale, scale, scale, 1 }) }, { "PosOffset", Floats({ 0, isShadow ? 0.25 : 0, 0, 0 }) } });
        std::vector<Words> runs{ { 9, sheet.materialRef != 0 ? sheet.materialRef : AddMaterial(sheet),
                                         isVisible ? AddLayout(sheet) : 0x10000000 },
            buffers, { 0, vertices, 2 * side * side }, box,
            isTop ? Words{ skin, 2, kTransformBoneHash, kLidHash } : Words{ skin, 1, kTransformBoneHash },
            { scaleMatd, SizeOf(sheet.states.size()) } };
        for (const auto &[name, first, count] : sheet.states) {
            runs.push_back({ name, buffers.back() + 3 * first, 0, vertices, count });
        }
        runs.emplace_back(mIsSims4 ? 6 : 5);
        runs.insert(runs.end(), mIsSims4 && isTop ? 2 : 0, box);
        return Tagged("", runs);
    }

    void WriteBytes(ByteWriter &out, const aiVector3D &shares, uint8_t last) const {
        for (unsigned i = 0; i < 3; ++i) {
            out.U8(std::lround(shares[mIsSims4 ? i : 2 - i] * 255));
        }
        out.U8(last);
    }

    void WriteVertex(ByteWriter &out, const Sheet &sheet, double u, double v) const {
        const aiVector3D position = sheet.corner + sheet.across * ai_real(u) + sheet.along * ai_real(v);
        const auto writeShorts = [&](const aiVector3D &point, double divisor) {
            out.Write(std::array{ int16_t(std::lround(point.x * divisor)), int16_t(std::lround(point.y * divisor)),
                    int16_t(std::lround(point.z * divisor)) });
            out.U16(std::lround(divisor));
        };
        if (sheet.role == Sheet::Role::Shadow) {
            return writeShorts(position - aiVector3D(0, 0.25, 0), 20000);
        }
        if (sheet.role == Sheet::Role::DropShadow) {
            writeShorts(position, 511);
            return out.U64(0x0102030405060708);
        }
        // In The Sims 3 the divisor changes from vertex to vertex.
        sheet.hasFloats ? out.WriteAll(Floats({ position.x, position.y, position.z })) :
                          writeShorts(position, mIsSims4 || u < 0.5 ? 32767 : 16383);
        const auto toShares = [](aiVector3D direction) { return (direction.Normalize() + aiVector3D(1, 1, 1)) / ai_real(2); };
        WriteBytes(out, toShares(sheet.across ^ sheet.along), 128);
        out.I16(std::lround(u * kUvDivisor));
        out.I16(std::lround((1 - v) * kUvDivisor));
        out.U32(sheet.hasStrayWeights ? 0xFFFFFFFF : 0x0100);
        const ai_real onLid = sheet.role == Sheet::Role::Top && u > 0.5 ? 1 : 0;
        sheet.hasFloats ? out.WriteAll(Floats({ 1 - onLid, onLid, 0, 0 })) : WriteBytes(out, { 1 - onLid, onLid, 0 }, 0);
        WriteBytes(out, toShares(sheet.across), 255);
    }

    const Table &mTable;
    bool mIsSims4;
    size_t mPublic;
    /// Each with its type.
    std::vector<std::pair<uint32_t, Bytes>> mChunks;
    std::vector<Sims::ResourceKey> mKeys;
};

Bytes OneChunk(const Table &table, uint32_t type, Bytes chunk) {
    ChunkList list(table, 1);
    list.SetPublic(0, type, std::move(chunk));
    return list.Write();
}

Bytes MlodResource(const Table &table, const std::vector<Sheet> &sheets) {
    ChunkList list(table, 1);
    list.SetPublic(0, kFineMlod.type, list.AddLevel(sheets));
    return list.Write();
}

Bytes ModlResource(const Table &table, bool isSims4) {
    ChunkList list(table, 2);
    list.SetPublic(1, kFineMlod.type, list.AddLevel(table.coarse));
    const Words levels{ list.Link(kFineMlod), 0, 0, 0, 0, 2, 0, 1, 0, 0, list.Link(kShadowMlod), 0, 0x10000, 0, 0 };
    list.SetPublic(0, kTableModl.type,
            Tagged("MODL",
                    { { isSims4 ? 0x300U : 0x102U, 3 }, Floats({ -0.5, 0.5, -0.5, 0.5, 0.875, 0.5 }), Words(isSims4 ? 5 : 3), levels }));
    return list.Write();
}

Bytes RigResource() {
    ByteWriter out;
    out.WriteAll(Words{ 4, 2, 3 });
    uint32_t parent = 0xFFFFFFFF;
    for (const std::string_view name : { "b__ROOT__", "transformBone", "lid" }) {
        out.Append(Tagged("", { Floats({ 0, name == "lid" ? 0.5 : 0, 0, 0, 0, 0, 1, 1, 1, 1 }), { SizeOf(name.size()) } }));
        out.Append(Tagged(name, { { 0, parent++, Hash32(name), 0 } }));
    }
    return out.Release();
}

Bytes Definition(const std::string &color) {
    const auto text = [](const std::string &value) { return Tagged("", { { SizeOf(value.size()) } }, Game::ByteView(value)); };
    const auto link = [](const Sims::ResourceKey &key) {
        return Tagged("", { { 4, key.InstanceHigh(), key.InstanceLow(), key.type, key.group } });
    };
    const std::map<uint32_t, Bytes> fields{ { 0xE7F07786, text("table_" + color) }, { 0xECD5A95F, text(color) },
        { 0x8D20ACC6, link(kTableModl) }, { 0xE206AE4F, link(kTableRig) }, { 0x8A85AFF3, link(kTableSlots) } };
    ByteWriter out, table;
    out.U16(2);
    out.U32(0);
    table.U16(fields.size());
    for (const auto &[id, bytes] : fields) {
        table.WriteAll(Words{ id, SizeOf(out.Position()) });
        out.Append(bytes);
    }
    out.Patch(2, SizeOf(out.Position()));
    out.Append(table.View());
    return out.Release();
}

/// 8 x 8 pixels of one RGB565 colour.
Bytes PlainImage(bool isSims4, uint32_t color) {
    const Bytes header = Tagged("DDS ", { { 124, 0x1007, 8, 8, 0, 0, 1 }, Words(11), { 32, 4 } },
            Tagged(isSims4 ? "DST1" : "DXT1", { Words(5), { 0x1000 }, Words(4) }));
    const Words blocks = isSims4 ? Words{ color, color, color, color, 0, 0, 0, 0 } : Words{ color, 0, color, 0, color, 0, color, 0 };
    return Tagged(Game::ByteView(header).AsText(), { blocks });
}

Sheet TopSheet(Sheet::Role role, unsigned squaresASide) {
    return { role, squaresASide, { -0.5, 0.5, 0.5 }, { 1, 0, 0 }, { 0, 0, -1 } };
}

Sheet SignSheet(Sheet::Role role, unsigned squaresASide) {
    return { role, squaresASide, { -0.25, 0.625, -0.5 }, { 0.5, 0, 0 }, { 0, 0.25, 0 } };
}

} // namespace

Table::Table(Sims::Generation generation) :
        game(generation),
        fine{ TopSheet(Sheet::Role::Top, 4), SignSheet(Sheet::Role::Sign, 2),
            { Sheet::Role::DropShadow, 1, { -1, 0, 1 }, { 2, 0, 0 }, { 0, 0, -2 } } },
        coarse{ SignSheet(Sheet::Role::Sign, 1), TopSheet(Sheet::Role::Top, 2) },
        shadow{ TopSheet(Sheet::Role::Shadow, 2), SignSheet(Sheet::Role::Shadow, 1) } {
    fine[1].states = { { kHiddenState, 0, 0 }, { kLowerState, 0, 4 }, { kUpperState, 4, 4 } };
}

std::vector<PackedResource> Table::Resources() const {
    const bool isSims4 = game == Sims::Generation::Sims4;
    const Bytes slots = Tagged("RSLT", { { isSims4 ? 10U : 4U, 0, 1, 0, 0, 0, 0xA820F8A6, kLidHash } },
            Tagged(std::string(isSims4 ? 14 : 4, '\0'), { Shifted(0.25, 0.5, 0), { 0 } }));
    std::vector<PackedResource> resources{ { kTableModl, ModlResource(*this, isSims4) }, { kFineMlod, MlodResource(*this, fine) },
        { kShadowMlod, MlodResource(*this, shadow) }, { kTableRig, RigResource() },
        { kTableSlots, OneChunk(*this, kTableSlots.type, slots) }, { kRedImage, PlainImage(isSims4, 0xF800) } };
    if (isSims4) {
        resources.push_back({ kBlueImage, PlainImage(true, 0x001F) });
        resources.push_back({ { 0xC0DB5AE7, 0, 2 }, Definition("red") });
        resources.push_back({ { 0xC0DB5AE7, 0, 1 }, Definition("blue") });
        return resources;
    }
    // It has no entries: only bounds and flags stand before its keys.
    std::vector<Words> keys{ { 3 } };
    for (const Sims::ResourceKey &key : { kTableModl, kTableRig, kTableSlots }) {
        keys.push_back({ key.type, key.group, key.InstanceLow(), key.InstanceHigh() });
    }
    const Bytes vpxy = Tagged("VPXY", { { 4, 35, 52 } }, Tagged(std::string("\0\2", 2) + std::string(29, '\0'), keys));
    resources.push_back({ { 0x736884F1, 1, kTableInstance }, OneChunk(*this, 0x736884F1, vpxy) });
    return resources;
}

std::vector<PackedResource> Without(std::vector<PackedResource> resources, const Sims::ResourceKey &key) {
    resources.erase(std::remove_if(resources.begin(), resources.end(), [&](const PackedResource &one) { return one.key == key; }),
            resources.end());
    return resources;
}

Bytes &ContentOf(std::vector<PackedResource> &resources, const Sims::ResourceKey &key) {
    return resources
            .at(std::find_if(resources.begin(), resources.end(), [&](const PackedResource &one) { return one.key == key; }) -
                    resources.begin())
            .bytes;
}

} // namespace Assimp::GameTest::Furniture
