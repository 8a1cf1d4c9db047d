#include "Console.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "Plugin/WarningLogger.h"

#include <unistd.h>

#include <iostream>

namespace Assimp::Tool {

std::string ForTerminal(const std::string &text) {
    return Game::WithoutControls(Game::ToUtf8(text));
}

Console::Console(size_t total) :
        mTotal(total), mIsTerminal(isatty(STDERR_FILENO) != 0) {
    ShowProgress();
}

void Console::ShowProgress() const {
    if (mIsTerminal) {
        std::cerr << Game::Concat("\r", mDone, " of ", mTotal, " done, ", CountOf(Outcome::Failed), " failed");
    }
}

void Console::HideProgress() const {
    if (mIsTerminal) {
        std::cerr << "\r\033[K";
    }
}

void Console::Print(const std::string &message) {
    const std::lock_guard lock(mMutex);
    if (!mIsFinished) {
        HideProgress();
        Plugin::PrintMessage(ForTerminal(message));
        ShowProgress();
    }
}

void Console::Count(Outcome outcome) {
    const std::lock_guard lock(mMutex);
    if (!mIsFinished) {
        ++mDone;
        ++mCounts[static_cast<size_t>(outcome)];
        ShowProgress();
    }
}

bool Console::Finish() {
    const std::lock_guard lock(mMutex);
    if (!mIsFinished) {
        mIsFinished = true;
        HideProgress();
        const auto ifAny = [](size_t count, const char *what) { return count != 0 ? Game::Concat(", ", count, what) : ""; };
        std::cout << CountOf(Outcome::Converted) << " converted" << ifAny(CountOf(Outcome::UpToDate), " up to date")
                  << ifAny(CountOf(Outcome::NoMesh), " without a mesh") << ", " << CountOf(Outcome::Failed) << " failed"
                  << ifAny(mTotal - mDone, " not reached") << std::endl;
    }
    return CountOf(Outcome::Failed) == 0;
}

} // namespace Assimp::Tool
