#ifdef _WIN32

#include "Platform.h"

#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
// It needs windows.h first.
#include <shellapi.h>

#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <thread>

namespace Assimp::Tool {

namespace {

// Both conversions put U+FFFD in the place of what is not valid.
std::wstring ToWide(std::string_view text) {
    const int size = static_cast<int>(text.size());
    std::wstring wide(static_cast<size_t>(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, nullptr, 0)), L'\0');
    MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), static_cast<int>(wide.size()));
    return wide;
}

std::string FromWide(std::wstring_view wide) {
    const int size = static_cast<int>(wide.size());
    std::string text(static_cast<size_t>(WideCharToMultiByte(CP_UTF8, 0, wide.data(), size, nullptr, 0, nullptr, nullptr)), '\0');
    WideCharToMultiByte(CP_UTF8, 0, wide.data(), size, text.data(), static_cast<int>(text.size()), nullptr, nullptr);
    return text;
}

HANDLE HandleOf(StandardStream stream) {
    return GetStdHandle(stream == StandardStream::Output ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

void (*gLastWords)() = nullptr;

BOOL WINAPI OnConsoleEvent(DWORD /*event*/) {
    gLastWords();
    // This is the code that the system's own handler gives on Windows. Wine's would give 0, as for a success.
    return TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
}

} // namespace

// The arguments of main are in the user's code page, which lacks most letters.
std::vector<std::string> ReadArguments(int /*argc*/, char ** /*argv*/) {
    int count = 0;
    wchar_t **const wide = CommandLineToArgvW(GetCommandLineW(), &count);
    if (wide == nullptr) {
        throw std::runtime_error("the command line cannot be read");
    }
    std::vector<std::string> arguments;
    for (int i = 1; i < count; ++i) {
        arguments.push_back(FromWide(wide[i]));
    }
    LocalFree(wide);
    return arguments;
}

std::optional<std::string> ReadVariable(const std::string &name) {
    const std::wstring wideName = ToWide(name);
    std::wstring value(GetEnvironmentVariableW(wideName.c_str(), nullptr, 0), L'\0');
    if (value.empty()) {
        return std::nullopt;
    }
    value.resize(GetEnvironmentVariableW(wideName.c_str(), value.data(), static_cast<DWORD>(value.size())));
    return FromWide(value);
}

std::filesystem::path ToPath(const std::string &text) {
    return ToWide(text);
}

std::string FoldCase(const std::string &name) {
    std::wstring wide = ToWide(name);
    CharLowerBuffW(wide.data(), static_cast<DWORD>(wide.size()));
    return FromWide(wide);
}

std::string QuoteForShell(const std::string &text) {
    std::string quoted = "\"";
    for (const char c : text) {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + '"';
}

bool IsTerminal(StandardStream stream) {
    DWORD mode = 0;
    return GetConsoleMode(HandleOf(stream), &mode) != 0;
}

void WriteText(StandardStream stream, std::string_view text) {
    if (IsTerminal(stream)) {
        // A console shows wide text whatever its code page is.
        const std::wstring wide = ToWide(text);
        DWORD written = 0;
        WriteConsoleW(HandleOf(stream), wide.data(), static_cast<DWORD>(wide.size()), &written, nullptr);
    } else {
        std::FILE *const file = stream == StandardStream::Output ? stdout : stderr;
        std::fwrite(text.data(), 1, text.size(), file);
        std::fflush(file);
    }
}

// The heap of Windows has no such setting.
void ReuseFreedMemory() {}

unsigned CountCores() {
    return std::max(std::thread::hardware_concurrency(), 1U);
}

void CatchInterruption(void (*lastWords)()) {
    gLastWords = lastWords;
    SetConsoleCtrlHandler(&OnConsoleEvent, TRUE);
}

} // namespace Assimp::Tool

#endif
