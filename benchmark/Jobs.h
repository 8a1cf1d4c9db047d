/** @file An import or an export, with the least work that could give its result. */
#pragma once

#include "Builds.h"
#include "Measure.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"

#include <memory>
#include <set>

namespace Assimp::Benchmark {

class Job {
public:
    virtual ~Job() = default;
    virtual void Run() = 0;
    virtual void RunBaseline() = 0;

    /// Frees what the two made. It is not timed.
    virtual void Clear() = 0;

    /// The size of the files that are read or written.
    double FileBytes() const { return static_cast<double>(mFileBytes); }

protected:
    size_t mFileBytes = 0;
};

/// Its baseline is reading the model's files and copying the finished scene, which makes every allocation that aiScene demands.
std::unique_ptr<Job> MakeImportJob(
        const std::string &path, const char *textures = "none", const char *clips = "*", const Build &build = OwnBuild());

/// Its baseline is copying the scene and writing as many bytes to as many files.
std::unique_ptr<Job> MakeExportJob(
        const std::string &modelPath, const std::string &format, bool hasTemplate = false, const Build &build = OwnBuild());

/// Those that an import reads to their end.
std::set<std::string> FilesReadBy(const std::string &path, const char *textures, const char *clips = "*");

void ReadFiles(const std::set<std::string> &paths);

} // namespace Assimp::Benchmark
