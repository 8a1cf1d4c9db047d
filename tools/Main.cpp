/** @file assimp-game: answers its own verbs, and hands all others to the stock command. */
#include "Convert.h"
#include "ExitCodes.h"
#include "List.h"
#include "Plugin/Settings.h"
#include "Plugin/WarningLogger.h"
#include "StockCommand.h"

#include <assimp/version.h>
#include <CLI/CLI.hpp>

#include <iostream>

namespace Assimp::Tool {

namespace {

using Arguments = std::vector<std::string>;

constexpr const char *kUsage = R"(Usage: assimp-game VERB [ARGUMENT...] [--set NAME=VALUE...]

The assimp command, with the models of The Sims 2 to 4, Source and Qfusion.

Verbs:
  export IN OUT     convert a model; the extension of OUT chooses the format
  convert IN...     convert files and folder trees, on all cores
  list FILE         show the models, parts, LODs, body groups, skins and clips in a file
  info FILE         show a model's meshes, materials, clips and nodes
  properties        describe what --set can set
  listext           list the extensions that can be read
  listexport        list the formats that can be written
  extract, dump, cmpdump, knowext, exportinfo, version
                    as in assimp

Options:
  --set NAME=VALUE  set a property of the importers or exporters; may be repeated
  -h, --help        show this help, or after a verb that verb's
  --version         show the version

Examples:
  assimp-game export body.gmdc body.fbx
  assimp-game export edited.fbx new.gmdc --set EXPORT_GAME_TEMPLATE=body.gmdc
  assimp-game convert Mods --to glb --out Converted
)";

/// Moves each --set into the environment, and returns the other arguments.
Arguments TakeSettings(const Arguments &arguments) {
    constexpr std::string_view kJoined = "--set=";
    Arguments rest;
    for (auto argument = arguments.begin(); argument != arguments.end(); ++argument) {
        if (*argument == "--set") {
            if (++argument == arguments.end()) {
                throw std::invalid_argument("--set needs NAME=VALUE");
            }
            Plugin::Settings::AddToEnvironment(*argument);
        } else if (argument->compare(0, kJoined.size(), kJoined) == 0) {
            Plugin::Settings::AddToEnvironment(argument->substr(kJoined.size()));
        } else {
            rest.push_back(*argument);
        }
    }
    return rest;
}

/// Parses what follows the verb, and runs `work` unless that asked for help or was wrong.
int ParseAndRun(CLI::App &app, const Arguments &arguments, const std::function<int()> &work) {
    try {
        app.parse(Arguments(arguments.rbegin(), arguments.rend() - 1));
    } catch (const CLI::ParseError &error) {
        return app.exit(error) == 0 ? kSuccess : kBadArguments;
    }
    return work();
}

int RunList(const Arguments &arguments, const Plugin::Settings &settings) {
    std::string path;
    bool asJson = false;
    CLI::App app("Shows what properties can choose in a game file.", "assimp-game list");
    app.add_option("FILE", path, "A model or a package")->required();
    app.add_flag("--json", asJson, "Print JSON, not a table");
    return ParseAndRun(app, arguments, [&] { return List(path, asJson, settings); });
}

int RunConvert(const Arguments &arguments, const Plugin::Settings &settings) {
    constexpr unsigned kMostJobs = 1024;
    ConvertOptions options;
    CLI::App app("Converts files and folder trees, and keeps the tree. --set NAME=VALUE applies to every model.", "assimp-game convert");
    app.add_option("IN", options.inputs, "Files and folders")->required();
    app.add_option("-t,--to", options.format, "The extension or id of the format to write, such as glb or fbx")->required();
    app.add_option("-o,--out", options.folder, "The folder to write to")->required();
    app.add_option("--from", options.extensions, "In folders, take files with these extensions (such as fbx,glb), not the game models")
            ->delimiter(',')
            ->allow_extra_args(false);
    app.add_flag("-u,--update", options.update, "Skip models whose output is newer than their files");
    app.add_option("-j,--jobs", options.jobs, "Models to convert at once; by default one a core")->check(CLI::Range(1U, kMostJobs));
    return ParseAndRun(app, arguments, [&] { return Convert(options, settings); });
}

int RunProperties(const Arguments &arguments) {
    CLI::App app("Describes the properties that --set can set.", "assimp-game properties");
    return ParseAndRun(app, arguments, [] {
        for (const Plugin::Property &property : Plugin::KnownProperties()) {
            std::cout << property.name << " (" << property.type << ")\n    " << property.description << '\n';
        }
        return kSuccess;
    });
}

int Run(const Arguments &all) {
    const Arguments arguments = TakeSettings(all);
    const Plugin::Settings settings = Plugin::Settings::FromEnvironment();
    const std::string verb = arguments.empty() ? "help" : arguments.front();
    if (verb == "help" || verb == "--help" || verb == "-h") {
        std::cout << kUsage;
        return kSuccess;
    }
    if (verb == "--version") {
        std::cout << "assimp-game " ASSIMP_GAME_VERSION " (Assimp " << aiGetVersionMajor() << '.' << aiGetVersionMinor() << ")\n";
        return kSuccess;
    }
    if (verb == "list") {
        return RunList(arguments, settings);
    }
    if (verb == "convert") {
        return RunConvert(arguments, settings);
    }
    if (verb == "properties") {
        return RunProperties(arguments);
    }
    BecomeStockCommand(arguments);
}

} // namespace

} // namespace Assimp::Tool

int main(int argc, char **argv) {
    using namespace Assimp;
    try {
        return Tool::Run({ argv + 1, argv + argc });
    } catch (const std::invalid_argument &error) {
        Plugin::PrintMessage(Game::Concat("error: ", error.what()));
        return Tool::kBadArguments;
    } catch (const std::exception &error) {
        Plugin::PrintMessage(Game::Concat("error: ", error.what()));
        return Tool::kInternalError;
    }
}
