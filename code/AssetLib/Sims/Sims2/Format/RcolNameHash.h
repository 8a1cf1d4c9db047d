/** @file The hashes by which resources and bones are found. */
#pragma once

#include "AssetLib/Sims/Sims2/Format/Rcol.h"

namespace Assimp::Sims2 {

/// The CRC-32 of a name in lower case.
uint32_t HashName(std::string_view name);

/// A resource's name less the prefix that ends in '!'.
std::string_view WithoutGroupPrefix(std::string_view name);

/// The key of the resource of that name. `suffix`, such as "_txmt", is added unless the name ends in it.
Link LinkFromName(const ResourceType &type, std::string_view name, std::string_view suffix = {});

} // namespace Assimp::Sims2
