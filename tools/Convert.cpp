#include "Convert.h"

#include "Console.h"
#include "ExitCodes.h"
#include "Inspector.h"
#include "Interruption.h"
#include "ModelWriter.h"
#include "Plan.h"
#include "Plugin/WarningLogger.h"

#include <assimp_game.h>
#include <sched.h>

#include <atomic>
#include <future>

namespace Assimp::Tool {

namespace {

/// Does jobs on one thread.
class Worker {
public:
    Worker(const ConvertOptions &options, const Plugin::Settings &settings, Console &console, Interruption &interruption) :
            mWriter(options.format, settings), mInspector(settings), mConsole(console), mInterruption(interruption) {
        RegisterGameFormats(mImporter);
        settings.ApplyTo(mImporter);
    }

    void Do(const Job &job) {
        const std::string input = job.input.string();
        try {
            Convert(job, input);
        } catch (const std::exception &error) {
            const std::string cause = error.what();
            mConsole.Print("error: " + (cause.rfind(input + ": ", 0) == 0 ? cause : Game::Concat(input, ": ", cause)));
            mConsole.Count(Outcome::Failed);
        }
        mImporter.FreeScene();
    }

private:
    void Convert(const Job &job, const std::string &input) {
        if (!job.problem.empty()) {
            throw std::runtime_error(job.problem);
        }
        if (job.isUpToDate) {
            mConsole.Count(Outcome::UpToDate);
        } else if (const aiScene *scene = mImporter.ReadFile(input, 0)) {
            const auto postponed = mInterruption.Postpone();
            mWriter.Write(*scene, job.output);
            mConsole.Count(Outcome::Converted);
        } else if (!job.isNamed && mInspector.IsPackageWithoutMesh(input)) {
            // Most packages in a folder of mods are recolours, tuning or scripts.
            mConsole.Count(Outcome::NoMesh);
        } else {
            throw std::runtime_error(mImporter.GetErrorString());
        }
    }

    Importer mImporter;
    ModelWriter mWriter;
    Inspector mInspector;
    Console &mConsole;
    Interruption &mInterruption;
};

unsigned CountCores() {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

void RunJobs(const std::vector<Job> &jobs, const ConvertOptions &options, const Plugin::Settings &settings, Console &console) {
    Interruption interruption([&] { console.Finish(); });
    std::atomic<size_t> next = 0;
    std::vector<std::future<void>> threads(std::min<size_t>(jobs.size(), options.jobs != 0 ? options.jobs : CountCores()));
    for (std::future<void> &thread : threads) {
        thread = std::async(std::launch::async, [&] {
            Worker worker(options, settings, console, interruption);
            for (size_t index = next++; index < jobs.size(); index = next++) {
                worker.Do(jobs[index]);
            }
        });
    }
    for (std::future<void> &thread : threads) {
        thread.get();
    }
}

} // namespace

int Convert(const ConvertOptions &options, const Plugin::Settings &settings) {
    if (options.folder.empty()) {
        throw std::invalid_argument("--out needs a folder");
    }
    const std::vector<Job> jobs = PlanJobs(options, ModelWriter(options.format, settings).Extension(), settings);
    if (jobs.empty()) {
        Plugin::PrintMessage(options.extensions.empty() ? "error: no game model was found; --from takes other files from folders" :
                                                          "error: no file has an extension that --from names");
        return kCannotLoad;
    }
    Console console(jobs.size());
    Plugin::WarningLogger::Install([&](const std::string &message) { console.Print(message); });
    RunJobs(jobs, options, settings, console);
    DefaultLogger::kill();
    return console.Finish() ? kSuccess : kCannotConvert;
}

} // namespace Assimp::Tool
