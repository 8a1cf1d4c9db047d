#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/GmdcGeometry.h"

namespace Assimp::Sims2 {

namespace {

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
        for (const Element &element : mGeometry.elements) {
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

    void Put(const Element &element) {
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
        if (mGeometry.head.version > 1) {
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

} // namespace

Game::Bytes WriteGeometry(const Geometry &geometry) {
    return GeometryWriter(geometry).Write();
}

} // namespace Assimp::Sims2

#endif
