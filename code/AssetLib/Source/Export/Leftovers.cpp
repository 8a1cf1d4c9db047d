#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/Leftovers.h"

#include "AssetLib/GameCommon/Paths.h"
#include "AssetLib/Source/ModelFiles.h"

namespace Assimp::Source {

namespace {

std::optional<std::string> FindByStem(Game::FileFinder &files, std::string_view stem, const char *ending) {
    return files.Find(Game::FolderOf(stem), Game::Concat(Game::NameOf(stem), ending));
}

std::optional<std::string> FindOfTemplate(const Game::ExportContext &context, Game::FileFinder &files, const char *ending) {
    const std::string path = context.properties.GetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, "");
    return path.empty() ? std::nullopt : FindByStem(files, ModelStem(path, KindOf({}, path)), ending);
}

} // namespace

std::optional<Game::Bytes> ReadCollisionModel(const Game::ExportContext &context, Game::FileFinder &files, std::string_view stem) {
    std::optional<std::string> path = FindByStem(files, stem, ".phy");
    path = path ? path : FindOfTemplate(context, files, ".phy");
    if (!path) {
        return std::nullopt;
    }
    // The header starts with its own size, and ends with the checksum.
    constexpr uint32_t kHeaderSize = kCollisionChecksumAt + sizeof(uint32_t);
    Game::Bytes bytes = files.ReadCopy(*path);
    if (bytes.size() < kHeaderSize || Game::Load<uint32_t>(bytes.data()) != kHeaderSize) {
        Game::Warn(*path, "this is no collision model of a known kind, so the new model gets none");
        return std::nullopt;
    }
    Game::Warn(*path, "the new model keeps this collision model, which does not follow changes to the shape or the bones");
    return bytes;
}

void WarnOfLostTables(const Game::ExportContext &context, Game::FileFinder &files) {
    constexpr size_t kHeaderSize = 408;
    constexpr std::pair<size_t, const char *> kCounts[] = { { 248, "transition nodes" }, { 384, "sliders for flex controllers" } };
    const std::optional<std::string> path = FindOfTemplate(context, files, ".mdl");
    const Game::Bytes header = path ? Game::ReadStart(context.io, *path, kHeaderSize) : Game::Bytes();
    for (const auto &[at, what] : kCounts) {
        if (const int32_t count = header.size() == kHeaderSize ? Game::Load<int32_t>(&header[at]) : 0; count > 0) {
            Game::Warn(context.path, "the template's ", count, " ", what, " are left out");
        }
    }
}

} // namespace Assimp::Source

#endif
