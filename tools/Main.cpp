/** @file assimp-game: its verbs, and which of them are left to the stock command. */
#include "CommandLine.h"
#include "Console.h"
#include "Convert.h"
#include "Describe.h"
#include "Platform.h"
#include "StockCommand.h"

#include <algorithm>
#include <cstdint>
#include <stdexcept>

namespace Assimp::Tool {

namespace {

constexpr const char *kUsage = R"(Usage: assimp-game VERB [ARGUMENT...] [--set NAME=VALUE...]

Converts the models of The Sims 2 to 4, Source and Qfusion, and all others that Assimp knows.

Verbs:
  export IN OUT     convert a model; the extension of OUT chooses the format
  convert IN...     convert files, folder trees and archives, on all cores
  list FILE         show the models, parts, LODs, body groups, skins and clips in a file or archive
  info FILE         show a model's meshes, materials, clips and nodes
  properties        describe what --set can set
  listext           list the extensions that can be read
  listexport        list the formats that can be written
  knowext, exportinfo, version
                    as in assimp
  extract, dump, cmpdump
                    run by the assimp command, on Linux

Options:
  --set NAME=VALUE  set a property of the importers or exporters; may be repeated
  -h, --help        show this help, or after a verb that verb's options
  --version         show the version

Examples:
  assimp-game export body.gmdc body.fbx
  assimp-game export edited.fbx new.gmdc --template body.gmdc
  assimp-game export hl2/hl2_misc_dir.vpk/models/alyx.mdl alyx.fbx
  assimp-game convert Mods --to glb --out Converted)";

// knowext and exportinfo have exit codes of their own for a missing operand.
constexpr Verb kVerbs[] = {
    { "export", "IN OUT", 1, 2, "Converts a model. The extension of OUT chooses the format.", OptionSet::Export, &Export },
    { "convert", "IN... --to FORMAT --out FOLDER", 1, SIZE_MAX, "Converts files, folder trees and archives, and keeps the tree.",
            OptionSet::Convert, &Convert },
    { "list", "FILE", 1, 1, "Shows what can be chosen in a game file, or the models of an archive.", OptionSet::List, &ListChoices },
    { "info", "FILE", 1, 1, "Shows a model's meshes, materials, clips and nodes.", OptionSet::Info, &ShowInfo },
    { "properties", "", 0, 0, "Describes the properties that --set can set.", OptionSet::None, &ListProperties },
    { "listext", "", 0, 0, "Lists the extensions that can be read.", OptionSet::None, &ListExtensions },
    { "knowext", "EXTENSION", 0, 1, "Tells whether files with an extension can be read.", OptionSet::None, &KnowExtension },
    { "listexport", "", 0, 0, "Lists the ids of the formats that can be written.", OptionSet::None, &ListFormats },
    { "exportinfo", "ID", 0, 1, "Shows the extension and the description of a format.", OptionSet::None, &ShowFormat },
    { "version", "", 0, 0, "Shows the versions of this program and of Assimp.", OptionSet::None, &ShowVersions },
};

int Run(Arguments arguments) {
    Plugin::Settings settings = TakeSettings(arguments);
    if (arguments.size() > 1 && arguments.front() == "help") {
        arguments = { arguments[1], "--help" };
    }
    const std::string name = arguments.empty() ? "help" : arguments.front();
    if (name == "help" || name == "--help" || name == "-h" || name == "-?" || name == "/?") {
        PrintLines(kUsage);
        return kSuccess;
    }
    if (name == "--version") {
        PrintLines(VersionLine());
        return kSuccess;
    }
    Arguments names = { "extract", "dump", "cmpdump", "testbatchload" };
    if (std::find(names.begin(), names.end(), name) != names.end()) {
        BecomeStockCommand(arguments, settings);
    }
    for (const Verb &verb : kVerbs) {
        if (name == verb.name) {
            const std::optional<Options> options = ParseOptions(verb, { arguments.begin() + 1, arguments.end() }, std::move(settings));
            return options ? verb.run(*options) : kSuccess;
        }
        names.emplace_back(verb.name);
    }
    names.emplace_back("help");
    const std::string suggestion = Plugin::SuggestName(name, names);
    PrintError("there is no verb \"" + name + "\"" + (suggestion.empty() ? "; see assimp-game --help" : suggestion));
    return kUnknownVerb;
}

} // namespace

} // namespace Assimp::Tool

int main(int argc, char **argv) {
    using namespace Assimp::Tool;
    ReuseFreedMemory();
    try {
        return Run(ReadArguments(argc, argv));
    } catch (const std::invalid_argument &error) {
        PrintError(error.what());
        return kBadArguments;
    } catch (const std::exception &error) {
        PrintError(error.what());
        return kInternalError;
    }
}
