/** @file What a conversion on many threads tells its user. */
#pragma once

#include <array>
#include <mutex>
#include <string>

namespace Assimp::Tool {

/// Valid UTF-8 without control codes.
std::string ForTerminal(const std::string &text);

enum class Outcome {
    Converted,
    UpToDate,
    NoMesh,
    Failed
};

/// Thread-safe. Messages go to standard error, below which a terminal shows the progress.
class Console {
public:
    explicit Console(size_t total);

    void Print(const std::string &message);
    void Count(Outcome outcome);

    /// Prints the summary on standard output, and nothing after it. Returns whether no model failed.
    bool Finish();

private:
    size_t CountOf(Outcome outcome) const { return mCounts[static_cast<size_t>(outcome)]; }
    void ShowProgress() const;
    void HideProgress() const;

    std::mutex mMutex;
    const size_t mTotal;
    const bool mIsTerminal;
    size_t mDone = 0;
    std::array<size_t, 4> mCounts = {};
    bool mIsFinished = false;
};

} // namespace Assimp::Tool
