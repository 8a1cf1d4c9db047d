/** @file Shows each import and export beside its floor, and each model beside one ten times its size. */
#include "AssetLib/GameCommon/Core/Messages.h"
#include "Jobs.h"
#include "Models.h"

#include <benchmark/benchmark.h>

#include <iostream>

namespace Assimp::Benchmark {

namespace {

using MakeJob = std::function<std::unique_ptr<Job>()>;

constexpr double kMillisecond = 1e-3;

HeapUse MeasureHeap(Job &job) {
    const HeapUse use = HeapUseOf([&] { job.Run(); });
    job.Clear();
    return use;
}

/// The two sides take turns and are judged by their medians, so that a busy machine slows both alike.
void Compare(benchmark::State &state, const Work &work, const Work &reference, const Work &clear) {
    std::vector<double> times, referenceTimes;
    for ([[maybe_unused]] const auto iteration : state) {
        times.push_back(SecondsOf(work));
        referenceTimes.push_back(SecondsOf(reference));
        clear();
        state.SetIterationTime(times.back());
    }
    state.counters["base_ms"] = Median(referenceTimes) / kMillisecond;
    state.counters["time_ratio"] = Median(times) / Median(referenceTimes);
}

void Register(const std::string &name, const std::function<void(benchmark::State &)> &run) {
    constexpr int kTurns = 41;
    benchmark::RegisterBenchmark(name.c_str(), run)->Iterations(kTurns)->UseManualTime()->Unit(benchmark::kMillisecond);
}

void AgainstFloor(const std::string &name, const MakeJob &makeJob) {
    Register(name, [makeJob](benchmark::State &state) {
        const std::unique_ptr<Job> job = makeJob();
        Compare(
                state, [&] { job->Run(); }, [&] { job->RunFloor(); }, [&] { job->Clear(); });
        if (const HeapUse use = MeasureHeap(*job); use.kept > use.peak / 100) {
            state.counters["memory_ratio"] = (use.peak - job->FileBytes()) / use.kept;
        }
    });
}

void AgainstSmaller(const std::string &name, const MakeJob &makeLarge, const MakeJob &makeSmall) {
    Register(name, [makeLarge, makeSmall](benchmark::State &state) {
        const std::unique_ptr<Job> large = makeLarge(), small = makeSmall();
        const auto clear = [&] {
            large->Clear();
            small->Clear();
        };
        Compare(
                state, [&] { large->Run(); }, [&] { small->Run(); }, clear);
        state.counters["memory_ratio"] = MeasureHeap(*large).peak / MeasureHeap(*small).peak;
    });
}

void RegisterModel(const std::string &name, const std::function<std::string()> &path, const std::string &format) {
    AgainstFloor("import/" + name, [=] { return MakeImportJob(path()); });
    for (const std::string &target : { format, std::string("glb2"), std::string("fbx") }) {
        AgainstFloor(Game::Concat("export/", name, "/", target), [=] { return MakeExportJob(path(), target); });
    }
}

void RegisterCorpus() {
    const std::pair<const char *, const char *> models[] = {
        { "sims2/smugtomato/TestMesh.5gd", "gmdc" },
        { "sims3/ts4-pets/ahbodyComplete_lod0.simgeom", "geom" },
        { "source/tardis/models/molda/toyota_ext/exterior.mdl", "mdl" },
        { "skm/built-nuclide/models/weapons/v_rifle/v_rifle.skm", "skm" },
        { "source/pony/models/ppm/pony_anims.mdl", "mdl" },
    };
    for (const auto &[file, format] : models) {
        const auto path = [name = file] { return GameTest::CorpusFile(name); };
        RegisterModel(path().substr(path().rfind('/') + 1), path, format);
    }
    for (const char *file :
            { "source/vsh/models/player/vsh_rewrite/graymann/graymann.mdl", "sims3/made/packages/afBodyDressSunbelt.package" }) {
        const std::string path = GameTest::CorpusFile(file);
        AgainstFloor("textured" + path.substr(path.rfind('/')), [path] { return MakeImportJob(path, "png"); });
    }
}

void RegisterGrowth(GeneratedModels &models, const std::string &format, Growth growth) {
    const auto path = [&models, format, growth](unsigned times) { return models.Path(format, growth, times); };
    const std::string name = format + "/" + NameOf(growth);
    AgainstSmaller(
            "tenfold/import/" + name, [=] { return MakeImportJob(path(10)); }, [=] { return MakeImportJob(path(1)); });
    const bool alsoWriters = format == "mdl";
    for (const std::string &target : alsoWriters ? std::vector<std::string>{ format, "glb2", "fbx" } : std::vector{ format }) {
        AgainstSmaller(
                "tenfold/export/" + target + "/" + NameOf(growth), [=] { return MakeExportJob(path(10), target); },
                [=] { return MakeExportJob(path(1), target); });
    }
}

void RegisterAll(GeneratedModels &models) {
    AgainstFloor("import/stock/mrfixit.iqm", [] { return MakeImportJob(GameTest::StockModel("IQM/mrfixit.iqm")); });
    for (const std::string format : { "gmdc", "geom", "skm", "mdl" }) {
        RegisterModel(
                "figure." + format, [&models, format] { return models.Path(format, Growth::Vertices, 10); }, format);
    }
    if (GameTest::HasCorpus()) {
        RegisterCorpus();
    } else {
        std::cerr << "There is no corpus of real game files: only generated models are measured.\n";
    }
    for (const std::string format : { "gmdc", "geom", "skm", "mdl" }) {
        RegisterGrowth(models, format, Growth::Vertices);
        RegisterGrowth(models, format, Growth::Bones);
        if (format != "skm") {
            RegisterGrowth(models, format, Growth::Morphs);
        }
        if (format == "skm" || format == "mdl") {
            RegisterGrowth(models, format, Growth::Frames);
        }
    }
    RegisterGrowth(models, "package", Growth::Entries);
}

} // namespace

} // namespace Assimp::Benchmark

int main(int argc, char **argv) {
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
        return 2;
    }
    Assimp::Benchmark::KeepFreedMemory();
    Assimp::Benchmark::GeneratedModels models;
    Assimp::Benchmark::RegisterAll(models);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
