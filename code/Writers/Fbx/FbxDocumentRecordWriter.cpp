#include "Writers/Fbx/FbxDocumentRecordWriter.h"

namespace Assimp::Fbx {

namespace {

constexpr std::string_view kMagic{ "Kaydara FBX Binary  \0\x1A\0", 23 };
constexpr std::string_view kClosingMagic = "\xF8\x5A\x8C\x6A\xDE\xF5\xD9\x7E\xEC\xE9\x0C\xE3\x75\x8F\x29\x0B";

// Autodesk's reader checks these three against each other. They are a set that it is known to take.
constexpr std::string_view kCreationTime = "1970-01-01 10:00:00:000";
constexpr std::string_view kFileId = "\x28\xB3\x2A\xEB\xB6\x24\xCC\xC2\xBF\xC8\xB0\x2A\xA9\x2B\xFC\xF1";
constexpr std::string_view kFooterId = "\xFA\xBC\xAB\x09\xD0\xC8\xD4\x66\xB1\x76\xFB\x83\x1C\xF7\x26\x7E";

} // namespace

RecordWriter::RecordWriter() {
    mOut.Append(Game::ByteView(kMagic));
    Game::Store(mOut.Extend(sizeof kVersion), kVersion);
}

void RecordWriter::Close() {
    mOut.Zeros(kHeadSize);
    End(mOpen.back());
    mOpen.pop_back();
}

uint8_t *RecordWriter::LeafForLater(std::string_view name) {
    uint8_t *place = nullptr;
    Leaf(name, &place);
    return place;
}

void RecordWriter::Stamp() {
    Leaf("FileId", Game::ByteView(kFileId));
    Leaf("CreationTime", kCreationTime);
}

Interchange::Blocks RecordWriter::Finish() {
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

} // namespace Assimp::Fbx
