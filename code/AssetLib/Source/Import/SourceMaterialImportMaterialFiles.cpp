#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceMaterialImportMaterialFiles.h"

#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Core/FilesPaths.h"

namespace Assimp::Source {

std::vector<std::string> VmtPaths(const std::vector<std::string> &folders, std::string_view name) {
    // The game drops what looks like an extension, but tools leave names such as "metal.001" whole.
    std::vector<std::string_view> spellings{ name };
    if (Game::WithoutExtension(name) != name) {
        spellings.push_back(Game::WithoutExtension(name));
    }
    std::vector<std::string> paths;
    for (const std::string_view spelling : spellings) {
        for (size_t i = 0; i <= folders.size(); ++i) {
            if (const auto path =
                            Game::ConfinePath(Game::Concat("materials/", i < folders.size() ? folders[i] : "", "/", spelling, ".vmt"))) {
                paths.push_back(*path);
            }
        }
    }
    return paths;
}

std::string VtfPath(std::string_view name) {
    const std::optional<std::string> path = Game::ConfinePath(Game::Concat(Game::FolderOf(name), Game::ImageStem(name), ".vtf"));
    return path ? "materials/" + *path : "";
}

Vmt LoadVmt(Game::FileFinder &files, const FindGameFile &find, std::string path) {
    // The game's own limit, which also ends a loop.
    constexpr unsigned kDeepestPatch = 10;
    Vmt vmt = ParseVmt(files.ReadText(path), path);
    Game::TryOrWarn("only the patch's own settings are used", [&] {
        for (unsigned depth = 1; vmt.IsPatch(); ++depth) {
            const std::string include(vmt.Text("include"));
            const std::optional<std::string> found = find(include);
            if (!found || depth > kDeepestPatch) {
                Game::Fail(path, "the patched material \"", include, found ? "\" is in a loop, or nested too deeply" : "\" was not found");
            }
            path = *found;
            Vmt patched = ParseVmt(files.ReadText(path), path);
            vmt.shader = patched.shader;
            vmt.values.erase("include");
            vmt.values.merge(patched.values);
        }
    });
    return vmt;
}

} // namespace Assimp::Source

#endif
