/** @file An FBX document while it is written: its objects, their properties and the connections between them. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "Writers/Fbx/FbxDocumentRecordWriter.h"
#include "Writers/Common/UserData.h"

#include <deque>

namespace Assimp::Fbx {

using Id = int64_t;

constexpr Id kSceneRoot = 0;
constexpr int64_t kTicksPerSecond = 46186158000;

enum class Kind : uint8_t {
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

class Document : public RecordWriter {
public:
    /// Writes all that comes before the objects.
    Document(const Game::ExportContext &context, int framesPerSecond);

    /// Opens an object's record. `className` is what FBX appends to its name.
    Id OpenObject(Kind kind, std::string_view name, std::string_view className, std::string_view subclass);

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
    static constexpr size_t kKindCount = static_cast<size_t>(Kind::AnimationCurve) + 1;

    struct Connection {
        Id child, parent;
        const char *property;
    };
    /// A number in the definitions, which is known only at the end.
    struct Tally {
        uint8_t *place = nullptr;
        int32_t count = 0;
    };

    void WriteHeader();
    void WriteSettings(int framesPerSecond);
    void WriteDefinitions();

    const Game::ExportContext &mContext;
    Id mLastId;
    Tally mAllObjects{ nullptr, 1 };
    std::array<Tally, kKindCount> mObjects;
    std::deque<Connection> mConnections;
    std::string mFullName;
};

} // namespace Assimp::Fbx
