#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SearchRoots.h"

#include "AssetLib/Source/Format/KeyValues.h"
#include "AssetLib/Source/Import/ArchiveLayer.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kGameInfoUnreadable{ "gameinfo-unreadable", Game::Severity::Note, Game::kSearchRemedy };
constexpr Game::Limit kPlacesSearched{ "folders and archives on the search paths", 16384 };

constexpr const char *kGameInfoName = "gameinfo.txt";

/// A file from a stranger must not make Windows call another machine.
bool IsNetworkPath(const std::string &path) {
    return Game::StartsWithIgnoreCase(path, "//") || Game::StartsWithIgnoreCase(path, "/?");
}

class RootCollector {
public:
    explicit RootCollector(Game::ImportContext &model) :
            mModel(model), mFiles(model.files), mArchives(ArchiveLayer::Of(model.files)) {}

    std::vector<std::string> Collect() && {
        std::vector<std::string> plainFolders;
        for (const std::string &path : mModel.ListProperty(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS)) {
            if (Game::EqualsIgnoreCase(Game::NameOf(path), kGameInfoName)) {
                AddGameIn(std::string(Game::FolderOf(path)));
            } else if (AddGameIn(path) || IsInArchive(path)) {
                Add(path);
            } else {
                Add(path);
                AddContentsOf(path, "*", false);
                plainFolders.push_back(path);
            }
        }
        for (const std::string &folder : mFiles.Ancestors(Game::FolderOf(mModel.path), kMostAncestors)) {
            if (AddGameIn(folder)) {
                break;
            }
        }
        // What Steam calls a game's folder holds the program, and the gameinfo.txt is one level down.
        for (const std::string &folder : plainFolders) {
            for (const std::string &name : mFiles.FolderNames(folder)) {
                AddGameIn(Game::JoinPath(folder, name));
            }
        }
        return std::move(mRoots);
    }

private:
    bool IsInArchive(const std::string &folder) const { return !mArchives.ArchiveOn(Game::JoinPath(folder, "")).empty(); }

    void CountPlace() { mModel.budget.Check(mModel.path, ++mPlaces, kPlacesSearched); }

    /// All names of a VPK count as that of its directory.
    void Add(const std::string &place) {
        CountPlace();
        const std::string folder = Game::JoinPath(place, "");
        const bool isArchive = IsNamedLikeArchive(place) && mArchives.ArchiveOn(place).empty() && IsInArchive(place);
        std::string root = isArchive ? mArchives.ArchiveOn(folder) : place;
        if (mKnown.insert(WithForwardSlashes(Game::JoinPath(root, ""))).second) {
            mRoots.push_back(std::move(root));
        }
    }

    /// Maps are left out, whose files count only while they are played.
    void AddContentsOf(const std::string &folder, std::string_view pattern, bool withFolders) {
        std::vector<std::string> names = withFolders ? mFiles.FolderNames(folder) : std::vector<std::string>();
        for (std::string &name : mFiles.FileNames(folder)) {
            if (IsNamedLikeArchive(name) && Game::ExtensionOf(name) != "bsp") {
                names.push_back(std::move(name));
            }
        }
        const auto isLeftOut = [&](const std::string &name) { return name.front() == '.' || !Game::MatchesPattern(name, pattern); };
        names.erase(std::remove_if(names.begin(), names.end(), isLeftOut), names.end());
        std::stable_sort(names.begin(), names.end(), [](const auto &a, const auto &b) { return Game::ToLower(a) < Game::ToLower(b); });
        for (const std::string &name : names) {
            Add(Game::JoinPath(folder, name));
        }
    }

    /// False if the folder has no gameinfo.txt. The game reads none out of an archive.
    bool AddGameIn(const std::string &folder) {
        if (IsInArchive(folder)) {
            return false;
        }
        // Listing every folder above a model would cost far more.
        for (const char *name : { kGameInfoName, "GameInfo.txt", "Gameinfo.txt", "gameInfo.txt", "GAMEINFO.TXT" }) {
            if (const std::string path = Game::JoinPath(folder, name); mFiles.IsFile(path)) {
                const std::string game = mFiles.Ancestors(folder, 0).front();
                if (mGames.insert(game).second) {
                    mModel.report.Try(kGameInfoUnreadable, path, "it is not used", [&] { AddGame(game, path); });
                }
                return true;
            }
        }
        return false;
    }

    void AddGame(const std::string &game, const std::string &path) {
        const std::string text = mFiles.ReadText(path), app = ValueOf(text, "FileSystem", "steamappid");
        bool hasPlaces = false;
        for (const auto &[key, place] : ValuesInBlocks(text, "SearchPaths")) {
            if (const std::vector<std::string> ids = Game::Split(key, '+'); std::find(ids.begin(), ids.end(), "game") != ids.end()) {
                AddPlace(game, app, WithForwardSlashes(place));
                hasPlaces = true;
            }
        }
        if (!hasPlaces) {
            Game::Fail(path, "it has no block SearchPaths with a line for \"game\"");
        }
    }

    static std::string ValueOf(std::string_view text, std::string_view block, std::string_view wanted) {
        for (const auto &[key, value] : ValuesInBlocks(text, block)) {
            if (key == wanted) {
                return value;
            }
        }
        return "";
    }

    /// A place may start with a mark in bars, which says what it counts from.
    void AddPlace(const std::string &game, const std::string &app, std::string place) {
        CountPlace();
        const size_t markEnd = Game::StartsWithIgnoreCase(place, "|") ? place.find('|', 1) + 1 : 0;
        const std::string mark = Game::ToLower(place.substr(0, markEnd));
        place.erase(0, markEnd);
        constexpr std::string_view kAppMark = "|appid_";
        if (mark == "|gameinfo_path|") {
            AddBelow(game, place);
        } else if (Game::StartsWithIgnoreCase(mark, kAppMark)) {
            AddBelow(FolderOfApp(game, mark.substr(kAppMark.size(), mark.size() - kAppMark.size() - 1)), place);
        } else if (mark.empty() && (IsNetworkPath(place) || Game::PathOnDisk(place).is_absolute())) {
            if (!IsNetworkPath(place)) {
                AddBelow(std::string(Game::FolderOf(place)), std::string(Game::NameOf(place)));
            }
        } else if (!AddBelow(game, "../" + place)) {
            // The program of an installed game is right above. A mod runs on that of another game.
            AddBelow(FolderOfApp(game, app), place);
        }
    }

    /// False if there is no such place. Letter case does not matter, as on Windows.
    bool AddBelow(std::optional<std::string> folder, const std::string &place) {
        const std::vector<std::string> steps = Game::Split(place, '/');
        for (size_t i = 0; folder && i < steps.size(); ++i) {
            CountPlace();
            if (IsInArchive(*folder)) {
                return false;
            }
            if (i + 1 == steps.size() && steps[i].find_first_of("*?") != std::string::npos) {
                AddContentsOf(*folder, steps[i], true);
                return true;
            }
            folder = Step(*folder, steps[i]);
        }
        if (!folder) {
            return false;
        }
        // Portal 2 and its successors list only folders, and mount this archive of each unasked.
        if (const std::string archive = Game::JoinPath(*folder, "pak01_dir.vpk"); !IsInArchive(*folder) && mFiles.IsFile(archive)) {
            Add(archive);
        }
        Add(*folder);
        return true;
    }

    std::optional<std::string> Step(const std::string &folder, const std::string &name) {
        if (name == "." || name == "..") {
            return mFiles.Ancestors(folder, name.size() - 1).back();
        }
        const std::vector<std::string> folders = mFiles.FolderNames(folder);
        auto match = std::find(folders.begin(), folders.end(), name);
        const auto isAlike = [&](const std::string &other) { return Game::EqualsIgnoreCase(other, name); };
        if (match = match != folders.end() ? match : std::find_if(folders.begin(), folders.end(), isAlike); match != folders.end()) {
            return Game::JoinPath(folder, *match);
        }
        if (IsNamedLikeArchive(name)) {
            const std::optional<std::string> file = mFiles.Find(folder, name);
            return file ? file : mFiles.Find(folder, VpkDirectoryFor(name));
        }
        // An engine's own files cannot be listed.
        return mArchives.IsOverDisk() ? std::nullopt : std::optional(Game::JoinPath(folder, name));
    }

    /// Where the Steam that holds `game` has installed an app, by its lists of libraries and of each app.
    std::optional<std::string> FolderOfApp(const std::string &game, const std::string &app) {
        const auto [known, isNew] = mApps.try_emplace({ game, app });
        const bool isSought = isNew && Game::ParseInteger(app);
        for (const std::string &library : isSought ? SteamLibraries(game) : std::vector<std::string>()) {
            CountPlace();
            if (const std::string manifest = Game::Concat(library, "appmanifest_", app, ".acf"); mFiles.IsFile(manifest)) {
                known->second = Game::Concat(library, "common/", ValueOf(mFiles.ReadText(manifest), "AppState", "installdir"));
                break;
            }
        }
        return known->second;
    }

    std::vector<std::string> SteamLibraries(const std::string &game) {
        const std::vector<std::string> above = mFiles.Ancestors(game, kMostAncestors);
        const auto isLibrary = [](const std::string &path) { return Game::EndsWithIgnoreCase(WithForwardSlashes(path), "/steamapps/"); };
        const auto own = std::find_if(above.begin(), above.end(), isLibrary);
        if (own == above.end()) {
            return {};
        }
        std::vector<std::string> libraries{ *own };
        const std::string list = *own + "libraryfolders.vdf", text = mFiles.IsFile(list) ? mFiles.ReadText(list) : "";
        for (const auto &[key, value] : ValuesInBlocks(text, "*")) {
            if (const std::string path = WithForwardSlashes(value); key == "path" && !IsNetworkPath(path)) {
                libraries.push_back(Game::JoinPath(path, "steamapps/"));
            }
        }
        return libraries;
    }

    Game::ImportContext &mModel;
    Game::FileFinder &mFiles;
    const ArchiveLayer &mArchives;
    std::vector<std::string> mRoots;
    std::set<std::string> mKnown, mGames;
    /// By the game's folder and the app's number.
    std::map<std::pair<std::string, std::string>, std::optional<std::string>> mApps;
    uint64_t mPlaces = 0;
};

} // namespace

std::vector<std::string> FurtherRoots(Game::ImportContext &model) {
    return RootCollector(model).Collect();
}

} // namespace Assimp::Source

#endif
