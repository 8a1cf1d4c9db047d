/** @file Finds the models that `convert` was given, and a place of its own for each output. */
#pragma once

#include "Convert.h"

#include <filesystem>

namespace Assimp::Tool {

struct Job {
    std::filesystem::path input;
    std::filesystem::path output;
    /// Named on the command line, not found in a folder.
    bool isNamed = false;
    /// Why it cannot be done, if the plan knows already.
    std::string problem;
    bool isUpToDate = false;
};

/// The same files give the same plan, whatever the order in which the system lists them.
std::vector<Job> PlanJobs(const ConvertOptions &options, const std::string &extension, const Plugin::Settings &settings);

} // namespace Assimp::Tool
