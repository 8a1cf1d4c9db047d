#include "AssetLib/GameCommon/Export/NameMatcher.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/EditorHabits.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace Assimp::Game {

namespace {

std::string AsItIs(std::string_view name) {
    return std::string(name);
}

std::string AsEditorsCutIt(std::string_view name) {
    return ToLower(name.substr(0, kEditorsLongestName));
}

std::string WithoutEditorsSuffix(std::string_view name) {
    const std::string_view stem = WithoutNumberSuffix(name);
    return ToLower((stem.size() + kEditorsSuffixSize == name.size() ? stem : name).substr(0, kEditorsLongestName - kEditorsSuffixSize));
}

} // namespace

std::string_view WithoutNumberSuffix(std::string_view name) {
    const size_t dot = name.find_last_not_of("0123456789");
    return dot != std::string_view::npos && dot > 0 && dot + 1 < name.size() && name[dot] == '.' ? name.substr(0, dot) : name;
}

std::vector<int> MatchNames(const std::vector<std::string_view> &names, const std::vector<std::string_view> &originals) {
    std::vector<int> matches(names.size(), -1);
    std::vector<bool> isTaken(originals.size());
    for (const auto keyOf : { AsItIs, AsEditorsCutIt, WithoutEditorsSuffix }) {
        std::multimap<std::string, int> free;
        for (size_t i = 0; i < originals.size(); ++i) {
            if (!isTaken[i]) {
                free.emplace(keyOf(originals[i]), static_cast<int>(i));
            }
        }
        for (size_t i = 0; i < names.size() && !free.empty(); ++i) {
            const std::string key = matches[i] < 0 ? keyOf(names[i]) : std::string();
            if (const auto found = free.lower_bound(key); matches[i] < 0 && found != free.end() && found->first == key) {
                matches[i] = found->second;
                isTaken[found->second] = true;
                free.erase(found);
            }
        }
    }
    return matches;
}

std::vector<size_t> OrderOfMatches(const std::vector<int> &matches) {
    std::vector<size_t> order(matches.size());
    std::iota(order.begin(), order.end(), 0);
    const auto place = [&](size_t i) { return static_cast<unsigned>(matches[i]); };
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return place(a) < place(b); });
    return order;
}

} // namespace Assimp::Game
