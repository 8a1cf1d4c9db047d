/** @file The importer of the packages of The Sims 2, 3 and 4. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"

namespace Assimp {

class SimsPackageImporter : public Game::GameImporter {
public:
    const aiImporterDesc *GetInfo() const override;
    bool Recognises(Game::ByteView start) const override;
    void Read(Game::ImportContext &context, aiScene &scene) const override;
    std::vector<Game::Choice> ListChoices(Game::ImportContext &context) const override;
};

} // namespace Assimp
