#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/SourceImporter.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Format/SourceFamily.h"
#include "AssetLib/Source/Import/CollisionImport.h"
#include "AssetLib/Source/Import/MeshChoice.h"
#include "AssetLib/Source/Import/PathSpellings.h"
#include "AssetLib/Source/Import/SourceClipImport.h"
#include "AssetLib/Source/Import/SourceMeshImport.h"
#include "AssetLib/Source/Import/SourceSkeleton.h"

#include <assimp/GameFormats/Source.h>

namespace Assimp {

namespace Source {
namespace {

GameData StartGameData(const Game::SceneBuilder &builder, const OpenMdl &model) {
    GameData data;
    data.tables = model.tables;
    data.notes = NotesOn(model.mdl, model.tables);
    data.skinTable = model.mdl.skinTable;
    data.descriptors = model.mdl.flexDescriptors;
    for (size_t bone = 0; bone < data.tables.bones.size(); ++bone) {
        data.tables.bones[bone].name = Game::ToView(builder.NodeName(static_cast<int>(bone)));
    }
    const std::vector<std::string> groupNames = NameGroups(model.mdl);
    for (size_t group = 0; group < data.tables.bodyGroups.size(); ++group) {
        data.tables.bodyGroups[group].name = groupNames[group];
    }
    return data;
}

void DescribeModel(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn, GameData data) {
    Game::Metadata &metadata = builder.NodeMetadata(Game::SceneBuilder::kModelNode);
    metadata.SetText(AI_METADATA_SOURCE_MODEL_NAME, mdl.name);
    metadata.SetInteger(AI_METADATA_SOURCE_MODEL_FLAGS, mdl.flags);
    metadata.SetText(AI_METADATA_SOURCE_SURFACE, mdl.surface);
    metadata.SetInteger(AI_METADATA_SOURCE_REST_TURN, static_cast<int32_t>(turn));
    // An empty folder is the folder "materials" itself, and an empty line would not survive.
    std::vector<std::string> folders = NamesIn(mdl.materialFolders);
    std::replace(folders.begin(), folders.end(), std::string(), std::string("/"));
    metadata.SetText(AI_METADATA_SOURCE_MATERIAL_FOLDERS, Game::Join(folders, "\n"));
    if (!mdl.includes.empty()) {
        metadata.SetText(AI_METADATA_SOURCE_INCLUDES, Game::Join(NamesIn(mdl.includes), "\n"));
    }
    // As metadata, each byte is two letters, in three copies.
    constexpr uint64_t kGrowth = 8;
    const Game::Bytes packed = PackGameData(std::move(data));
    builder.Context().budget.Spend(builder.Context().path, packed.size(), kGrowth, "bytes of game data");
    metadata.SetBytes(AI_METADATA_SOURCE_GAME_DATA, packed);
}

RestTurn ChooseRestTurn(const Game::ImportContext &context, const MdlFile &mdl, ClipLibrary &library) {
    const int stated = context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_SOURCE_REST_TURN, -1);
    if (stated < -1 || stated > static_cast<int>(RestTurn::FromYUp)) {
        Game::Fail(context.path, AI_CONFIG_IMPORT_SOURCE_REST_TURN " must be -1, 0, 1 or 2, not ", stated);
    }
    if (stated >= 0) {
        return static_cast<RestTurn>(stated);
    }
    const bool isUpright = context.properties.GetPropertyBool(AI_CONFIG_IMPORT_SOURCE_UPRIGHT, true);
    return isUpright ? VoteOnTurn(StartsOfClips(mdl, library)) : RestTurn::None;
}

void ReadModel(Game::ImportContext &context, aiScene &scene) {
    StudioFiles files(context);
    const MdlFile &mdl = files.Mdl();
    const bool wantsMeshes = files.HasVertices() && context.properties.GetPropertyBool(AI_CONFIG_IMPORT_SOURCE_MESHES, true);
    if (mdl.bones.empty() && !wantsMeshes) {
        Game::Fail(context.path, "the model has neither bones nor meshes", files.HasVertices() ? " that are asked for" : "");
    }
    if (const std::string missing = wantsMeshes ? files.MissingFile() : ""; !missing.empty()) {
        Game::Fail(context.path, missing, kIsMissing, "; ", kWithoutMeshes);
    }
    RequireKnownCodePage(context);
    ClipLibrary library(context, files.Paths(), files.Model());
    const RestTurn turn = ChooseRestTurn(context, mdl, library);

    Game::SceneBuilder builder(context, Source::kFamily, files.Name());
    const std::vector<Game::SkinBuilder::Bone> bones = AddSkeleton(builder, mdl, turn);
    Game::SkinBuilder skin(builder, bones);
    GameData data = StartGameData(builder, files.Model());
    const bool wantsCollision = context.properties.GetPropertyBool(AI_CONFIG_IMPORT_SOURCE_COLLISION, false);
    // Many models have none, and to make sure of that would open every archive of their game.
    const std::optional<std::string> phy = wantsCollision || files.IsScattered() ? files.FindCompanion(".phy") : files.FindBeside(".phy");
    data.notes.hasCollisionModel = phy ? 1 : 0;
    if (wantsMeshes) {
        AddMeshes(builder, files, turn, skin, data);
    }
    if (phy && wantsCollision) {
        AddCollisionMeshes(builder, *phy, mdl, bones);
    }
    AddClips(builder, mdl, turn, library, data);
    DescribeModel(builder, mdl, turn, std::move(data));
    builder.Finish(scene);
}

} // namespace
} // namespace Source

const aiImporterDesc *SourceImporter::GetInfo() const {
    static const aiImporterDesc description{ "Source Engine Model Importer", "", "", "", aiImporterFlags_SupportBinaryFlavour,
        Source::kFirstVersion, 0, Source::kLastVersion, 0, "mdl vvd vtx" };
    return &description;
}

bool SourceImporter::Recognises(Game::ByteView start) const {
    return Source::IsMdl(start) || start.Has(Source::kVvdMagic) || Source::IsVtx(start);
}

void SourceImporter::Read(Game::ImportContext &context, aiScene &scene) const {
    Source::ReadModel(context, scene);
}

std::vector<Game::Choice> SourceImporter::ListChoices(Game::ImportContext &context) const {
    return Source::ListModelChoices(context);
}

bool SourceImporter::IsCompanion(Game::ImportContext &context) const {
    const Source::FileKind kind = Source::KindOf(Game::ReadStart(context.files.IO(), context.path, kStartSize), context.path);
    return kind != Source::FileKind::Mdl && context.files.FindWithEnding(Source::ModelStem(context.path, kind), ".mdl");
}

} // namespace Assimp

#endif
