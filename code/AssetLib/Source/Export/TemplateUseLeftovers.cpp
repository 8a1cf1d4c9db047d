#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/TemplateUseLeftovers.h"

#include "AssetLib/Source/Import/SourceFiles.h"

namespace Assimp::Source {

namespace {

std::optional<std::string> FindOfTemplate(const Game::ExportContext &context, Game::FileFinder &files, const char *ending) {
    const std::string path = context.TemplatePath();
    return path.empty() ? std::nullopt : files.FindWithEnding(ModelStem(path, KindOf({}, path)), ending);
}

} // namespace

std::optional<Game::Bytes> ReadCollisionModel(const Game::ExportContext &context, Game::FileFinder &files, std::string_view stem) {
    std::optional<std::string> path = files.FindWithEnding(stem, ".phy");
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

void WarnOfLostTables(Game::ExportContext &context, Game::FileFinder &files) {
    UnkeptTables tables;
    if (const std::optional<std::string> path = FindOfTemplate(context, files, ".mdl")) {
        Game::TryOrWarn("what else it holds is left out", [&] {
            const Game::File file = files.Read(*path);
            const Game::ByteReader reader = file.Reader();
            RecordReader header(reader, context.budget, MdlFile::kSize);
            tables.Fields(header);
        });
    }
    const auto warn = [&](int64_t count, const char *what) {
        if (count > 0) {
            Game::Warn(context.path, "the template's ", count, " ", what, " are left out");
        }
    };
    const auto hasModifiers = [](const UnkeptTables::OfSequence &sequence) { return sequence.activityModifiers > 0; };
    warn(tables.transitionNodes, "transition nodes");
    warn(tables.flexSliders, "sliders for flex controllers");
    warn(std::count_if(tables.sequences.begin(), tables.sequences.end(), hasModifiers), "lists of activity modifiers");
}

} // namespace Assimp::Source

#endif
