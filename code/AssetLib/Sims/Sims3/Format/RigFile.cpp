#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/RigFile.h"

#include <cmath>

namespace Assimp::Sims3 {

namespace {

constexpr uint32_t kSims4RigVersion = 3, kSims3RigVersion = 4;

template <size_t Count>
std::array<float, Count> ReadBoneNumbers(ByteReader &in) {
    constexpr float kLargest = 1e6F;
    const auto numbers = in.Read<std::array<float, Count>>();
    if (!std::all_of(numbers.begin(), numbers.end(), [](float number) { return std::abs(number) < kLargest; })) {
        in.Fail("a bone's transform is not made of finite numbers of a usable size");
    }
    return numbers;
}

} // namespace

bool IsClearRig(ByteView bytes) {
    if (bytes.size < 2 * sizeof(uint32_t)) {
        return false;
    }
    const auto [major, minor] = Game::Load<std::array<uint32_t, 2>>(bytes.data);
    return (major == kSims4RigVersion || major == kSims3RigVersion) && (minor == 1 || minor == 2);
}

RigFile ReadRig(ByteReader in) {
    constexpr size_t kSmallestBone = 60;
    if (!IsClearRig(ByteReader(in).Take(in.Remaining()))) {
        in.Fail("this is not a rig in the clear format; compressed Granny rigs cannot be read");
    }
    RigFile rig;
    rig.isSims4 = in.U32() == kSims4RigVersion;
    in.U32(); // minor version
    rig.bones.resize(in.Count(kSmallestBone, "bones"));
    int32_t index = 0;
    for (RigBone &bone : rig.bones) {
        bone.position = ReadBoneNumbers<3>(in);
        bone.rotation = ReadBoneNumbers<4>(in);
        bone.scale = ReadBoneNumbers<3>(in);
        bone.name = in.FixedString(in.U32());
        in.I32(); // mirror bone
        bone.parent = in.I32();
        bone.hash = in.U32();
        in.U32(); // flags
        if (bone.parent < -1 || bone.parent >= index) {
            in.Fail("bone ", index, " has the parent ", bone.parent, ", which does not come before it");
        }
        ++index;
    }
    return rig;
}

} // namespace Assimp::Sims3

#endif
