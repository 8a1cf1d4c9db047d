#include "FileGuard.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "Platform.h"

#include <algorithm>
#include <cstring>
#include <fstream>

namespace Assimp::Tool {

namespace {

bool IsNamedAfter(const Job &job, const std::string &path) {
    return path.rfind(Game::Concat(Game::FolderOf(job.output), ModelNameOf(job.output)), 0) == 0;
}

bool IsOnDiskAlready(const Game::OutputFiles::Output &output) {
    std::ifstream file(ToPath(output.path), std::ios::binary);
    bool isSame = file.is_open();
    output.producer([&](Game::ByteView piece) {
        std::string old(piece.size, '\0');
        isSame = isSame && file.read(old.data(), static_cast<std::streamsize>(old.size())) &&
                 (old.empty() || std::memcmp(old.data(), piece.data, old.size()) == 0);
    });
    return isSame && file.peek() == std::ifstream::traits_type::eof();
}

} // namespace

FileGuard::FileGuard(const std::vector<Job> &jobs, const Options &options) :
        mInspector(options.settings) {
    if (!options.reportFile.empty()) {
        mOwners.emplace(IdentityOf(options.reportFile), nullptr);
    }
    std::map<std::string, size_t> templateUses;
    for (const Job &job : jobs) {
        mOwners.emplace(IdentityOf(job.output), &job);
        mInputs.insert(IdentityOf(job.input));
        mModels.Add(job.input);
        mSkipsSome = mSkipsSome || job.isUpToDate;
        // A model may replace its own template, but not one that others need.
        if (!job.templatePath.empty() && ++templateUses[job.templatePath] == 2) {
            mInputs.insert(IdentityOf(job.templatePath));
        }
    }
}

bool FileGuard::IsInput(const std::string &path) const {
    return Game::IsFileOnDisk(path) && (mInputs.count(IdentityOf(path)) != 0 || mModels.Covers(path, mInspector));
}

std::string FileGuard::Objection(const Job &job, const std::string &path) const {
    if (IsInput(path)) {
        return Game::Concat("its output would replace the input ", path, "; choose another --out");
    }
    if (const auto found = mOwners.find(IdentityOf(path)); found != mOwners.end() && found->second != &job) {
        const Job *other = found->second;
        return other == nullptr ? Game::Concat("its output ", path, " is the file of --report") :
                                  Game::Concat(path, " is an output of ", other->input, " too; convert the two into different folders");
    }
    // Which files a skipped model has is not known, but a model that was never written has none.
    if (mSkipsSome && !IsNamedAfter(job, path) && Game::IsFileOnDisk(path) && !Game::IsFileOnDisk(job.output)) {
        return Game::Concat(path, " may be an output of a model that is up to date; convert this one into another folder");
    }
    return "";
}

void FileGuard::CheckPlanned(const Job &job) {
    const std::lock_guard lock(mMutex);
    if (const std::string objection = Objection(job, job.output); !objection.empty()) {
        Game::Fail(job.input, objection);
    }
}

std::unique_lock<std::mutex> FileGuard::Claim(const Job &job, const Game::OutputFiles &files) {
    const std::vector<Game::OutputFiles::Output> &outputs = files.Outputs();
    std::unique_lock shared(mSharedFiles, std::defer_lock);
    if (!std::all_of(outputs.begin(), outputs.end(), [&](const auto &output) { return IsNamedAfter(job, output.path); })) {
        shared.lock();
    }
    const std::lock_guard lock(mMutex);
    for (const Game::OutputFiles::Output &output : outputs) {
        const std::string objection = Objection(job, output.path);
        if (!objection.empty() && (IsNamedAfter(job, output.path) || !IsOnDiskAlready(output))) {
            Game::Fail(job.input, objection);
        }
    }
    for (const Game::OutputFiles::Output &output : outputs) {
        mOwners.emplace(IdentityOf(output.path), &job);
    }
    return shared;
}

} // namespace Assimp::Tool
