#include "Console.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "Platform.h"

#include <assimp/DefaultLogger.hpp>
#include <assimp/LogStream.hpp>

#include <algorithm>

namespace Assimp::Tool {

namespace {

void WriteLines(StandardStream stream, const std::string &lines) {
    std::string text;
    for (size_t start = 0, end = 0; start <= lines.size(); start = end + 1) {
        end = std::min(lines.find('\n', start), lines.size());
        text += ForTerminal(lines.substr(start, end - start)) + '\n';
    }
    WriteText(stream, text);
}

/// Assimp's own stream for standard error would garble names on a Windows console.
class ErrorsLogStream : public LogStream {
public:
    void write(const char *message) override {
        const std::string line = message;
        WriteLines(StandardStream::Errors, line.substr(0, line.find_last_not_of('\n') + 1));
    }
};

} // namespace

std::string ForTerminal(const std::string &text) {
    return Game::WithoutControls(Game::ToUtf8(text));
}

std::string CountedNoun(size_t count, const char *one, const char *many) {
    return Game::Concat(count, " ", count == 1 ? one : many);
}

void PrintLines(const std::string &lines) {
    WriteLines(StandardStream::Output, lines);
}

void PrintError(const std::string &lines) {
    WriteLines(StandardStream::Errors, "assimp-game: error: " + lines);
}

void PrintWarnings(const GameWarnings &warnings, const Options &options) {
    if (options.showsLog) {
        return;
    }
    for (const GameWarning &warning : warnings) {
        WriteLines(StandardStream::Errors,
                Game::Concat("assimp-game: warning: ", warning.text, warning.isLoss ? " [loss: " : " [note: ", warning.kind, "]"));
    }
}

AssimpLog::AssimpLog(const Options &options) {
    if (options.showsLog || !options.logFile.empty()) {
        Logger *const logger = DefaultLogger::create(options.logFile.c_str(), options.isVerbose ? Logger::VERBOSE : Logger::NORMAL,
                options.logFile.empty() ? 0 : unsigned(aiDefaultLogStream_FILE));
        if (options.showsLog) {
            logger->attachStream(new ErrorsLogStream);
        }
    }
}

AssimpLog::~AssimpLog() {
    DefaultLogger::kill();
}

} // namespace Assimp::Tool
