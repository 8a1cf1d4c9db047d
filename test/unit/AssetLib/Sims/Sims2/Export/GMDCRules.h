/** @file Judges a written GMDC by the rules of docs/sims2.md, with none of the product's codecs. */
#pragma once

#include "AssetLib/Sims/Sims2/Sims2Files.h"

namespace Assimp::GameTest::TS2 {

/// Takes version 4 with the usual header, one byte for a string's length, and nothing after the hulls. Else it throws.
Gmdc ParseGmdc(const Bytes &bytes);

/// One line for each rule that the file breaks.
std::string BrokenRules(const Gmdc &gmdc);

} // namespace Assimp::GameTest::TS2
