/** @file The importer of loose meshes of The Sims 3 and 4. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"

namespace Assimp {

class GEOMImporter final : public Game::GameImporter {
public:
    const aiImporterDesc *GetInfo() const override;
    bool Recognises(Game::ByteView start) const override;
    void Read(Game::ImportContext &context, aiScene &scene) const override;
    std::vector<Game::Choice> ListChoices(Game::ImportContext &context) const override;
    bool IsCompanion(Game::ImportContext &context) const override;
};

} // namespace Assimp
