#include "Writers/Fbx/FbxDocument.h"

#include <cmath>
#include <limits>

namespace Assimp::Fbx {

namespace {

constexpr std::string_view kMagic{ "Kaydara FBX Binary  \0\x1A\0", 23 };
constexpr std::string_view kClosingMagic = "\xF8\x5A\x8C\x6A\xDE\xF5\xD9\x7E\xEC\xE9\x0C\xE3\x75\x8F\x29\x0B";

// Autodesk's reader checks these three against each other. They are a set that it is known to take.
constexpr std::string_view kCreationTime = "1970-01-01 10:00:00:000";
constexpr std::string_view kFileId = "\x28\xB3\x2A\xEB\xB6\x24\xCC\xC2\xBF\xC8\xB0\x2A\xA9\x2B\xFC\xF1";
constexpr std::string_view kFooterId = "\xFA\xBC\xAB\x09\xD0\xC8\xD4\x66\xB1\x76\xFB\x83\x1C\xF7\x26\x7E";

constexpr const char *kCreator = "assimp-game-formats";
constexpr Id kDocumentId = 1000000;
constexpr std::string_view kNameSeparator{ "\0\1", 2 };
constexpr std::array<std::string_view, 12> kKindNames{ "NodeAttribute", "Geometry", "Model", "Pose", "Deformer", "Material", "Texture",
    "Video", "AnimationStack", "AnimationLayer", "AnimationCurveNode", "AnimationCurve" };

int32_t TimeMode(int framesPerSecond) {
    constexpr int32_t kCustomMode = 14;
    constexpr std::array<std::pair<int, int32_t>, 8> kModes{ { { 120, 1 }, { 100, 2 }, { 60, 3 }, { 50, 4 },
            { 48, 5 }, { 30, 6 }, { 25, 10 }, { 24, 11 } } };
    const auto *const found = std::find_if(kModes.begin(), kModes.end(), [&](const auto &mode) { return mode.first == framesPerSecond; });
    return found != kModes.end() ? found->second : kCustomMode;
}

/// Without the noise of the float that held the unit, so that an inch is 2.54.
double CentimetresPerUnit(const aiScene &scene) {
    const double centimetres = 100 * Interchange::MetresPerUnit(scene), rounded = std::round(centimetres * 1e4) / 1e4;
    return std::abs(rounded - centimetres) < 1e-6 * centimetres ? rounded : centimetres;
}

} // namespace

FbxRecordWriter::FbxRecordWriter() {
    mOut.Append(Game::ByteView(kMagic));
    Game::Store(mOut.Extend(sizeof kVersion), kVersion);
}

void FbxRecordWriter::Close() {
    mOut.Zeros(kHeadSize);
    End(mOpen.back());
    mOpen.pop_back();
}

uint8_t *FbxRecordWriter::LeafForLater(std::string_view name) {
    uint8_t *place = nullptr;
    Leaf(name, &place);
    return place;
}

void FbxRecordWriter::Stamp() {
    Leaf("FileId", Game::ByteView(kFileId));
    Leaf("CreationTime", kCreationTime);
}

Interchange::Blocks FbxRecordWriter::Finish() {
    constexpr size_t kAlignment = 16, kReserved = 120;
    mOut.Zeros(kHeadSize);
    mOut.Append(Game::ByteView(kFooterId));
    mOut.Zeros(sizeof(uint32_t));
    mOut.Zeros(kAlignment - mOut.Size() % kAlignment);
    Game::Store(mOut.Extend(sizeof kVersion), kVersion);
    mOut.Zeros(kReserved);
    mOut.Append(Game::ByteView(kClosingMagic));
    return std::move(mOut);
}

Document::Document(const Game::ExportContext &context, int framesPerSecond) :
        mContext(context), mLastId(kDocumentId) {
    WriteHeader();
    Stamp();
    Leaf("Creator", kCreator);
    WriteSettings(framesPerSecond);
    Open("Documents");
    Leaf("Count", 1);
    Open("Document", kDocumentId, "Scene", "Scene");
    Leaf("RootNode", kSceneRoot);
    Close();
    Close();
    Open("References");
    Close();
    WriteDefinitions();
    Open("Objects");
}

void Document::WriteHeader() {
    Open("FBXHeaderExtension");
    Leaf("FBXHeaderVersion", 1003);
    Leaf("FBXVersion", kVersion);
    Leaf("EncryptionType", 0);
    // A fixed date, so that the same scene gives the same bytes.
    Open("CreationTimeStamp");
    for (const auto &[name, value] : { std::pair{ "Version", 1000 }, { "Year", 1970 }, { "Month", 1 }, { "Day", 1 }, { "Hour", 10 },
                 { "Minute", 0 }, { "Second", 0 }, { "Millisecond", 0 } }) {
        Leaf(name, value);
    }
    Close();
    Leaf("Creator", kCreator);
    Open("SceneInfo", std::string("GlobalInfo").append(kNameSeparator).append("SceneInfo"), "UserData");
    Leaf("Type", "UserData");
    Leaf("Version", 100);
    OpenProperties();
    UserProperties(Interchange::ReadUserData(mContext.scene, mContext.scene.mMetaData));
    Close();
    Close();
    Close();
}

void Document::WriteSettings(int framesPerSecond) {
    Open("GlobalSettings");
    Leaf("Version", 1000);
    OpenProperties();
    for (const auto &[name, axis] : { std::pair{ "UpAxis", 1 }, { "FrontAxis", 2 }, { "CoordAxis", 0 }, { "OriginalUpAxis", 1 } }) {
        Integer(name, axis);
        Integer(std::string(name) + "Sign", 1);
    }
    const double unit = CentimetresPerUnit(mContext.scene);
    Real("UnitScaleFactor", unit);
    Real("OriginalUnitScaleFactor", unit);
    Choice("TimeMode", TimeMode(framesPerSecond));
    Real("CustomFrameRate", framesPerSecond);
    Close();
    Close();
}

void Document::WriteDefinitions() {
    Open("Definitions");
    Leaf("Version", 100);
    mAllObjects.place = LeafForLater("Count");
    Open("ObjectType", "GlobalSettings");
    Leaf("Count", 1);
    Close();
    for (size_t kind = 0; kind < kKindCount; ++kind) {
        Open("ObjectType", kKindNames[kind]);
        mObjects[kind].place = LeafForLater("Count");
        Close();
    }
    Close();
}

Id Document::OpenObject(ObjectKind kind, std::string_view name, std::string_view className, std::string_view subclass) {
    ++mAllObjects.count;
    ++mObjects[static_cast<size_t>(kind)].count;
    mFullName.assign(name.substr(0, name.find('\0'))).append(kNameSeparator).append(className);
    Open(kKindNames[static_cast<size_t>(kind)], ++mLastId, mFullName, subclass);
    return mLastId;
}

void Document::UserProperties(const Interchange::UserData &data) {
    for (const auto &[name, value] : data) {
        if (const auto *flag = std::get_if<bool>(&value)) {
            Leaf("P", name, "bool", "", "U", static_cast<int32_t>(*flag));
        } else if (const auto *integer = std::get_if<int32_t>(&value)) {
            Leaf("P", name, "int", "Integer", "U", *integer);
        } else if (const auto *real = std::get_if<double>(&value)) {
            Leaf("P", name, "double", "Number", "U", *real);
        } else {
            Leaf("P", name, "KString", "", "U", std::get<std::string>(value));
        }
    }
}

void Document::Matrix(std::string_view name, const aiMatrix4x4 &matrix) {
    Leaf(name, MakeArray<double>(16, [&](auto put) {
        for (unsigned i = 0; i < 16; ++i) {
            put(matrix[i % 4][i / 4]);
        }
    }));
}

Interchange::Blocks Document::FinishDocument() {
    Close();
    Open("Connections");
    for (const Connection &connection : mConnections) {
        if (connection.property == nullptr) {
            Leaf("C", "OO", connection.child, connection.parent);
        } else {
            Leaf("C", "OP", connection.child, connection.parent, connection.property);
        }
    }
    Close();
    Open("Takes");
    Leaf("Current", "");
    Close();
    Game::Store(mAllObjects.place, mAllObjects.count);
    for (const ObjectCount &tally : mObjects) {
        Game::Store(tally.place, tally.count);
    }
    Interchange::Blocks file = Finish();
    Game::RequireAtMost(mContext, file.Size(), std::numeric_limits<uint32_t>::max(), "bytes", "FBX 7.4");
    return file;
}

} // namespace Assimp::Fbx
