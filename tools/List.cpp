#include "List.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "Console.h"
#include "ExitCodes.h"
#include "Inspector.h"
#include "Plugin/WarningLogger.h"

#include <nlohmann/json.hpp>

#include <iostream>

namespace Assimp::Tool {

namespace {

using Choices = std::vector<Game::Choice>;

void PrintJson(const Choices &choices) {
    nlohmann::ordered_json list = nlohmann::ordered_json::array();
    for (const Game::Choice &choice : choices) {
        list.push_back({ { "kind", choice.kind }, { "name", Game::ToUtf8(choice.name) }, { "property", choice.property },
                { "value", Game::ToUtf8(choice.value) }, { "detail", Game::ToUtf8(choice.detail) } });
    }
    std::cout << list.dump(2) << '\n';
}

/// The argument of --set, as it must be typed into a shell.
std::string Assignment(const Game::Choice &choice) {
    constexpr std::string_view kPlain = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+=.,:/@%";
    if (choice.value.find_first_not_of(kPlain) == std::string::npos) {
        return choice.property + '=' + choice.value;
    }
    std::string text = choice.property + "='";
    for (const char c : choice.value) {
        text += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
    }
    return text + '\'';
}

size_t CountCharacters(const std::string &utf8) {
    const auto isStart = [](unsigned char c) { return (c & 0xC0) != 0x80; };
    return static_cast<size_t>(std::count_if(utf8.begin(), utf8.end(), isStart));
}

void PrintTable(const Choices &choices) {
    // One long name in a file must not pad every row.
    constexpr size_t kWidestColumn = 60;
    using Row = std::array<std::string, 4>;
    std::vector<Row> rows = { { "KIND", "NAME", "DETAIL", "CHOOSE WITH --set" } };
    for (const Game::Choice &choice : choices) {
        rows.push_back({ choice.kind, choice.name, choice.detail, choice.property.empty() ? "" : Assignment(choice) });
    }
    std::array<size_t, 4> widths = {};
    for (Row &row : rows) {
        for (size_t i = 0; i < row.size(); ++i) {
            row[i] = ForTerminal(row[i]);
            widths[i] = std::max(widths[i], std::min(CountCharacters(row[i]), kWidestColumn));
        }
    }
    for (const Row &row : rows) {
        std::string line;
        for (size_t i = 0; i < row.size(); ++i) {
            line += row[i] + std::string(2 + widths[i] - std::min(widths[i], CountCharacters(row[i])), ' ');
        }
        std::cout << Game::Trim(line) << '\n';
    }
}

} // namespace

int List(const std::string &path, bool asJson, const Plugin::Settings &settings) {
    Plugin::WarningLogger::Install(Plugin::PrintMessage);
    Choices choices;
    try {
        choices = Inspector(settings).Choices(path);
    } catch (const DeadlyImportError &error) {
        Plugin::PrintMessage(Game::Concat("error: ", error.what()));
        return kCannotLoad;
    }
    if (asJson) {
        PrintJson(choices);
    } else if (choices.empty()) {
        std::cout << "There is nothing to choose in this file.\n";
    } else {
        PrintTable(choices);
    }
    return kSuccess;
}

} // namespace Assimp::Tool
