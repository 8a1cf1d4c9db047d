#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Format/MdlFile.h"

namespace Assimp::Source {

namespace {

void CheckSkeleton(const Game::ByteReader &file, const MdlFile &mdl) {
    for (size_t i = 0; i < mdl.bones.size(); ++i) {
        const Bone &bone = mdl.bones[i];
        if (bone.parent < -1 || bone.parent >= static_cast<int64_t>(i)) {
            file.Fail("bone ", i, " (\"", bone.name, "\") has the parent ", bone.parent, ", which does not come before it");
        }
    }
    for (const Attachment &attachment : mdl.attachments) {
        if (attachment.bone >= mdl.bones.size()) {
            file.Fail("attachment \"", attachment.name, "\" is on bone ", attachment.bone, ", but there are ", mdl.bones.size());
        }
    }
}

void CheckFlexes(const Game::ByteReader &file, const BodyModel &model, size_t descriptors) {
    for (const Mesh &mesh : model.meshes) {
        for (const Flex &flex : mesh.flexes) {
            if (const uint32_t highest = std::max(flex.descriptor, flex.partner); highest >= descriptors) {
                file.Fail("a flex has descriptor ", highest, ", but there are ", descriptors);
            }
        }
    }
}

} // namespace

bool IsMdl(Game::ByteView start) {
    const int32_t version = start.Has(kMdlMagic) && start.size >= 8 ? Game::Load<int32_t>(start.data + 4) : 0;
    return version >= kFirstVersion && version <= kLastVersion;
}

MdlFile ReadMdl(const Game::ByteReader &file, Game::Budget &budget) {
    Game::ByteReader start = file;
    if (file.Size() < kMdlMagic.size() || !start.Take(kMdlMagic.size()).Has(kMdlMagic)) {
        file.Fail("this is not a Source model: it does not start with ", kMdlMagic);
    }
    if (const int32_t version = start.I32(); version < kFirstVersion || version > kLastVersion) {
        file.Fail("this model has version ", version, ", but Source models have ", kFirstVersion, " to ", kLastVersion);
    }
    MdlFile mdl;
    RecordReader header(file, budget, MdlFile::kSize);
    mdl.Fields(header);
    budget.Check(file.FileName(), mdl.bones.size(), Game::Limits::kNodes);
    budget.Check(file.FileName(), mdl.animations.size(), Game::Limits::kClips);
    CheckSkeleton(file, mdl);
    for (const BodyGroup &group : mdl.bodyGroups) {
        for (const BodyModel &model : group.models) {
            CheckFlexes(file, model, mdl.flexDescriptors.size());
        }
    }
    return mdl;
}

} // namespace Assimp::Source

#endif
