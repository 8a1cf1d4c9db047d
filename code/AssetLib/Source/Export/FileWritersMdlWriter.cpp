#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Export/FileWriters.h"
#include "AssetLib/Source/Format/RecordsRecordWriter.h"

#include <limits>
#include <numeric>

namespace Assimp::Source {

namespace {

constexpr int32_t kWrittenVersion = 48;
constexpr size_t kLengthAt = 76, kBoneNamesAt = 364, kSecondHeaderAt = 400, kAnimationAlignment = 16;

/// It is zero but for the model's whole name.
using SecondHeader = Named<256, 20>;

/// The game finds a bone by bisection in this table.
std::vector<uint8_t> BonesByName(const std::vector<Bone> &bones) {
    std::vector<uint8_t> order(bones.size());
    std::iota(order.begin(), order.end(), uint8_t(0));
    std::sort(
            order.begin(), order.end(), [&](uint8_t a, uint8_t b) { return Game::ToLower(bones[a].name) < Game::ToLower(bones[b].name); });
    return order;
}

/// With some to spare for the strings that follow.
size_t RoomFor(const std::vector<std::vector<Game::Bytes>> &animationData) {
    constexpr size_t kSpare = 256;
    size_t size = 0;
    for (const std::vector<Game::Bytes> &sections : animationData) {
        for (const Game::Bytes &section : sections) {
            size += section.size() + kSpare;
        }
    }
    return size;
}

void AppendAnimationData(Game::ByteWriter &bytes, const Animation &animation, const std::vector<Game::Bytes> &sections) {
    const size_t table = animation.start + Game::Load<uint32_t>(bytes.View().data + animation.start + Animation::kSectionsAt);
    for (size_t section = 0; section < sections.size(); ++section) {
        bytes.Align(kAnimationAlignment);
        const DataPlace place{ 0, static_cast<int32_t>(bytes.Position() - animation.start) };
        if (section == 0) {
            bytes.Patch(animation.start + Animation::kDataAt, place);
        }
        if (!animation.sections.empty()) {
            bytes.Patch(table + section * sizeof place, place);
        }
        bytes.Append(sections[section]);
    }
}

} // namespace

Game::Bytes WriteMdl(Draft &draft) {
    RecordFile file(kMdlMagic, MdlFile::kSize, sizeof(int32_t));
    RecordWriter header(file);
    std::vector<SecondHeader> second{ { draft.mdl.name } };
    header.List(kSecondHeaderAt, 1, "second header", second);
    draft.mdl.version = kWrittenVersion;
    draft.mdl.Fields(header);
    draft.tables.Fields(header);
    std::vector<uint8_t> boneOrder = BonesByName(draft.mdl.bones);
    header.List(kBoneNamesAt, boneOrder.size(), "bones by name", boneOrder);
    file.bytes.Reserve(RoomFor(draft.animationData));
    for (size_t i = 0; i < draft.animationData.size(); ++i) {
        AppendAnimationData(file.bytes, draft.mdl.animations[i], draft.animationData[i]);
    }
    Game::Bytes bytes = file.Finish();
    Game::RequireAtMost(draft.context, bytes.size(), std::numeric_limits<int32_t>::max(), "bytes", kFormatName);
    Game::Store(bytes.data() + kLengthAt, static_cast<int32_t>(bytes.size()));
    return bytes;
}

} // namespace Assimp::Source

#endif
