#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/SKMImporter.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/SKM/Import/SkmSceneImport.h"

#include <assimp/GameFormats/SKM.h>

namespace Assimp {

const aiImporterDesc *SKMImporter::GetInfo() const {
    static const aiImporterDesc description{ "Qfusion SKM Importer", "", "", "", aiImporterFlags_SupportBinaryFlavour, 0, 0, 0, 0,
        "skm skp" };
    return &description;
}

bool SKMImporter::Recognises(Game::ByteView start) const {
    return start.Has(SKM::kSignature);
}

void SKMImporter::Read(Game::ImportContext &context, aiScene &scene) const {
    SKM::SkmSources files(context);
    const SKM::ClipCut cut = SKM::CutClips(context, files);
    Game::SceneBuilder builder(context, SKM::kFamily, Game::StemOf(context.path));
    SKM::AddSkeleton(builder, files, cut.config.tags);
    if (files.meshFile.boneCount > 0) {
        SKM::AddMeshes(builder, files);
    }
    SKM::AddClips(builder, files.poseFile, cut);
    builder.Finish(scene);
}

std::vector<Game::Choice> SKMImporter::ListChoices(Game::ImportContext &context) const {
    const SKM::SkmSources files(context);
    std::vector<Game::Choice> choices;
    for (int lod = 0; lod <= SKM::kLastLod; ++lod) {
        if (const std::optional<std::string> path = files.companions->Beside(SKM::LodFileName(context.path, lod))) {
            choices.push_back(Game::LodChoice(lod, std::string(Game::NameOf(*path))));
        }
    }
    for (const std::string &name : context.files.FileNames(Game::FolderOf(context.path))) {
        if (const std::string stem(Game::StemOf(name)); Game::ExtensionOf(name) == "skin") {
            choices.push_back({ "skin", stem, AI_CONFIG_IMPORT_SKM_SKIN, stem, name });
        }
    }
    Game::ClipNames names;
    for (const SKM::ClipRange &clip : SKM::CutClips(context, files).config.clips) {
        choices.push_back(Game::ClipChoice(names.Take(clip.name), clip.FrameCount(), clip.rate));
    }
    return choices;
}

bool SKMImporter::IsCompanion(Game::ImportContext &context) const {
    const Game::Bytes start = Game::ReadStart(context.files.IO(), context.path, kStartSize);
    const std::optional<std::string> meshPath = context.files.FindWithEnding(Game::WithoutExtension(context.path), ".skm");
    return SKM::IsPoseFile(start, context.path) && meshPath && *meshPath != context.path;
}

} // namespace Assimp

#endif
