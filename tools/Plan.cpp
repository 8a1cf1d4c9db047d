#include "Plan.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "Inspector.h"

#include <set>

namespace Assimp::Tool {

namespace fs = std::filesystem;

namespace {

std::vector<fs::directory_entry> SortedEntries(const fs::path &folder, std::error_code &error) {
    std::vector<fs::directory_entry> entries;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator(); entry.increment(error)) {
        entries.push_back(*entry);
    }
    std::sort(entries.begin(), entries.end());
    return entries;
}

/// One spelling for all paths of a file, which need not exist.
fs::path Resolved(const fs::path &path) {
    std::error_code ignored;
    const fs::path absolute = fs::absolute(path, ignored);
    const fs::path resolved = fs::weakly_canonical(absolute, ignored);
    return resolved.empty() ? absolute : resolved;
}

/// What the paths of a model's companions start with, in lower case.
std::string ModelPrefix(const fs::path &path) {
    return Game::ToLower((Resolved(path.parent_path() / ".") / path.stem()).string());
}

/// Gives each job the output path that it would like, with the input's extension still.
class ModelFinder {
public:
    ModelFinder(const ConvertOptions &options, const Plugin::Settings &settings) :
            mOptions(options), mInspector(settings) {}

    std::vector<Job> Find() && {
        const fs::path out = mOptions.folder;
        for (const fs::path input : mOptions.inputs) {
            if (std::error_code ignored; fs::is_directory(input, ignored)) {
                AddFolder(input, mOptions.inputs.size() == 1 ? out : out / Resolved(input).filename());
            } else {
                Add({ input, out / input.filename(), true, "", false });
            }
        }
        DropNamedCompanions();
        return std::move(mJobs);
    }

private:
    void Add(Job job) {
        if (mSeen.insert(Resolved(job.input)).second) {
            mJobs.push_back(std::move(job));
        }
    }

    void AddFolder(const fs::path &folder, const fs::path &out) {
        std::error_code error;
        const std::vector<fs::directory_entry> entries = SortedEntries(folder, error);
        if (error) {
            Add({ folder, out, false, "the folder cannot be read: " + error.message(), false });
        }
        for (const fs::directory_entry &entry : entries) {
            const fs::path &path = entry.path();
            if (entry.is_regular_file(error) && IsWanted(path.string())) {
                Add({ path, out / path.filename(), false, "", false });
            } else if (entry.is_directory(error) && !entry.is_symlink(error) && !fs::equivalent(path, mOptions.folder, error)) {
                // A link to a folder could lead in a circle, and the output folder holds the work of earlier runs.
                AddFolder(path, out / path.filename());
            }
        }
    }

    bool IsWanted(const std::string &path) const {
        const auto endsIn = [&](const std::string &extension) {
            return Game::EndsWithIgnoreCase(path, extension.rfind('.', 0) == 0 ? extension : '.' + extension);
        };
        const std::vector<std::string> &extensions = mOptions.extensions;
        // Archives made on a Mac put a "._" file of attributes beside each file.
        return Game::NameOf(path).substr(0, 2) != "._" &&
               (extensions.empty() ? mInspector.ImporterFor(path) != nullptr : std::any_of(extensions.begin(), extensions.end(), endsIn)) &&
               !mInspector.IsCompanion(path);
    }

    // `convert *` names whole trios, but `convert x.vvd` means the model.
    void DropNamedCompanions() {
        std::set<std::string> models;
        std::set<fs::path> companions;
        for (const Job &job : mJobs) {
            if (job.isNamed && mInspector.IsCompanion(job.input.string())) {
                companions.insert(job.input);
            } else {
                models.insert(ModelPrefix(job.input));
            }
        }
        const auto isCovered = [&](const Job &job) {
            std::string prefix = companions.count(job.input) != 0 ? ModelPrefix(job.input) : "";
            while (!prefix.empty() && models.count(prefix) == 0) {
                prefix.pop_back();
            }
            return !prefix.empty();
        };
        mJobs.erase(std::remove_if(mJobs.begin(), mJobs.end(), isCovered), mJobs.end());
    }

    const ConvertOptions &mOptions;
    Inspector mInspector;
    std::set<fs::path> mSeen;
    std::vector<Job> mJobs;
};

// Rivals for a name keep their own extension (body.gmdc.glb, body.geom.glb), and get a number if that is not enough.
// Letter case does not tell names apart, since the output may be for Windows.
void NameOutputs(std::vector<Job> &jobs, const std::string &extension) {
    const auto withoutExtension = [](const Job &job) { return fs::path(job.output).replace_extension().string(); };
    std::map<std::string, size_t> claims;
    for (const Job &job : jobs) {
        ++claims[Game::ToLower(withoutExtension(job))];
    }
    std::set<std::string> taken;
    for (Job &job : jobs) {
        const std::string base = claims[Game::ToLower(withoutExtension(job))] == 1 ? withoutExtension(job) : job.output.string();
        std::string name = base;
        for (unsigned number = 2; !taken.insert(Game::ToLower(name)).second; ++number) {
            name = Game::Concat(base, ".", number);
        }
        job.output = Game::Concat(name, ".", extension);
    }
}

void ProtectInputs(std::vector<Job> &jobs) {
    std::set<fs::path> inputs;
    for (const Job &job : jobs) {
        inputs.insert(Resolved(job.input));
    }
    for (Job &job : jobs) {
        if (inputs.count(Resolved(job.output)) != 0) {
            job.problem = "its output would replace the input " + job.output.string() + "; choose another --out";
        }
    }
}

// A model's files are taken to be those beside it whose names start like its own.
void MarkUpToDate(std::vector<Job> &jobs) {
    std::map<fs::path, std::multimap<std::string, fs::file_time_type>> folders;
    for (Job &job : jobs) {
        std::error_code error;
        const auto [folder, isNew] = folders.try_emplace(job.input.parent_path() / ".");
        auto &times = folder->second;
        for (const fs::directory_entry &entry : isNew ? SortedEntries(folder->first, error) : std::vector<fs::directory_entry>()) {
            if (entry.is_regular_file(error) && entry.path().extension() != job.output.extension()) {
                times.emplace(Game::ToLower(entry.path().filename().string()), entry.last_write_time(error));
            }
        }
        fs::file_time_type newest = fs::last_write_time(job.input, error);
        if (error) {
            continue;
        }
        const std::string stem = Game::ToLower(job.input.stem().string());
        for (auto file = times.lower_bound(stem); file != times.end() && file->first.rfind(stem, 0) == 0; ++file) {
            newest = std::max(newest, file->second);
        }
        const fs::file_time_type written = fs::last_write_time(job.output, error);
        job.isUpToDate = !error && written >= newest;
    }
}

} // namespace

std::vector<Job> PlanJobs(const ConvertOptions &options, const std::string &extension, const Plugin::Settings &settings) {
    std::vector<Job> jobs = ModelFinder(options, settings).Find();
    NameOutputs(jobs, extension);
    ProtectInputs(jobs);
    if (options.update) {
        MarkUpToDate(jobs);
    }
    return jobs;
}

} // namespace Assimp::Tool
