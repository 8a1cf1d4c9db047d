#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/GMDCImporter.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/Sims/Sims2/Format/Rcol.h"
#include "AssetLib/Sims/Sims2/Import/Sims2Import.h"

namespace Assimp {

const aiImporterDesc *GMDCImporter::GetInfo() const {
    static const aiImporterDesc description{ "The Sims 2 GMDC Importer", "", "", "", aiImporterFlags_SupportBinaryFlavour, 0, 0, 0, 0,
        "gmdc 5gd simpe" };
    return &description;
}

bool GMDCImporter::Recognises(Game::ByteView start) const {
    return Sims2::TypeOfResource(start) == &Sims2::kGmdc;
}

void GMDCImporter::Read(Game::ImportContext &context, aiScene &scene) const {
    Sims2::ReadLooseMesh(context, scene);
}

std::vector<Game::Choice> GMDCImporter::ListChoices(Game::ImportContext &context) const {
    return Sims2::ListLooseChoices(context);
}

bool GMDCImporter::IsCompanion(Game::ImportContext &context) const {
    const Sims2::ResourceType *type = Sims2::TypeOfResource(Game::ReadStart(context.files.IO(), context.path, kStartSize));
    return type != nullptr && type != &Sims2::kGmdc;
}

} // namespace Assimp

#endif
