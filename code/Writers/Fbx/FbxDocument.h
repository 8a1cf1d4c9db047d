/** @file A binary FBX file while it is written: a tree of records that holds objects, their properties and their connections.
 *  Autodesk publishes no description. A record is a head, a name, tagged values, and child records that an empty head ends. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "Writers/Common/Blocks.h"
#include "Writers/Common/UserData.h"

#include <deque>
#include <string>

namespace Assimp::Fbx {

/// FBX 7.4, whose offsets have 32 bits, is what every program reads.
constexpr int32_t kVersion = 7400;

/// A value that is an array of `count` numbers of type T, which `fill(put)` gives by calling `put(number)` for each.
template <class T, class Fill>
struct Array {
    size_t count;
    Fill fill;
};

template <class T, class Fill>
Array<T, Fill> MakeArray(size_t count, Fill fill) {
    return { count, std::move(fill) };
}

/// The items, which must outlive it, as an array of T.
template <class T, class Items>
auto ArrayOf(const Items &items) {
    return MakeArray<T>(items.size(), [&items](auto put) { std::for_each(items.begin(), items.end(), put); });
}

class FbxRecordWriter {
public:
    FbxRecordWriter();

    /// A record with values and no children.
    template <class... Values>
    void Leaf(std::string_view name, const Values &...values) { End(Start(name, values...)); }

    /// Starts a record, whose children are those written until Close.
    template <class... Values>
    void Open(std::string_view name, const Values &...values) { mOpen.push_back(Start(name, values...)); }

    void Close();

    /// A record with one integer, which is to be stored at the returned place.
    uint8_t *LeafForLater(std::string_view name);

    /// The records FileId and CreationTime.
    void Stamp();

    /// Ends the file and hands it over.
    Interchange::Blocks Finish();

private:
    /// The end's offset, the count and the size of the values, and the length of the name.
    static constexpr size_t kHeadSize = 13;

    /// Returns the record's head.
    template <class... Values>
    uint8_t *Start(std::string_view name, const Values &...values) {
        uint8_t *const head = mOut.Extend(kHeadSize + name.size());
        const size_t valuesStart = mOut.Size();
        (Put(values), ...);
        const std::array<uint32_t, 2> countAndSize{ sizeof...(values), static_cast<uint32_t>(mOut.Size() - valuesStart) };
        Game::Store(head + sizeof(uint32_t), countAndSize);
        head[kHeadSize - 1] = static_cast<uint8_t>(name.size());
        std::memcpy(head + kHeadSize, name.data(), name.size());
        return head;
    }

    void End(uint8_t *head) { Game::Store(head, static_cast<uint32_t>(mOut.Size())); }

    /// Appends a type's letter and a number, and returns the place of the `more` bytes after them.
    template <class T>
    uint8_t *PutTagged(char tag, T number, size_t more = 0) {
        uint8_t *const place = mOut.Extend(1 + sizeof number + more);
        *place = static_cast<uint8_t>(tag);
        Game::Store(place + 1, number);
        return place + 1 + sizeof number;
    }

    void PutBytes(char tag, Game::ByteView bytes) {
        uint8_t *const place = PutTagged(tag, static_cast<uint32_t>(bytes.size), bytes.size);
        std::copy_n(bytes.data, bytes.size, place);
    }

    void Put(bool value) { PutTagged('C', static_cast<uint8_t>(value)); }
    void Put(int32_t value) { PutTagged('I', value); }
    void Put(uint8_t **placeOfInteger) { *placeOfInteger = PutTagged('I', int32_t(0)) - sizeof(int32_t); }
    void Put(int64_t value) { PutTagged('L', value); }
    void Put(double value) { PutTagged('D', value); }
    void Put(const char *text) { Put(std::string_view(text)); }
    void Put(std::string_view text) { PutBytes('S', Game::ByteView(text)); }
    void Put(Game::ByteView bytes) { PutBytes('R', bytes); }

    // Not deflated: that would take ten times as long as all else.
    template <class T, class Fill>
    void Put(const Array<T, Fill> &array) {
        constexpr char kTag = std::is_integral_v<T> ? (sizeof(T) == 4 ? 'i' : 'l') : (sizeof(T) == 4 ? 'f' : 'd');
        const auto size = array.count * sizeof(T);
        const std::array<uint32_t, 3> countEncodingAndSize{ static_cast<uint32_t>(array.count), 0, static_cast<uint32_t>(size) };
        uint8_t *place = PutTagged(kTag, countEncodingAndSize, size);
        array.fill([&place](auto number) { Game::Store(std::exchange(place, place + sizeof(T)), static_cast<T>(number)); });
    }

    Interchange::Blocks mOut;
    /// The heads of the records that are open.
    std::vector<uint8_t *> mOpen;
};

using Id = int64_t;

constexpr Id kSceneRoot = 0;
constexpr int64_t kTicksPerSecond = 46186158000;

enum class ObjectKind : uint8_t {
    NodeAttribute,
    Geometry,
    Model,
    Pose,
    Deformer,
    Material,
    Texture,
    Video,
    AnimationStack,
    AnimationLayer,
    AnimationCurveNode,
    AnimationCurve
};

class Document : public FbxRecordWriter {
public:
    /// Writes all that comes before the objects.
    Document(const Game::ExportContext &context, int framesPerSecond);

    /// Opens an object's record. `className` is what FBX appends to its name.
    Id OpenObject(ObjectKind kind, std::string_view name, std::string_view className, std::string_view subclass);

    /// `property`, which must outlive the document, names the property of `parent` that `child` feeds, if any.
    void Connect(Id child, Id parent, const char *property = nullptr) { mConnections.push_back({ child, parent, property }); }

    void OpenProperties() { Open("Properties70"); }
    void Integer(std::string_view name, int32_t value) { Leaf("P", name, "int", "Integer", "", value); }
    void Choice(std::string_view name, int32_t value) { Leaf("P", name, "enum", "", "", value); }
    void Real(std::string_view name, double value) { Leaf("P", name, "double", "Number", "", value); }
    void Text(std::string_view name, std::string_view value) { Leaf("P", name, "KString", "", "", value); }
    void Time(std::string_view name, int64_t ticks) { Leaf("P", name, "KTime", "Time", "", ticks); }

    // These can be animated.
    void Number(std::string_view name, double value) { Leaf("P", name, "Number", "", "A", value); }
    void Triple(std::string_view name, std::string_view type, double x, double y, double z) { Leaf("P", name, type, "", "A", x, y, z); }

    void UserProperties(const Interchange::UserData &data);

    /// A record of 16 numbers, by columns.
    void Matrix(std::string_view name, const aiMatrix4x4 &matrix);

    /// Writes all that comes after the objects, and hands the file over.
    Interchange::Blocks FinishDocument();

private:
    static constexpr size_t kKindCount = static_cast<size_t>(ObjectKind::AnimationCurve) + 1;

    struct Connection {
        Id child, parent;
        const char *property;
    };
    /// A number in the definitions, which is known only at the end.
    struct ObjectCount {
        uint8_t *place = nullptr;
        int32_t count = 0;
    };

    void WriteHeader();
    void WriteSettings(int framesPerSecond);
    void WriteDefinitions();

    const Game::ExportContext &mContext;
    Id mLastId;
    ObjectCount mAllObjects{ nullptr, 1 };
    std::array<ObjectCount, kKindCount> mObjects;
    std::deque<Connection> mConnections;
    std::string mFullName;
};

} // namespace Assimp::Fbx
