#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_GEOM_EXPORTER)

#include "AssetLib/Sims/GEOMExporter.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/GEOMImporter.h"
#include "AssetLib/Sims/Sims3/Export/GeomPieces.h"
#include "AssetLib/Sims/Sims3/Import/MorphSource.h"

namespace Assimp {
namespace {

/// A name such as "1_fat" would be taken for a morph of the second mesh.
std::string MorphFileName(std::string_view name) {
    const std::string safe = Game::ToFileName(name);
    return Game::ParseInteger(std::string_view(safe).substr(0, safe.find('_'))) ? "morph" + safe : safe;
}

void WriteGeomFiles(Game::ExportContext &context) {
    std::vector<Sims3::GeomPiece> pieces =
            Sims3::MakePieces(context, Game::PrepareModel(context, Sims3::GeomRules(), GEOMImporter()), Sims3::Splitting::Allowed);
    const std::string start = Game::Concat(Game::FolderOf(context.path), Sims3::PlainName(context.path));
    const std::string extension = context.path.substr(Game::WithoutExtension(context.path).size());
    for (size_t i = 0; i < pieces.size(); ++i) {
        const std::string base = i == 0 ? start : Game::Concat(start, "_", i);
        context.output.Add(i == 0 ? context.path : base + extension, std::move(pieces[i].bytes));
        Game::UniqueNames names(Game::UniqueNames::Case::Ignored);
        for (const Game::Morph &morph : pieces[i].part.morphs) {
            const std::string name = names.Take(MorphFileName(morph.name));
            if (name != morph.name) {
                context.Warn(Game::kNameChanged, morph.name, "a morph is known by its file's name, so \"", morph.name, "\" becomes \"",
                        name, "\"");
            }
            context.output.Add(Game::Concat(base, "_", name, extension), Sims3::WriteMorphGeom(pieces[i], morph));
        }
    }
}

} // namespace

void ExportSceneGEOM(const char *path, IOSystem *io, const aiScene *scene, const ExportProperties *properties) {
    Game::RunExport(path, io, scene, properties, WriteGeomFiles);
}

} // namespace Assimp

#endif
