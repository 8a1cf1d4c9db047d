/** @file From the arguments to Options: our own options, and those of the stock command in its spelling. */
#pragma once

#include "Options.h"

namespace Assimp::Tool {

using Arguments = std::vector<std::string>;

/// Which options a verb has.
enum class OptionSet {
    None,
    List,
    Info,
    Export,
    Convert
};

struct Verb {
    const char *name;
    /// As the help shows them.
    const char *operands;
    size_t fewestOperands, mostOperands;
    const char *summary;
    OptionSet options;
    /// Returns the exit code.
    int (*run)(const Options &);
};

// These throw std::invalid_argument, with a message for the user.

/// Takes every --set, wherever it stands, out of the arguments. The environment fills in the other properties.
Plugin::Settings TakeSettings(Arguments &arguments);

/// Parses what follows the verb. Gives nothing if that asked for the help, which is then printed.
std::optional<Options> ParseOptions(const Verb &verb, const Arguments &arguments, Plugin::Settings settings);

} // namespace Assimp::Tool
