/** @file The command on a whole game: many models that share their images, and large archives. */
#include "AssetLib/GameCommon/Core/Messages.h"
#include "Comparisons.h"
#include "Models.h"
#include "Support/ArchiveFiles.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace Assimp::Benchmark {

namespace {

constexpr int kBatchTurns = 5;

/// One run of `assimp-game convert`.
struct Batch {
    std::string command, input, output;
    std::string search{};
    double peakMiB = 0;

    void Run() {
        // GNU time starts the command from a small process. A child of ours would inherit our own peak.
        const std::string line = Game::Concat("/usr/bin/time -f %M -o '", output, ".peak' '", command, "' convert '", input,
                "' --to glb --out '", output, search.empty() ? "" : "' --set 'IMPORT_GAME_SEARCH_PATHS=", search, "' >/dev/null 2>&1");
        if (std::system(line.c_str()) != 0) {
            throw std::runtime_error("failed: " + line);
        }
        std::ifstream(output + ".peak") >> peakMiB;
        peakMiB /= 1024;
    }
};

void CompareBatches(benchmark::State &state, Batch batch, Batch other) {
    const auto clear = [&] {
        std::filesystem::remove_all(batch.output);
        std::filesystem::remove_all(other.output);
    };
    const std::vector<double> times = TimeInTurns(state, { Timed([&] { batch.Run(); }), Timed([&] { other.Run(); }) }, clear);
    ShowRatio(state, times[0], times[1]);
    state.counters["memory_ratio"] = batch.peakMiB / other.peakMiB;
    state.counters["peak_MiB"] = batch.peakMiB;
}

Batch ConversionOfGame(const GameTest::ScratchFolder &folder, const std::string &name, const std::string &command, const GameShape &shape) {
    WriteGame(folder, name, shape);
    return { command, folder.Path(name + "/addons"), folder.Path(name + ".out"), folder.Path(name + "/game") };
}

void RegisterGames(const std::string &name, const GameShape &shape, const std::string &otherCommand, const GameShape &otherShape) {
    const auto run = [=](benchmark::State &state) {
        const GameTest::ScratchFolder folder;
        const Batch own = ConversionOfGame(folder, "a", OwnBuild().command, shape);
        CompareBatches(state, own, ConversionOfGame(folder, "b", otherCommand, otherShape));
    };
    Register(name, run, kBatchTurns);
}

void CompareArchives(benchmark::State &state) {
    constexpr size_t kEntries = 100000;
    const GameTest::ScratchFolder folder;
    const auto batchOf = [&](const std::string &name, size_t entries) {
        const GameTest::Files figure = GameTest::ReadDiskFolder(GameTest::OwnModel("Source"));
        return Batch{ OwnBuild().command, GameTest::WriteSparseVpk(folder.Path(name), figure, entries), folder.Path(name + ".out") };
    };
    CompareBatches(state, batchOf("large", kEntries), batchOf("small", kEntries / 10));
}

} // namespace

void RegisterBatches() {
    // Each image serves 7.5 models, as in a folder of 109 real ones.
    constexpr GameShape kGame{ 100, 40, 1024 };
    if (const std::optional<Build> other = OtherBuild()) {
        RegisterGames("other_build/convert", kGame, other->command, kGame);
    }
    RegisterGames("tenfold/convert/models", { 100, 30, 512 }, OwnBuild().command, { 10, 30, 512 });
    RegisterGames("tenfold/convert/images", { 100, 300, 512 }, OwnBuild().command, { 100, 30, 512 });
    Register("tenfold/convert/archive_entries", CompareArchives, kBatchTurns);
}

} // namespace Assimp::Benchmark
