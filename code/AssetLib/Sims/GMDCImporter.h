/** @file The importer of The Sims 2's loose meshes. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"

namespace Assimp {

/// Takes the node tree from a .5cr or .cres beside the file, and a clip from a .5an or .anim.
class GMDCImporter : public Game::GameImporter {
public:
    const aiImporterDesc *GetInfo() const override;
    bool Recognises(Game::ByteView start) const override;
    void Read(Game::ImportContext &context, aiScene &scene) const override;
    std::vector<Game::Choice> ListChoices(Game::ImportContext &context) const override;
    bool IsCompanion(Game::ImportContext &context) const override;
};

} // namespace Assimp
