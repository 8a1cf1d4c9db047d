/** @file Rows of the benchmark. Each gives a piece of work as a ratio to another in the same run. */
#pragma once

#include "Jobs.h"

#include <benchmark/benchmark.h>

#include <string>

namespace Assimp::Benchmark {

using MakeJob = std::function<std::unique_ptr<Job>()>;

constexpr int kUsualTurns = 41;

void Register(const std::string &name, const std::function<void(benchmark::State &)> &run, int turns = kUsualTurns);

/// Does some work, and returns the seconds that count.
using TimedWork = std::function<double()>;

TimedWork Timed(const Work &work);

/// The job runs twice, and the second time counts. The allocator tidies up late, and would else charge it for the job before.
TimedWork Timed(Job &job);

/// The pieces take turns, so that a busy machine slows all alike. Returns their medians; the row shows the time of the first.
std::vector<double> TimeInTurns(benchmark::State &state, const std::vector<TimedWork> &pieces, const Work &clear = nullptr);

void ShowRatio(benchmark::State &state, double seconds, double baseSeconds);

void AgainstBaseline(const std::string &name, const MakeJob &makeJob);
void AgainstOther(const std::string &name, const MakeJob &makeJob, const MakeJob &makeOther);

/// The rows on one model's images.
void RegisterTextures(const std::string &path);

/// The rows that run `assimp-game convert`.
void RegisterBatches();

} // namespace Assimp::Benchmark
