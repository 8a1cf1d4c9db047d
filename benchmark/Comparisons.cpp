#include "Comparisons.h"

namespace Assimp::Benchmark {

namespace {

HeapUse MeasureHeap(Job &job) {
    const HeapUse use = HeapUseOf([&] { job.Run(); });
    job.Clear();
    return use;
}

} // namespace

void Register(const std::string &name, const std::function<void(benchmark::State &)> &run, int turns) {
    benchmark::RegisterBenchmark(name.c_str(), run)->Iterations(turns)->UseManualTime()->Unit(benchmark::kMillisecond);
}

TimedWork Timed(const Work &work) {
    return [work] { return SecondsOf(work); };
}

TimedWork Timed(Job &job) {
    return [&job] {
        job.Run();
        job.Clear();
        const double seconds = SecondsOf([&] { job.Run(); });
        job.Clear();
        return seconds;
    };
}

std::vector<double> TimeInTurns(benchmark::State &state, const std::vector<TimedWork> &pieces, const Work &clear) {
    std::vector<std::vector<double>> times(pieces.size());
    for ([[maybe_unused]] const auto iteration : state) {
        for (size_t i = 0; i < pieces.size(); ++i) {
            times[i].push_back(pieces[i]());
        }
        if (clear) {
            clear();
        }
        state.SetIterationTime(times.front().back());
    }
    std::vector<double> medians(pieces.size());
    std::transform(times.begin(), times.end(), medians.begin(), Median);
    return medians;
}

void ShowRatio(benchmark::State &state, double seconds, double baseSeconds) {
    constexpr double kMillisecond = 1e-3;
    state.counters["base_ms"] = baseSeconds / kMillisecond;
    state.counters["time_ratio"] = seconds / baseSeconds;
}

void AgainstBaseline(const std::string &name, const MakeJob &makeJob) {
    Register(name, [makeJob](benchmark::State &state) {
        const std::unique_ptr<Job> job = makeJob();
        const std::vector<double> times =
                TimeInTurns(state, { Timed([&] { job->Run(); }), Timed([&] { job->RunBaseline(); }) }, [&] { job->Clear(); });
        ShowRatio(state, times[0], times[1]);
        if (const HeapUse use = MeasureHeap(*job); use.kept > use.peak / 100) {
            state.counters["memory_ratio"] = (use.peak - job->FileBytes()) / use.kept;
        }
    });
}

void AgainstOther(const std::string &name, const MakeJob &makeJob, const MakeJob &makeOther) {
    Register(name, [makeJob, makeOther](benchmark::State &state) {
        const std::unique_ptr<Job> job = makeJob(), other = makeOther();
        const std::vector<double> times = TimeInTurns(state, { Timed(*job), Timed(*other) });
        ShowRatio(state, times[0], times[1]);
        state.counters["memory_ratio"] = MeasureHeap(*job).peak / MeasureHeap(*other).peak;
    });
}

} // namespace Assimp::Benchmark
