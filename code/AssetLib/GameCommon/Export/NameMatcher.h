/** @file Finds the names of a template again after an editor has cut them or added suffixes. */
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace Assimp::Game {

/// Less a final dot and digits, such as our .2 or an editor's .001.
std::string_view WithoutNumberSuffix(std::string_view name);

/// For each of `names`, the index of its counterpart among `originals`, or -1. No original is taken twice.
std::vector<int> MatchNames(const std::vector<std::string_view> &names, const std::vector<std::string_view> &originals);

/// The `field` of each item.
template <class T>
std::vector<std::string_view> NamesOf(const std::vector<T> &items, const std::string T::*field = &T::name) {
    std::vector<std::string_view> names;
    names.reserve(items.size());
    for (const T &item : items) {
        names.emplace_back(item.*field);
    }
    return names;
}

/// The indices of `matches` by the place of their counterparts; those without one last.
std::vector<size_t> OrderOfMatches(const std::vector<int> &matches);

} // namespace Assimp::Game
