#include "Plugin/Settings.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <stdexcept>

namespace Assimp::Plugin {

namespace {

template <class To, class From>
std::optional<To> NarrowSetting(const std::optional<From> &number) {
    if (number && *number >= std::numeric_limits<To>::lowest() && *number <= std::numeric_limits<To>::max()) {
        return static_cast<To>(*number);
    }
    return std::nullopt;
}

std::optional<int> ParseTruth(const std::string &text) {
    const std::string word = Game::ToLower(text);
    if (word == "true" || word == "yes" || word == "on" || word == "1") {
        return 1;
    }
    if (word == "false" || word == "no" || word == "off" || word == "0") {
        return 0;
    }
    return std::nullopt;
}

/// How many letters must be added, removed, replaced or swapped with a neighbour: the optimal string alignment distance.
size_t CountTypos(std::string_view a, std::string_view b) {
    std::vector<std::vector<size_t>> typos(a.size() + 1, std::vector<size_t>(b.size() + 1));
    for (size_t i = 0; i <= a.size(); ++i) {
        for (size_t j = 0; j <= b.size(); ++j) {
            if (i == 0 || j == 0) {
                typos[i][j] = i + j;
                continue;
            }
            typos[i][j] = std::min({ typos[i - 1][j] + 1, typos[i][j - 1] + 1, typos[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1) });
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                typos[i][j] = std::min(typos[i][j], typos[i - 2][j - 2] + 1);
            }
        }
    }
    return typos.back().back();
}

/// In lower case, and without the dashes of an option.
std::string BareName(std::string_view name) {
    return Game::ToLower(name.substr(std::min(name.find_first_not_of('-'), name.size())));
}

} // namespace

std::string SuggestName(std::string_view word, const std::vector<std::string> &names) {
    constexpr size_t kShortestPart = 3, kLongestWord = 256;
    const std::string typed = BareName(word.substr(0, kLongestWord));
    const std::string *best = nullptr;
    // A part of a name, as TEMPLATE is of EXPORT_GAME_TEMPLATE, ranks between one typo and two.
    std::pair<size_t, size_t> bestRank(2 * ((typed.size() + 2) / 3) + 1, 0);
    for (const std::string &name : names) {
        const std::string bare = BareName(name);
        const size_t typos = CountTypos(typed, bare);
        const bool isPart = typed.size() >= kShortestPart && bare.find(typed) != std::string::npos;
        const std::pair<size_t, size_t> rank(isPart && typos > 1 ? 3 : 2 * typos, typos);
        if (rank < bestRank || (isPart && best == nullptr)) {
            best = &name;
            bestRank = rank;
        }
    }
    return best != nullptr ? Game::Concat("; did you mean ", *best, "?") : "";
}

Settings::Setting Settings::Parse(const Property &property, const std::string &text) {
    const auto require = [&](const auto &value, const char *expected) {
        if (!value) {
            throw std::invalid_argument(Game::Concat(property.name, " must be ", expected, ", not \"", text, "\""));
        }
        return Setting{ text, *value };
    };
    if (property.type == "integer") {
        return require(NarrowSetting<int>(Game::ParseInteger(text)), "an integer");
    }
    if (property.type == "float") {
        return require(NarrowSetting<float>(Game::ParseReal(text)), "a number");
    }
    if (property.type == "bool") {
        return require(ParseTruth(text), "true or false");
    }
    return { text, {} };
}

void Settings::Set(const std::string &name, const std::string &text) {
    constexpr std::string_view kPrefix = "AI_CONFIG_";
    const std::string bare = name.substr(Game::StartsWithIgnoreCase(name, kPrefix) ? kPrefix.size() : 0);
    std::vector<std::string> names;
    std::string known = ". These are known:";
    for (const Property &property : KnownProperties()) {
        if (Game::EqualsIgnoreCase(bare, property.name)) {
            mSettings[property.name] = Parse(property, text);
            return;
        }
        names.emplace_back(property.name);
        known += Game::Concat("\n  ", property.name, " (", property.type, ")");
    }
    const std::string suggestion = SuggestName(bare, names);
    throw std::invalid_argument(Game::Concat("there is no property \"", name, "\"", suggestion.empty() ? known : suggestion));
}

std::optional<std::string> Settings::TextOf(const std::string &name) const {
    const auto found = mSettings.find(name);
    return found != mSettings.end() ? std::optional(found->second.text) : std::nullopt;
}

void Settings::FillFrom(const Environment &environment) {
    for (const Property &property : KnownProperties()) {
        if (const std::optional<std::string> text = environment(property.Variable()); text && mSettings.count(property.name) == 0) {
            mSettings[property.name] = Parse(property, *text);
        }
    }
}

Settings Settings::FromEnvironment() {
    Settings settings;
    settings.FillFrom([](const std::string &variable) {
        const char *text = std::getenv(variable.c_str());
        return text != nullptr ? std::optional<std::string>(text) : std::nullopt;
    });
    return settings;
}

} // namespace Assimp::Plugin
