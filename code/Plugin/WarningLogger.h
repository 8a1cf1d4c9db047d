/** @file Brings our warnings, and nothing else of Assimp's log, to a user. */
#pragma once

#include "AssetLib/GameCommon/Core/Messages.h"

#include <assimp/DefaultLogger.hpp>

#include <cstdio>
#include <functional>

namespace Assimp::Plugin {

/// One line on standard error.
inline void PrintMessage(const std::string &message) {
    std::fprintf(stderr, "assimp-game: %s\n", message.c_str());
}

/// Unlike Assimp's DefaultLogger it keeps no state, so it is as thread-safe as its printer.
class WarningLogger : public NullLogger {
public:
    using Printer = std::function<void(const std::string &)>;

    /// Makes one the logger of the process, until DefaultLogger::kill.
    static void Install(Printer print) { DefaultLogger::set(new WarningLogger(std::move(print))); }

    void OnWarn(const char *message) override {
        if (const std::string_view text = message; text.substr(0, Game::kWarningTag.size()) == Game::kWarningTag) {
            mPrint(Game::Concat("warning: ", text.substr(Game::kWarningTag.size())));
        }
    }

private:
    explicit WarningLogger(Printer print) :
            mPrint(std::move(print)) {}

    Printer mPrint;
};

} // namespace Assimp::Plugin
