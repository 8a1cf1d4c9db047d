#include "AssetLib/Sims/Sims2/Sims2Files.h"

#include <cmath>

namespace Assimp::GameTest::TS2 {

namespace {

uint32_t Crc(const std::string &text, uint32_t topBit, uint32_t polynomial, uint32_t crc) {
    for (const char letter : text) {
        for (int bit = 7; bit >= 0; --bit) {
            const bool isSet = ((crc & topBit) != 0) != ((letter >> bit & 1) != 0);
            crc = (crc & (topBit - 1)) << 1 ^ (isSet ? polynomial : 0);
        }
    }
    return crc;
}

uint32_t Crc32(const std::string &text) {
    return text.empty() ? 0 : Crc(text, 0x80000000, 0x04C11DB7, 0xFFFFFFFF);
}

struct Rcol : Game::ByteWriter {
    Rcol(const Numbers &types, const std::vector<Sims::ResourceKey> &links = {}, bool hasMarker = true) {
        WriteAll(hasMarker ? Numbers{ 0xFFFF0001 } : Numbers{});
        U32(links.size());
        for (const Sims::ResourceKey &link : links) {
            WriteAll(Numbers{ link.group, link.InstanceLow(), link.InstanceHigh(), link.type });
        }
        U32(types.size());
        WriteAll(types);
    }

    void Text(const std::string &text) {
        VarInt(text.size());
        Append(text);
    }

    void Head(const std::string &className, uint32_t type, uint32_t version) {
        Text(className);
        WriteAll(Numbers{ type, version });
    }

    void Name(const std::string &name) {
        Head("cSGResource", 0, 2);
        Text(name);
    }

    void Ref(bool isLink, size_t index) {
        WriteAll(Bytes{ 1, isLink });
        U32(index);
    }

    void Refs(bool areLinks, const Numbers &indices) {
        U32(indices.size());
        std::for_each(indices.begin(), indices.end(), [&](uint32_t index) { Ref(areLinks, index); });
    }

    void Graph(const std::string &tag = "", const Numbers &extensions = {}) {
        Head("cObjectGraphNode", 0, 4);
        Refs(false, extensions);
        Text(tag);
    }

    void Tree(const std::string &tag, const Numbers &extensions, const Numbers &children) {
        Head("cCompositionTreeNode", 0, 11);
        Graph(tag, extensions);
        Refs(false, children);
    }

    void Blob(const Bytes &bytes) {
        U32(bytes.size());
        Append(bytes);
    }

    void Pairs(const TextPairs &pairs) {
        U32(pairs.size());
        for (const auto &[first, second] : pairs) {
            Text(first);
            Text(second);
        }
    }

    void Indices(const Numbers &indices, bool withCount = true) {
        WriteAll(withCount ? Numbers{ uint32_t(indices.size()) } : Numbers{});
        std::for_each(indices.begin(), indices.end(), [&](uint32_t index) { isWide ? U32(index) : U16(index); });
    }

    void Hull(const Gmdc::Hull &hull) {
        U32(hull.points.size());
        if (!hull.points.empty()) {
            U32(hull.indices.size());
            WriteAll(hull.points);
            Indices(hull.indices, false);
        }
    }

    void Strings(const std::vector<std::string> &texts) {
        const size_t start = Position();
        std::for_each(texts.begin(), texts.end(), [&](const std::string &text) { FixedString(text, text.size() + 1); });
        Stale((Position() - start) % 4);
    }

    void Hashes(const std::vector<std::string> &names) {
        for (const std::string &name : names) {
            U32(Crc32(name));
            U8(0);
        }
    }

    void Stale(size_t size) { Append(Bytes(size, 0xCD)); }

    bool isWide = false;
};

void WriteNode(Rcol &out, const Node &node, const Numbers &extensions, const Numbers &children, const Numbers &links) {
    const std::string className = links.empty() ? node.className : "cShapeRefNode";
    const bool isViewer = className.find("cViewer") == 0, isPlain = className == "cTransformNode";
    if (!isPlain) {
        out.Head(className, 1, isViewer ? 14 : 21);
        if (isViewer) {
            out.Head("cViewerRefNodeBase", 0, 5);
        }
        out.Head("cRenderableNode", 0, 5);
        out.Head("cBoundedNode", 0, 5);
    }
    out.Head("cTransformNode", 0x65246462, 7);
    out.Tree(node.tag, extensions, children);
    out.Write(node.translation);
    out.Write(node.rotation);
    out.U32(node.id);
    if (!isPlain) {
        out.U16(1);
        out.U32(1);
        out.Text("Practical");
        out.Zeros(5);
    }
    if (!links.empty()) {
        out.Refs(true, links);
        out.WriteAll(Numbers{ 16, 1, 0 });
        out.Text("blends::open");
        out.Blob({ 7 });
        out.U32(0xFFFFFFFF);
    } else if (className == "cLightRefNode") {
        out.WriteAll(Bytes{ 0, 1, 0, 0 });
    } else if (isViewer) {
        out.Zeros(className == "cViewerRefNode" ? 156 : 66);
    }
}

void WriteOtherExtensions(Rcol &out) {
    out.Head("cDataListExtension", 0x6A836D56, 1);
    out.Head("cExtension", 0, 3);
    const std::vector<std::pair<uint8_t, size_t>> kindsAndSizes{ { 1, 1 }, { 2, 4 }, { 3, 4 }, { 4, 8 }, { 5, 12 }, { 6, 1 }, { 7, 4 },
        { 8, 16 }, { 9, 4 } };
    out.U8(7);
    out.Text("GameData");
    out.U32(kindsAndSizes.size());
    for (const auto &[kind, size] : kindsAndSizes) {
        out.U8(kind);
        out.Text("value");
        out.Zeros(size);
    }
    out.Head("cTagExtension", 0x9A809646, 3);
    out.Head("cExtension", 0, 3);
    out.Text("tag");
}

void WriteChains(Rcol &out, const std::vector<Anim::Chain> &chains) {
    for (const Anim::Chain &chain : chains) {
        out.Stale(8);
        out.WriteAll(std::vector<uint16_t>{ 0, uint16_t(chain.objectContact.empty() ? 1 : 2) });
        out.Hashes({ "chain", "mirror" });
        out.U32(0x48EE7A41);
        out.Hashes({ chain.first, "x", chain.last, "x", chain.pole, "", "", chain.weight });
        out.Stale(4);
    }
    for (size_t i = 0; i < chains.size(); ++i) {
        out.Stale(8);
        out.WriteAll(std::vector<uint16_t>{ 0, uint16_t(i) });
        out.U8(chains[i].goalType);
        out.Hashes({ "", "", chains[i].goal, chains[i].twist, chains[i].goal, chains[i].contact });
        if (!chains[i].objectContact.empty()) {
            out.Stale(8);
            out.WriteAll(std::vector<uint16_t>{ 0, uint16_t(i) });
            out.U8(2);
            out.Hashes({ "slot", "slot", "grip", "", "grip", chains[i].objectContact });
        }
    }
}

void WriteChannels(Rcol &out, const std::vector<Anim::Channel> &channels) {
    std::vector<std::string> names;
    std::vector<Anim::Curve> curves;
    for (const Anim::Channel &channel : channels) {
        out.Stale(8);
        out.U32(Crc32(names.emplace_back(channel.name)));
        out.Stale(4);
        out.U32(uint32_t(channel.isAbsolute) << 15 | channel.attribute << 17 | 15 << 25 | channel.curves.size() << 29);
        out.Stale(4);
        curves.insert(curves.end(), channel.curves.begin(), channel.curves.end());
    }
    out.Strings(names);
    for (const Anim::Curve &curve : curves) {
        out.U16(curve.keys);
        out.U8(curve.flags);
        out.Stale(5);
    }
    for (const Anim::Curve &curve : curves) {
        std::for_each(curve.words.begin(), curve.words.end(), [&](int word) { out.I16(word); });
    }
}

Anim::Curve Baked(uint8_t code, float steps, const std::vector<float> &values) {
    Anim::Curve curve{ uint8_t(code << 2), uint16_t(values.size()), {} };
    std::for_each(values.begin(), values.end(), [&](float value) { curve.words.push_back(int(std::lround(value * steps))); });
    return curve;
}

} // namespace

Sims::ResourceKey KeyOf(uint32_t type, const std::string &name) {
    return { type, 0x1C0532FA, Sims::MakeInstance(Crc32(name), 0xFF000000 | Crc(name, 0x800000, 0x864CFB, 0xB704CE)) };
}

std::vector<float> Gmdc::Element::Floats() const {
    std::vector<float> values;
    for (size_t i = 0; i < data.size(); i += 4) {
        values.push_back(Game::Load<float>(&data[i]));
    }
    return values;
}

void Gmdc::AddFloats(uint32_t identity, uint32_t set, uint32_t width, const std::vector<float> &values) {
    Game::ByteWriter out;
    out.WriteAll(values);
    AddBytes(identity, set, out.Release());
    elements.back().format = width - 1;
}

void Gmdc::AddBytes(uint32_t identity, uint32_t set, const Bytes &values) {
    linkages.back().elements.push_back(uint32_t(elements.size()));
    elements.push_back({ identity, set, 4, 3, values });
}

void Gmdc::AddTriangle(const std::string &group, float x) {
    groups.push_back({ group, uint32_t(linkages.size()), { 0, 1, 2 } });
    linkages.push_back({ {}, 3 });
    AddFloats(kPosition, 0, 3, { x, 0, 0, x + 1, 0, 0, x, 1, 0 });
}

const Gmdc::Element *Gmdc::Find(const Group &group, uint32_t identity, uint32_t set) const {
    for (const uint32_t index : linkages.at(group.linkage).elements) {
        if (elements.at(index).identity == identity && elements[index].set == set) {
            return &elements[index];
        }
    }
    return nullptr;
}

Bytes Gmdc::Make() const {
    Rcol out({ kGmdc }, {}, hasMarker);
    out.isWide = version < 4;
    out.Head("cGeometryDataContainer", kGmdc, version);
    out.Name(name);
    out.U32(elements.size());
    for (const Element &element : elements) {
        const auto values = uint32_t(element.data.size() / (4 * (element.format % 4 + 1)));
        out.WriteAll(Numbers{ values, element.identity, element.set, element.format, element.aliasClass });
        out.Blob(element.data);
        out.Indices(element.items);
    }
    out.U32(linkages.size());
    for (const Linkage &linkage : linkages) {
        out.Indices(linkage.elements);
        out.WriteAll(Numbers{ linkage.vertices, uint32_t(linkage.elements.size()) });
        std::for_each(linkage.aliases.begin(), linkage.aliases.end(), [&](const Numbers &aliases) { out.Indices(aliases); });
    }
    out.U32(groups.size());
    for (const Group &group : groups) {
        out.WriteAll(Numbers{ group.primitive, group.linkage });
        out.Text(group.name);
        out.Indices(group.indices);
        out.I32(group.drawOrder);
        out.Indices(version > 1 ? group.joints : Numbers(), version > 1);
    }
    out.U32(binds.size());
    for (const Bind &bind : binds) {
        out.Write(bind.rotation);
        out.Write(bind.translation);
    }
    out.Pairs(morphs);
    out.Hull(hull);
    out.U32(jointHulls.size());
    std::for_each(jointHulls.begin(), jointHulls.end(), [&](const Hull &each) { out.Hull(each); });
    return out.Release();
}

Gmdc OneTriangle() {
    Gmdc gmdc;
    gmdc.AddTriangle("frame");
    return gmdc;
}

Bytes MakeCres(const std::string &name, const std::vector<Node> &nodes) {
    std::vector<Numbers> children(nodes.size() + 1), extensions(nodes.size()), shapes(nodes.size());
    std::vector<Sims::ResourceKey> links;
    std::vector<Float4> orientations;
    for (uint32_t i = 0; i < nodes.size(); ++i) {
        children[nodes[i].parent + 1].push_back(i + 1);
        children[i + 1] = nodes[i].moreChildren;
        for (const std::string &shape : nodes[i].shapes) {
            shapes[i].push_back(uint32_t(links.size()));
            links.push_back(KeyOf(kShpe, shape));
        }
        if (nodes[i].orientation) {
            extensions[i] = { uint32_t(1 + nodes.size() + orientations.size()) };
            orientations.push_back(*nodes[i].orientation);
        }
    }
    Rcol out(Numbers(3 + nodes.size() + orientations.size(), kCres), links);
    out.Head("cResourceNode", kCres, 7);
    out.U8(1);
    out.Name(name);
    out.Tree("", {}, children[0]);
    out.Zeros(5);
    for (size_t i = 0; i < nodes.size(); ++i) {
        WriteNode(out, nodes[i], extensions[i], children[i + 1], shapes[i]);
    }
    for (const Float4 &orientation : orientations) {
        out.Head("cBoneDataExtension", 0xE9075BC5, 4);
        out.Head("cExtension", 0, 3);
        out.Zeros(16);
        out.Write(orientation);
    }
    WriteOtherExtensions(out);
    return out.Release();
}

Bytes MakeShpe(const std::vector<std::pair<uint32_t, std::string>> &items, const TextPairs &parts, uint32_t version) {
    std::vector<Sims::ResourceKey> links;
    for (size_t i = 0; version < 8 && i < items.size(); ++i) {
        links.push_back(KeyOf(kGmnd, items[i].second));
    }
    Rcol out({ kShpe }, links);
    out.Head("cShape", kShpe, version);
    out.Name("some_shpe");
    out.Head("cReferentNode", 0, 1);
    out.Graph();
    out.WriteAll(Numbers{ 1, 0, uint32_t(items.size()) });
    for (size_t i = 0; i < items.size(); ++i) {
        out.U32(items[i].first);
        if (version < 8) {
            out.Ref(true, i);
        } else {
            out.U8(1);
            out.Text(items[i].second);
        }
    }
    out.U32(parts.size());
    for (const auto &[group, material] : parts) {
        out.Text(group);
        out.Text(material);
        out.Zeros(9);
    }
    return out.Release();
}

Bytes MakeGmnd(const std::string &gmdc, uint32_t version) {
    Rcol out({ kGmnd }, { KeyOf(kGmdc, gmdc) });
    out.Head("cGeometryNode", kGmnd, version);
    out.Graph();
    out.Name("some_gmnd");
    out.Zeros(version == 11 ? 3 : 1);
    out.Ref(true, 0);
    return out.Release();
}

Bytes MakeTxmt(const TextPairs &values, const std::string &shader) {
    Rcol out({ kTxmt });
    out.Head("cMaterialDefinition", kTxmt, 11);
    out.Name("some_txmt");
    out.Text("stale");
    out.Text(shader);
    out.Pairs(values);
    out.U32(0);
    return out.Release();
}

Bytes MakeTxtr(uint32_t side, uint32_t format, const std::vector<Mip> &mips, uint32_t version) {
    Rcol out({ kTxtr });
    out.Head("cImageData", kTxtr, version);
    out.Name("some_txtr");
    out.WriteAll(Numbers{ side, side, format, uint32_t(mips.size()), 0, 1, 0 });
    out.Text("source");
    out.WriteAll(version < 9 ? Numbers{} : Numbers{ uint32_t(mips.size()) });
    for (const Mip &mip : mips) {
        out.WriteAll(version < 9 ? Bytes{} : Bytes{ !mip.lifo.empty() });
        mip.lifo.empty() ? out.Blob(mip.pixels) : out.Text(mip.lifo);
    }
    out.Zeros(8);
    return out.Release();
}

Bytes MakeLifo(uint32_t side, const Bytes &pixels) {
    Rcol out({ kLifo });
    out.Head("cLevelInfo", kLifo, 9);
    out.Name("some_lifo");
    out.WriteAll(Numbers{ side, side, uint32_t(pixels.size() / side) });
    out.Blob(pixels);
    return out.Release();
}

Bytes Anim::Make() const {
    Rcol out({ kAnim });
    out.Head("cAnimResourceConst", kAnim, version);
    out.Name(name);
    const size_t sizeField = out.Position();
    out.U32(0);
    out.WriteAll(std::vector<uint16_t>{ ticks, uint16_t(targets.size()), 0 });
    out.Zeros(58);
    out.Strings({ "skeleton", "" });
    std::vector<std::string> names;
    std::vector<Channel> channels;
    for (const Target &target : targets) {
        out.Stale(8);
        out.WriteAll(std::vector<uint16_t>{ target.type, uint16_t(target.channels.size()) });
        out.U8(names.empty() ? chains.size() : 0);
        out.Stale(15);
        names.push_back(target.name);
        channels.insert(channels.end(), target.channels.begin(), target.channels.end());
    }
    out.Strings(names);
    WriteChannels(out, channels);
    WriteChains(out, chains);
    out.Patch(sizeField, uint32_t(out.Position() - sizeField - 4));
    return out.Release();
}

Anim::Curve Degrees(const std::vector<float> &values) {
    return Baked(0, 128, values);
}

Anim::Curve Metres(const std::vector<float> &values) {
    return Baked(1, 1024, values);
}

Anim::Curve Shares(const std::vector<float> &values) {
    return Baked(3, 4096, values);
}

} // namespace Assimp::GameTest::TS2
