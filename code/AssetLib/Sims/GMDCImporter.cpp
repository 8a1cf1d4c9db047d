#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/GMDCImporter.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/Sims/Sims2/Format/Rcol.h"
#include "AssetLib/Sims/Sims2/Format/Sims2Family.h"
#include "AssetLib/Sims/Sims2/Import/Sims2ClipImport.h"

namespace Assimp {

namespace Sims2 {
namespace {

/// Gives `use` the file with the model's stem and one of the extensions, if there is one.
void UseCompanion(Game::ImportContext &context, const char *shortExtension, const char *longExtension,
        const std::function<void(Game::File)> &use) {
    // Of two companions, the one in the style of the model's own extension was written with it.
    const bool isShort = Game::ExtensionOf(context.path) == "5gd";
    for (const char *extension : { isShort ? shortExtension : longExtension, isShort ? longExtension : shortExtension }) {
        if (const auto path = context.files.FindWithEnding(Game::WithoutExtension(context.path), extension)) {
            Game::TryOrWarn("the model is loaded without this file", [&] { use(context.files.Read(*path)); });
            return;
        }
    }
}

Assembly LoadLooseAssembly(Game::ImportContext &context) {
    Assembly assembly;
    assembly.placements.push_back(PlaceWhole(std::make_shared<LoadedGeometry>(context.files.Read(context.path), context.budget)));
    if (assembly.placements.front().groups.empty()) {
        Game::Fail(context.path, "the GMDC has no triangles");
    }
    UseCompanion(context, ".5cr", ".cres", [&](const Game::File &file) { assembly.nodes = LoadNodeTree(file, context.budget).nodes; });
    return assembly;
}

void AddLooseClip(Game::SceneBuilder &builder, const std::vector<AddedModel> &models) {
    std::optional<Game::File> clip;
    std::string name;
    UseCompanion(builder.Context(), ".5an", ".anim", [&](Game::File file) {
        name = Game::ClipNames().Take(WithoutGroupPrefix(ReadResourceName(file.Reader(), kAnim)));
        clip = std::move(file);
    });
    if (clip && builder.Context().WantsClip(name)) {
        ClipImporter(builder, models).Add(
                name, [&] { return std::move(*clip); }, true);
    }
}

} // namespace
} // namespace Sims2

const aiImporterDesc *GMDCImporter::GetInfo() const {
    static const aiImporterDesc description{ "The Sims 2 GMDC Importer", "", "", "", aiImporterFlags_SupportBinaryFlavour, 0, 0, 0, 0,
        "gmdc 5gd simpe" };
    return &description;
}

bool GMDCImporter::Recognises(Game::ByteView start) const {
    return Sims2::TypeOfResource(start) == &Sims2::kGmdc;
}

void GMDCImporter::Read(Game::ImportContext &context, aiScene &scene) const {
    const Sims2::Assembly assembly = Sims2::LoadLooseAssembly(context);
    Game::SceneBuilder builder(context, Sims2::kFamily, Game::StemOf(context.path));
    std::vector<Sims2::AddedModel> models;
    models.push_back(Sims2::ModelImporter(builder).Add(assembly));
    Sims2::AddLooseClip(builder, models);
    builder.Finish(scene);
}

std::vector<Game::Choice> GMDCImporter::ListChoices(Game::ImportContext &context) const {
    std::vector<Game::Choice> choices;
    Game::ClipNames names;
    Sims2::UseCompanion(context, ".5an", ".anim", [&](const Game::File &file) { choices.push_back(Sims2::ChoiceOfClip(file, names)); });
    return choices;
}

bool GMDCImporter::IsCompanion(Game::ImportContext &context) const {
    const Sims2::ResourceType *type = Sims2::TypeOfResource(Game::ReadStart(context.files.IO(), context.path, kStartSize));
    return type != nullptr && type != &Sims2::kGmdc;
}

} // namespace Assimp

#endif
