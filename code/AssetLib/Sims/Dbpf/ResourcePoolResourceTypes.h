/** @file Resource types in words, for messages. */
#pragma once

#include "AssetLib/Sims/Dbpf/PackageIndex.h"

namespace Assimp::Sims {

/// The modders' short name, such as "GEOM", or "resource".
std::string_view TypeTag(uint32_t type);

/// As "3 TXTR (texture), 1 TXMT (material), 2 resources of other types".
std::string DescribeContents(const std::vector<Entry> &entries);

} // namespace Assimp::Sims
