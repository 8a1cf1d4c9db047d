/** @file From the parts of a model to the bytes of a GMDC. */
#pragma once

#include "AssetLib/GameCommon/Export/PrepareModel.h"
#include "AssetLib/Sims/Sims2/Format/GmdcGeometry.h"
#include "AssetLib/Sims/Sims2/Export/JointIds.h"

namespace Assimp::Sims2 {

Game::FormatRules GeometryRules();

struct GeometryPlan {
    std::string_view name;
    /// In the GMDC's own space.
    std::vector<Game::Part> parts;
    /// From that space to the model's.
    Game::Pose place;
    /// These keep their numbers; what the parts need beyond them is added.
    std::vector<MorphPair> morphs;
    std::vector<BindTransform> binds;
    /// Groups that are copied as they are, and the GMDC that they belong to.
    std::vector<Group> keptGroups;
    const Geometry *keptFrom = nullptr;
};

/// Version 4. Fails if the parts have no triangles to draw.
Game::Bytes MakeGeometry(Game::ExportContext &context, GeometryPlan plan, const std::vector<Game::Joint> &joints, const JointIds &jointIds);

} // namespace Assimp::Sims2
