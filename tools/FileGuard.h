/** @file Keeps the jobs of `convert` from replacing an input, or each other's files. */
#pragma once

#include "AssetLib/GameCommon/Export/OutputFiles.h"
#include "Plan.h"

#include <mutex>
#include <set>

namespace Assimp::Tool {

/// The plan knows only each job's main file. The others, such as further GEOMs and materials, show when the export is done.
/// Thread-safe. Refusals are DeadlyImportErrors.
class FileGuard {
public:
    /// The jobs must outlive it.
    FileGuard(const std::vector<Job> &jobs, const Options &options);

    /// Refuses a job for its main file, before any work is done.
    void CheckPlanned(const Job &job);

    /// Gives the files to the job, or refuses them all. Keep the lock until they are written.
    std::unique_lock<std::mutex> Claim(const Job &job, const Game::OutputFiles &files);

private:
    /// Why the job must not replace this file. Empty if it may.
    std::string Objection(const Job &job, const std::string &path) const;
    bool IsInput(const std::string &path) const;

    Inspector mInspector;
    // These are by IdentityOf. The owner of the report is null.
    std::map<std::string, const Job *> mOwners;
    std::set<std::string> mInputs;
    ModelIndex mModels;
    bool mSkipsSome = false;

    std::mutex mMutex;
    /// Held by the job that writes files which others may write too, such as a material.
    std::mutex mSharedFiles;
};

} // namespace Assimp::Tool
