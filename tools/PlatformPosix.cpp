#ifndef _WIN32

#include "Platform.h"

#include "AssetLib/GameCommon/Core/Text.h"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace Assimp::Tool {

std::vector<std::string> ReadArguments(int argc, char **argv) {
    return { argv + std::min(argc, 1), argv + argc };
}

std::optional<std::string> ReadVariable(const std::string &name) {
    const char *text = std::getenv(name.c_str());
    return text != nullptr ? std::optional<std::string>(text) : std::nullopt;
}

std::filesystem::path ToPath(const std::string &text) {
    return text;
}

std::string FoldCase(const std::string &name) {
    return Game::ToLower(name);
}

std::string QuoteForShell(const std::string &text) {
    std::string quoted = "'";
    for (const char c : text) {
        quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
    }
    return quoted + '\'';
}

bool IsTerminal(StandardStream stream) {
    return isatty(stream == StandardStream::Output ? STDOUT_FILENO : STDERR_FILENO) != 0;
}

void WriteText(StandardStream stream, std::string_view text) {
    std::FILE *const file = stream == StandardStream::Output ? stdout : stderr;
    std::fwrite(text.data(), 1, text.size(), file);
    std::fflush(file);
}

void ReuseFreedMemory() {
#ifdef __GLIBC__
    constexpr int kLargestFromHeap = 32 << 20, kMostKept = 128 << 20;
    mallopt(M_MMAP_THRESHOLD, kLargestFromHeap);
    mallopt(M_TRIM_THRESHOLD, kMostKept);
#endif
}

unsigned CountCores() {
#ifdef __linux__
    // A container may allow fewer than the machine has.
    if (cpu_set_t cores; sched_getaffinity(0, sizeof cores, &cores) == 0) {
        return static_cast<unsigned>(CPU_COUNT(&cores));
    }
#endif
    return std::max(std::thread::hardware_concurrency(), 1U);
}

void CatchInterruption(void (*lastWords)()) {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int number : { SIGINT, SIGTERM, SIGHUP }) {
        // What the caller ignores, as nohup does, stays ignored.
        if (struct sigaction action = {}; sigaction(number, nullptr, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&signals, number);
        }
    }
    // Later threads inherit the mask, so the signals reach only the one that waits for them.
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::thread([signals, lastWords] {
        if (int number = 0; sigwait(&signals, &number) == 0) {
            lastWords();
            // Dying of the signal itself tells a calling shell to stop too.
            pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
            std::raise(number);
        }
    }).detach();
}

} // namespace Assimp::Tool

#endif
