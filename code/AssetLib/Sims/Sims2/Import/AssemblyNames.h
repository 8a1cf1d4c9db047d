/** @file The names that a scene gives to what a GMDC only numbers. */
#pragma once

#include "AssetLib/Sims/Sims2/Format/GmdcGeometry.h"

namespace Assimp::Sims2 {

constexpr std::string_view kJointPrefix = "joint", kHullSuffix = "_hull", kStaticHullName = "static_hull";

/// Between the blend group and the channel of a morph.
constexpr std::string_view kPairSeparator = "::";

inline std::string NumberedJointName(size_t id) {
    return Game::Concat(kJointPrefix, id);
}

/// One for each pair, all different.
std::vector<std::string> MorphNames(const std::vector<MorphPair> &pairs);

/// The value of AI_METADATA_SIMS2_MORPHS.
std::string PairsToText(const std::vector<MorphPair> &pairs);

/// The reverse. The pairs view the text.
std::vector<MorphPair> PairsFromText(std::string_view text);

} // namespace Assimp::Sims2
