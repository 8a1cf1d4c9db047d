/** @file SHPE and GMND, which lead from a node to its GMDCs and materials. */
#pragma once

#include "AssetLib/Sims/Sims2/Format/Rcol.h"

#include <map>

namespace Assimp::Sims2 {

struct Shape {
    struct Item {
        uint32_t detailLevel;
        /// The GMND.
        Link geometryNode;
    };

    std::vector<Item> items;
    /// The material of each group that is drawn, by the group's name in lower case.
    std::map<std::string, std::string> materials;
};

Shape ReadShape(Game::ByteReader reader);

/// The link to the GMND's GMDC.
Link ReadGeometryNode(Game::ByteReader reader);

} // namespace Assimp::Sims2
