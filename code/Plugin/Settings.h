/** @file Properties given as text, by `assimp-game --set` or in the environment. */
#pragma once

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
    /// Checks "NAME=VALUE" and puts it into the environment, where a program that we start finds it too.
    static void AddToEnvironment(const std::string &assignment);

    static Settings FromEnvironment();

    /// `target` is an Importer or an ExportProperties.
    template <class Target>
    void ApplyTo(Target &target) const {
        for (const auto &[name, value] : mValues) {
            if (const int *integer = std::get_if<int>(&value)) {
                target.SetPropertyInteger(name, *integer);
            } else if (const float *real = std::get_if<float>(&value)) {
                target.SetPropertyFloat(name, *real);
            } else {
                target.SetPropertyString(name, std::get<std::string>(value));
            }
        }
    }

private:
    /// Assimp keeps a bool as an integer.
    using Value = std::variant<int, float, std::string>;

    static Value Parse(const Property &property, const std::string &text);

    std::vector<std::pair<const char *, Value>> mValues;
};

} // namespace Assimp::Plugin
