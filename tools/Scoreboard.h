/** @file Collects the results of jobs from many threads: the messages, the progress, the summary and the report.
 *  Ctrl-C ends the process at once, with these, but not while a model is being written. */
#pragma once

#include "Job.h"
#include "Options.h"

#include <condition_variable>
#include <mutex>
#include <set>

namespace Assimp::Tool {

/// Thread-safe. There can be one in the life of a process, and it must be made before any other thread.
class Scoreboard {
public:
    enum class Summary {
        /// The files and the counts of the only model.
        OneModel,
        /// How many models had which outcome. Until then a terminal shows the progress.
        Batch
    };

    Scoreboard(const std::vector<Job> &jobs, const Options &options, Summary summary);
    ~Scoreboard();
    Scoreboard(const Scoreboard &) = delete;
    Scoreboard &operator=(const Scoreboard &) = delete;

    /// Holds off the end of the process until the job is recorded. After Ctrl-C it does not return.
    void StartWriting(size_t job);
    void Record(size_t job, JobResult result);

    /// Prints the summary and writes the report. Returns whether that worked, and no model failed.
    bool Finish();

private:
    static void OnInterruption();

    size_t CountOf(Outcome outcome) const { return mCounts[static_cast<size_t>(outcome)]; }
    void ShowProgress();
    void HideProgress();
    void PrintSummary() const;
    bool WriteReport() const;

    const std::vector<Job> &mJobs;
    const Options &mOptions;
    const Summary mSummary;
    const bool mShowsProgress;

    std::mutex mMutex;
    std::condition_variable mChanged;
    std::vector<JobResult> mResults;
    std::array<size_t, 5> mCounts = {};
    std::set<size_t> mWriting;
    size_t mProgressWidth = 0;
    bool mIsInterrupted = false, mIsFinished = false;
};

} // namespace Assimp::Tool
