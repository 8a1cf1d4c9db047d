#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/Gmdc.h"

namespace Assimp::Sims2 {

namespace {

class GeometryReader {
public:
    explicit GeometryReader(Game::ByteReader reader) :
            mReader(reader) {}

    Geometry Read() {
        constexpr size_t kSmallestElement = 28, kSmallestLinkage = 24, kSmallestGroup = 17, kBindSize = 28;
        Geometry geometry;
        geometry.file = mReader.FileName();
        geometry.header = ReadRcolHeader(mReader, kGmdc);
        geometry.head = ReadMainHead(mReader, 1, Geometry::kNewestVersion);
        mVersion = geometry.head.version;
        if (mVersion == 3) {
            Game::Fail<UnsupportedFileError>(geometry.file, "version 3 of ", kGmdc.mainClass, " is not supported");
        }
        geometry.name = ReadName(mReader);
        geometry.elements = ReadList(mReader, kSmallestElement, "elements", [&] { return ReadElement(); });
        geometry.linkages = ReadList(mReader, kSmallestLinkage, "linkages", [&] { return ReadLinkage(geometry.elements.size()); });
        geometry.groups = ReadList(mReader, kSmallestGroup, "groups", [&] { return ReadGroup(geometry.linkages.size()); });
        geometry.binds = ReadList(mReader, kBindSize, "bind transforms", [&] {
            return BindTransform{ mReader.Read<Game::Float4>(), mReader.Read<Game::Float3>() };
        });
        geometry.morphs = ReadList(mReader, 2, "morph names", [&] { return MorphPair{ ReadString(mReader), ReadString(mReader) }; });
        geometry.staticHull = ReadHull();
        geometry.jointHulls = ReadList(mReader, sizeof(uint32_t), "joint hulls", [&] { return ReadHull(); });
        geometry.trailing = mReader.Take(mReader.Remaining());
        return geometry;
    }

private:
    IndexList TakeIndices(uint32_t count, const char *what) {
        const bool isWide = mVersion < Geometry::kNewestVersion;
        return { mReader.Take(count, isWide ? 4 : 2, what), isWide };
    }

    IndexList ReadIndices(const char *what) { return TakeIndices(mReader.U32(), what); }

    GmdcElement ReadElement() {
        GmdcElement element;
        element.count = mReader.U32();
        element.identity = Identity(mReader.U32());
        element.set = mReader.U32();
        element.format = Format(mReader.U32());
        element.aliasClass = AliasClass(mReader.U32());
        element.data = mReader.Take(mReader.U32(), 1, "bytes of vertex data");
        element.items = ReadIndices("items of an element");
        return element;
    }

    Linkage ReadLinkage(size_t elementCount) {
        Linkage linkage;
        linkage.elements = ReadIndices("elements of a linkage");
        linkage.vertexCount = mReader.U32();
        linkage.activeCount = mReader.U32();
        for (IndexList &aliases : linkage.aliases) {
            aliases = ReadIndices("aliases");
        }
        for (size_t i = 0; i < linkage.elements.size(); ++i) {
            if (linkage.elements[i] >= elementCount) {
                mReader.Fail("a linkage uses element ", linkage.elements[i], ", but the GMDC has ", elementCount);
            }
        }
        return linkage;
    }

    Group ReadGroup(size_t linkageCount) {
        Group group;
        group.primitive = mReader.U32();
        group.linkage = mReader.U32();
        group.name = ReadString(mReader);
        group.indices = ReadIndices("indices");
        group.drawOrder = mReader.I32();
        group.joints = mVersion >= Geometry::kFirstWithJointLists ? ReadIndices("joints of a group") : IndexList();
        if (group.linkage >= linkageCount && !group.indices.empty()) {
            mReader.Fail("group \"", group.name, "\" uses linkage ", group.linkage, ", but the GMDC has ", linkageCount);
        }
        return group;
    }

    Hull ReadHull() {
        const uint32_t points = mReader.U32();
        const uint32_t indices = points == 0 ? 0 : mReader.U32();
        return { mReader.Array<Game::Float3>(points, "points of a hull"), TakeIndices(indices, "indices of a hull") };
    }

    Game::ByteReader mReader;
    uint32_t mVersion = 0;
};

class GeometryWriter {
public:
    explicit GeometryWriter(const Geometry &geometry) :
            mGeometry(geometry), mIsWide(geometry.head.version < Geometry::kNewestVersion) {}

    Game::Bytes Write() {
        mWriter.Reserve(EstimateSize());
        WriteRcolHeader(mWriter, mGeometry.header);
        WriteHead(mWriter, mGeometry.head);
        WriteName(mWriter, mGeometry.name);
        PutList(mGeometry.elements);
        PutList(mGeometry.linkages);
        PutList(mGeometry.groups);
        PutList(mGeometry.binds);
        PutList(mGeometry.morphs);
        Put(mGeometry.staticHull);
        PutList(mGeometry.jointHulls);
        mWriter.Append(mGeometry.trailing);
        return mWriter.Release();
    }

private:
    size_t EstimateSize() const {
        constexpr size_t kRoomAnItem = 256;
        const auto sizeOf = [](const Hull &hull) { return kRoomAnItem + hull.points.View().size + hull.indices.bytes.size; };
        size_t size = sizeOf(mGeometry.staticHull) + kRoomAnItem * mGeometry.morphs.size();
        for (const GmdcElement &element : mGeometry.elements) {
            size += kRoomAnItem + element.data.size;
        }
        for (const Group &group : mGeometry.groups) {
            size += kRoomAnItem + group.indices.bytes.size;
        }
        for (const Hull &hull : mGeometry.jointHulls) {
            size += sizeOf(hull);
        }
        return size;
    }

    template <class T>
    void PutList(const std::vector<T> &items) {
        mWriter.U32(items.size());
        for (const T &item : items) {
            Put(item);
        }
    }

    void PutIndices(const IndexList &list) {
        if (list.isWide == mIsWide) {
            mWriter.Append(list.bytes);
            return;
        }
        for (size_t i = 0; i < list.size(); ++i) {
            mIsWide ? mWriter.U32(list[i]) : mWriter.U16(list[i]);
        }
    }

    void Put(const IndexList &list) {
        mWriter.U32(list.size());
        PutIndices(list);
    }

    void Put(const GmdcElement &element) {
        mWriter.U32(element.count);
        mWriter.U32(uint32_t(element.identity));
        mWriter.U32(element.set);
        mWriter.U32(uint32_t(element.format));
        mWriter.U32(uint32_t(element.aliasClass));
        mWriter.U32(element.data.size);
        mWriter.Append(element.data);
        Put(element.items);
    }

    void Put(const Linkage &linkage) {
        Put(linkage.elements);
        mWriter.U32(linkage.vertexCount);
        mWriter.U32(linkage.activeCount);
        for (const IndexList &aliases : linkage.aliases) {
            Put(aliases);
        }
    }

    void Put(const Group &group) {
        mWriter.U32(group.primitive);
        mWriter.U32(group.linkage);
        WriteString(mWriter, group.name);
        Put(group.indices);
        mWriter.I32(group.drawOrder);
        if (mGeometry.head.version >= Geometry::kFirstWithJointLists) {
            Put(group.joints);
        }
    }

    void Put(const BindTransform &bind) {
        mWriter.Write(bind.rotation);
        mWriter.Write(bind.translation);
    }

    void Put(const MorphPair &pair) {
        WriteString(mWriter, pair.group);
        WriteString(mWriter, pair.channel);
    }

    void Put(const Hull &hull) {
        mWriter.U32(hull.points.size());
        if (!hull.points.empty()) {
            mWriter.U32(hull.indices.size());
            mWriter.Append(hull.points.View());
            PutIndices(hull.indices);
        }
    }

    const Geometry &mGeometry;
    bool mIsWide;
    Game::ByteWriter mWriter;
};

struct ArraySlot {
    /// Null for an element that has no place in a scene.
    VertexArray *array = nullptr;
    const char *what = "";
    /// More floats than this format has do no harm.
    Format format{};
};

ArraySlot SlotOf(VertexBuffer &buffer, const GmdcElement &element) {
    const auto one = [&](VertexArray &array) { return element.set == 0 || !array ? &array : nullptr; };
    const auto set = [&](auto &arrays) { return element.set < arrays.size() ? &arrays[element.set] : nullptr; };
    switch (element.identity) {
    case Identity::Position: return { one(buffer.positions), "positions", Format::Float3 };
    case Identity::Normal: return { one(buffer.normals), "normals", Format::Float3 };
    case Identity::Uv: return { set(buffer.uvs), "UVs", Format::Float2 };
    case Identity::Color: return { set(buffer.colors), "colours", Format::Bytes4 };
    case Identity::Tangent: return { one(buffer.tangents), "tangents", Format::Float3 };
    case Identity::BoneIndices: return { one(buffer.boneIndices), "bone indices", Format::Bytes4 };
    case Identity::BoneWeights: return { one(buffer.boneWeights), "bone weights", Format::Float1 };
    case Identity::MorphMap: return { one(buffer.morphMap), "morph indices", Format::Bytes4 };
    case Identity::PositionDeltas: return { set(buffer.positionDeltas), "position deltas", Format::Float3 };
    case Identity::NormalDeltas: return { set(buffer.normalDeltas), "normal deltas", Format::Float3 };
    }
    return {};
}

/// For each class of elements, how many values the linkage's vertices reach.
std::array<uint64_t, 4> ValuesNeeded(const Geometry &geometry, uint32_t index) {
    const Linkage &linkage = geometry.linkages[index];
    std::array<uint64_t, 4> needed{ 0, 0, 0, linkage.vertexCount };
    for (size_t kind = 0; kind < linkage.aliases.size(); ++kind) {
        const IndexList &aliases = linkage.aliases[kind];
        if (aliases.empty()) {
            needed[kind] = linkage.vertexCount;
        } else if (aliases.size() < linkage.vertexCount) {
            Game::Fail<DamagedFileError>(geometry.file, "linkage ", index, " has ", linkage.vertexCount, " vertices, but ", aliases.size(),
                    " aliases");
        }
        for (size_t vertex = 0; vertex < aliases.size() && vertex < linkage.vertexCount; ++vertex) {
            needed[kind] = std::max(needed[kind], uint64_t(aliases[vertex]) + 1);
        }
    }
    return needed;
}

/// Whether a table with a place for each vertex of the range is cheaper than sorting or searching that many corners.
bool IsDense(uint32_t lowest, uint32_t highest, size_t corners) {
    return (highest - lowest) / 8 < corners;
}

} // namespace

std::vector<uint32_t> IndexList::ToVector() const {
    std::vector<uint32_t> values(size());
    for (size_t i = 0; i < values.size(); ++i) {
        values[i] = (*this)[i];
    }
    return values;
}

size_t Geometry::TriangleCount() const {
    size_t count = 0;
    for (const Group &group : groups) {
        count += group.TriangleCount();
    }
    return count;
}

Geometry ReadGeometry(Game::ByteReader reader) {
    return GeometryReader(reader).Read();
}

Game::Bytes WriteGeometry(const Geometry &geometry) {
    return GeometryWriter(geometry).Write();
}

VertexBuffer ResolveLinkage(const Geometry &geometry, uint32_t index) {
    const Linkage &linkage = geometry.linkages[index];
    const std::array<uint64_t, 4> needed = ValuesNeeded(geometry, index);
    VertexBuffer buffer;
    buffer.count = linkage.vertexCount;
    for (size_t i = 0; i < linkage.elements.size(); ++i) {
        const GmdcElement &element = geometry.elements[linkage.elements[i]];
        const auto [array, what, format] = SlotOf(buffer, element);
        if (array == nullptr || element.data.size == 0 || !element.items.empty()) {
            continue;
        }
        if (element.format != format && (element.format < format || element.format > Format::Float4)) {
            Game::Fail<DamagedFileError>(geometry.file, "the ", what, " of linkage ", index, " cannot have the format ",
                    uint32_t(element.format));
        }
        const size_t valueSize = ValueSizeOf(element.format);
        const auto kind = size_t(std::min(element.aliasClass, AliasClass::None));
        if (element.data.size / valueSize < needed[kind]) {
            Game::Fail<DamagedFileError>(geometry.file, "linkage ", index, " needs ", needed[kind], " ", what, ", but has ",
                    element.data.size / valueSize);
        }
        *array = { element.data.data, valueSize, AliasesOf(linkage, element), linkage.elements[i] };
    }
    if (!buffer.positions) {
        Game::Fail<DamagedFileError>(geometry.file, "linkage ", index, " has no positions");
    }
    return buffer;
}

VertexArray FindArray(VertexBuffer buffer, Identity identity, uint32_t set) {
    GmdcElement wanted;
    wanted.identity = identity;
    wanted.set = set;
    const VertexArray *array = SlotOf(buffer, wanted).array;
    return array != nullptr ? *array : VertexArray();
}

size_t ValueSizeOf(Format format) {
    return format < Format::Bytes4 ? sizeof(float) * (size_t(format) + 1) : (format == Format::Bytes4 ? sizeof(Game::Byte4) : 0);
}

IndexList AliasesOf(const Linkage &linkage, const GmdcElement &element) {
    return element.aliasClass < AliasClass::None ? linkage.aliases[size_t(element.aliasClass)] : IndexList();
}

std::vector<uint32_t> UsedVertices(const Group &group) {
    std::vector<uint32_t> used = group.indices.ToVector();
    used.resize(group.primitive == kTriangles ? 3 * group.TriangleCount() : used.size());
    // Unlike std::minmax_element, this has no branches to mispredict.
    uint32_t first = UINT32_MAX, highest = 0;
    for (const uint32_t vertex : used) {
        first = std::min(first, vertex);
        highest = std::max(highest, vertex);
    }
    if (used.empty() || !IsDense(first, highest, used.size())) {
        std::sort(used.begin(), used.end());
        used.erase(std::unique(used.begin(), used.end()), used.end());
        return used;
    }
    Game::Bytes isUsed(size_t(highest - first) + 1);
    for (const uint32_t vertex : used) {
        isUsed[vertex - first] = 1;
    }
    used.clear();
    for (size_t i = 0; i < isUsed.size(); ++i) {
        if (isUsed[i] != 0) {
            used.push_back(static_cast<uint32_t>(first + i));
        }
    }
    return used;
}

std::vector<uint32_t> CornersAmong(const Group &group, const std::vector<uint32_t> &used) {
    std::vector<uint32_t> corners = group.indices.ToVector();
    corners.resize(3 * group.TriangleCount());
    if (used.empty() || !IsDense(used.front(), used.back(), corners.size())) {
        for (uint32_t &corner : corners) {
            corner = static_cast<uint32_t>(std::lower_bound(used.begin(), used.end(), corner) - used.begin());
        }
        return corners;
    }
    std::vector<uint32_t> places(size_t(used.back() - used.front()) + 1);
    for (uint32_t place = 0; place < used.size(); ++place) {
        places[used[place] - used.front()] = place;
    }
    for (uint32_t &corner : corners) {
        corner = places[corner - used.front()];
    }
    return corners;
}

} // namespace Assimp::Sims2

#endif
