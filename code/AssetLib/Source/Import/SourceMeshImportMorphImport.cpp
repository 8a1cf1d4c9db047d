#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceMeshImportMorphImport.h"

#include "AssetLib/GameCommon/Core/MathsDirections.h"
#include "AssetLib/Source/Format/AnimationDataPackedValues.h"

namespace Assimp::Source {

MorphImport::MorphImport(Game::ImportContext &context, const MdlFile &mdl, RestTurn turn) :
        mContext(context), mMdl(mdl), mTurn(turn) {
    // The default models choose their names first, whichever are loaded.
    for (const bool wantsDefault : { true, false }) {
        for (const BodyGroup &group : mdl.bodyGroups) {
            for (size_t model = 0; model < group.models.size(); ++model) {
                if ((model == 0) == wantsDefault) {
                    NameMorphs(group.models[model]);
                }
            }
        }
    }
}

MorphImport::Key MorphImport::KeyOf(uint32_t descriptor, const Flex &flex) {
    Key key{ descriptor, {} };
    std::memcpy(key.second.data(), flex.ramp.data(), sizeof flex.ramp);
    return key;
}

void MorphImport::NameMorphs(const BodyModel &model) {
    const auto name = [&](uint32_t descriptor, const Flex &flex) {
        if (mNumbers.emplace(KeyOf(descriptor, flex), mOrigins.size()).second) {
            mContext.budget.Check(mContext.path, mNumbers.size(), Game::Limits::kMorphs);
            const std::string &stored = mMdl.flexDescriptors[descriptor].name;
            mOrigins.push_back({ mNames.Take(stored.empty() ? "flex" : stored), descriptor, flex.ramp });
        }
    };
    for (const Mesh &mesh : model.meshes) {
        for (const Flex &flex : mesh.flexes) {
            name(flex.descriptor, flex);
            name(flex.partner != 0 ? flex.partner : flex.descriptor, flex);
        }
    }
}

aiVector3D MorphImport::Delta(const uint8_t *packed) const {
    if ((mMdl.flags & ModelFlag::kFixedPointFlexes) == 0) {
        return Turned(mTurn, FromVector48(Game::Load<Packed48>(packed)));
    }
    const auto [x, y, z] = Game::Load<std::array<int16_t, 3>>(packed);
    const ai_real scale = (mMdl.flags & ModelFlag::kFlexScale) != 0 ? mMdl.flexScale : kUsualFlexScale;
    return Turned(mTurn, aiVector3D(x, y, z) * scale);
}

void MorphImport::Apply(const Flex &flex, Side side, Game::MeshArrays &arrays, std::map<size_t, aiAnimMesh *> &morphs) const {
    const size_t number = mNumbers.find(KeyOf(side == Side::Partner ? flex.partner : flex.descriptor, flex))->second;
    aiAnimMesh *&morph = morphs[number];
    mContext.budget.Spend(mContext.path, flex.vertices.size, 1, "bytes of flexes");
    for (const uint8_t *record = flex.vertices.begin(); record != flex.vertices.end(); record += flex.VertexSize()) {
        const uint32_t vertex = arrays.MeshVertex(Game::Load<uint16_t>(record));
        const ai_real partnersShare = ai_real(record[Flex::kSideAt]) / 255;
        const ai_real share = side == Side::Both ? 1 : (side == Side::Partner ? partnersShare : 1 - partnersShare);
        const aiVector3D shift = Delta(record + Flex::kPositionAt) * share, bend = Delta(record + Flex::kNormalAt) * share;
        if (vertex == Game::MeshArrays::kUnused || (shift == aiVector3D() && bend == aiVector3D())) {
            continue;
        }
        morph = morph != nullptr ? morph : &arrays.AddMorph(mOrigins[number].name, true);
        morph->mVertices[vertex] += shift;
        morph->mNormals[vertex] = Game::UnitOr(morph->mNormals[vertex] + bend, morph->mNormals[vertex]);
    }
}

void MorphImport::AddMorphs(const Mesh &source, Game::MeshArrays &arrays) const {
    const auto hasWrinkles = [](const Flex &flex) { return flex.hasWrinkles == 1; };
    if (std::any_of(source.flexes.begin(), source.flexes.end(), hasWrinkles)) {
        Game::Warn(mContext.path, "the wrinkle weights of mesh \"", arrays.Mesh().mName, "\" are left out");
    }
    std::map<size_t, aiAnimMesh *> morphs;
    mContext.budget.Spend(mContext.path, source.flexes.size(), sizeof(Flex), "flexes");
    for (const Flex &flex : source.flexes) {
        Apply(flex, flex.partner == 0 ? Side::Both : Side::Own, arrays, morphs);
        if (flex.partner != 0) {
            Apply(flex, Side::Partner, arrays, morphs);
        }
    }
}

} // namespace Assimp::Source

#endif
