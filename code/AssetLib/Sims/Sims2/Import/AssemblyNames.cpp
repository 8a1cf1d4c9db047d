#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/AssemblyNames.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Core/TextUniqueNames.h"

namespace Assimp::Sims2 {

std::vector<std::string> MorphNames(const std::vector<MorphPair> &pairs) {
    std::vector<std::string> names;
    std::unordered_map<std::string, size_t> uses;
    for (const auto &[group, channel] : pairs) {
        const std::string_view given = channel.empty() ? group : channel;
        ++uses[names.emplace_back(given.empty() ? Game::Concat("morph", names.size()) : given)];
    }
    Game::UniqueNames unique;
    for (size_t i = 0; i < names.size(); ++i) {
        names[i] = unique.Take(uses[names[i]] > 1 ? Game::Concat(pairs[i].group, kPairSeparator, names[i]) : names[i]);
    }
    return names;
}

std::string PairsToText(const std::vector<MorphPair> &pairs) {
    std::vector<std::string> lines;
    for (const auto &[group, channel] : pairs) {
        std::string &line = lines.emplace_back(Game::Concat(group, kPairSeparator, channel));
        std::replace(line.begin(), line.end(), '\n', ' ');
    }
    return Game::Join(lines, "\n");
}

std::vector<MorphPair> PairsFromText(std::string_view text) {
    std::vector<MorphPair> pairs;
    for (size_t start = 0; start < text.size();) {
        const std::string_view line = text.substr(start, text.find('\n', start) - start);
        if (const size_t middle = line.find(kPairSeparator); middle != std::string_view::npos) {
            pairs.push_back({ line.substr(0, middle), line.substr(middle + kPairSeparator.size()) });
        }
        start += line.size() + 1;
    }
    return pairs;
}

} // namespace Assimp::Sims2

#endif
