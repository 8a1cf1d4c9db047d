/** @file Properties given as text, on the command line or in the environment. */
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace Assimp::Plugin {

struct Property {
    const char *name;
    /// "string", "integer", "float" or "bool".
    std::string_view type;
    std::string_view description;

    /// The environment variable that sets it.
    std::string Variable() const { return std::string("ASSIMP_") + name; }
};

/// Every property of the public headers. The build generates this function from their comments.
std::vector<Property> KnownProperties();

/// Its functions throw std::invalid_argument, with a message for the user.
class Settings {
public:
    using Environment = std::function<std::optional<std::string>(const std::string &variable)>;

    static Settings FromEnvironment();

    /// Takes the properties that are not set yet from their variables.
    void FillFrom(const Environment &environment);

    /// `name` may have any letter case, and the prefix AI_CONFIG_.
    void Set(const std::string &name, const std::string &text);

    /// What Set was given.
    std::optional<std::string> TextOf(const std::string &name) const;

    /// `target` is an Importer or an ExportProperties.
    template <class Target>
    void ApplyTo(Target &target) const {
        for (const auto &[name, setting] : mSettings) {
            if (const int *integer = std::get_if<int>(&setting.value)) {
                target.SetPropertyInteger(name.c_str(), *integer);
            } else if (const float *real = std::get_if<float>(&setting.value)) {
                target.SetPropertyFloat(name.c_str(), *real);
            } else {
                target.SetPropertyString(name.c_str(), setting.text);
            }
        }
    }

private:
    struct Setting {
        std::string text;
        /// Nothing for a string. Assimp keeps a bool as an integer.
        std::variant<std::monostate, int, float> value;
    };

    static Setting Parse(const Property &property, const std::string &text);

    std::map<std::string, Setting> mSettings;
};

/// "; did you mean NAME?" with the name that is nearest to a mistyped word. Empty if none is near.
std::string SuggestName(std::string_view word, const std::vector<std::string> &names);

} // namespace Assimp::Plugin
