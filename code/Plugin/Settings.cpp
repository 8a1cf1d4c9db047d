#include "Plugin/Settings.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"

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

} // namespace

Settings::Value Settings::Parse(const Property &property, const std::string &text) {
    const auto require = [&](const auto &value, const char *expected) {
        if (!value) {
            throw std::invalid_argument(Game::Concat(property.name, " must be ", expected, ", not \"", text, "\""));
        }
        return Value(*value);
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
    return text;
}

void Settings::AddToEnvironment(const std::string &assignment) {
    const size_t equals = assignment.find('=');
    if (equals == std::string::npos) {
        throw std::invalid_argument(Game::Concat("--set needs NAME=VALUE, not \"", assignment, "\""));
    }
    const std::string name = assignment.substr(0, equals);
    const std::string text = assignment.substr(equals + 1);
    std::string known;
    for (const Property &property : KnownProperties()) {
        if (Game::EqualsIgnoreCase(name, property.name) || name == Game::Concat("AI_CONFIG_", property.name)) {
            Parse(property, text);
            setenv(property.Variable().c_str(), text.c_str(), 1);
            return;
        }
        known += Game::Concat("\n  ", property.name, " (", property.type, ")");
    }
    throw std::invalid_argument(Game::Concat("there is no property \"", name, "\". These are known:", known));
}

Settings Settings::FromEnvironment() {
    Settings settings;
    for (const Property &property : KnownProperties()) {
        if (const char *text = std::getenv(property.Variable().c_str())) {
            settings.mValues.emplace_back(property.name, Parse(property, text));
        }
    }
    return settings;
}

} // namespace Assimp::Plugin
