/** @file All of a GEOM to write but its vertices and triangles: inherited through metadata, or made anew. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/Sims/Sims3/Format/Geom.h"

namespace Assimp::Sims3 {

constexpr size_t kMostUvSets = 3, kMostColorSets = 3;

class GeomFrame {
public:
    /// The part's UV sets no longer hold the ID channel. Warns of what the frame has no place for.
    GeomFrame(Game::ExportContext &context, const Game::Part &part, bool hasIds);
    GeomFrame(const GeomFrame &) = delete;
    GeomFrame &operator=(const GeomFrame &) = delete;

    /// Its views hold while the frame lives.
    Geom geom;
    Game::PartLimits limits;

private:
    bool Inherit(Game::ExportContext &context, const Game::Part &part);
    void ChangeVersion(Game::ExportContext &context, const Game::Part &part, uint32_t version);
    void MakeNew(uint32_t version, const Game::Part &part);
    void MendKeys(Game::ExportContext &context);
    void MendElements(bool needsIds);
    void ChooseLimits(Game::ExportContext &context, const Game::Part &part);

    Bytes mBytes;
};

} // namespace Assimp::Sims3
