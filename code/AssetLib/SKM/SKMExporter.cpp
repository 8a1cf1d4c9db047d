#if !defined(ASSIMP_BUILD_NO_SKM_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SKM_EXPORTER)

#include "AssetLib/SKM/SKMExporter.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/PrepareModel.h"
#include "AssetLib/SKM/Export/SkmMeshExport.h"
#include "AssetLib/SKM/Export/SkmPoseExport.h"
#include "AssetLib/SKM/Import/SkmCompanions.h"
#include "AssetLib/SKM/SKMImporter.h"

namespace Assimp {

namespace SKM {
namespace {

constexpr Game::WarningKind kConfigKept{ "skm-config-kept", Game::Severity::Loss };
constexpr Game::WarningKind kPosesOverridden{ "skm-poses-overridden", Game::Severity::Note, "delete it to use the new poses" };
constexpr Game::WarningKind kTakenForLod{ "skm-taken-for-lod", Game::Severity::Note };
constexpr Game::WarningKind kPosesAlone{ "skm-poses-alone", Game::Severity::Note };

Game::FormatRules Rules() {
    Game::FormatRules rules{ "SKM", SKM::kFamily };
    rules.hasClips = true;
    rules.needsWholeRates = true;
    rules.needsWeights = true;
    return rules;
}

void AddAnimationConfig(Game::ExportContext &context, Game::FileFinder &files, const AnimationConfig &config) {
    const std::string_view folder = Game::FolderOf(context.path);
    const bool isNeeded = !config.clips.empty() || !config.tags.empty();
    const std::optional<std::string> old = files.Find(folder, kAnimationConfigName);
    if (isNeeded && !old) {
        const std::string text = WriteAnimationConfig(config);
        context.output.Add(Game::JoinPath(folder, kAnimationConfigName), { text.begin(), text.end() });
    } else if (isNeeded) {
        std::vector<std::string> rows = Game::Split(WriteAnimationConfig({ config.clips, {} }), '\n');
        rows.erase(rows.begin());
        context.report.Warn(kConfigKept, *old, "", "this file speaks for its whole folder, so it is kept; the model's own rows would be: ", Game::Join(rows, "; "));
    }
}

void WarnOfNeighbours(Game::ExportContext &context, Game::FileFinder &files) {
    const std::string_view folder = Game::FolderOf(context.path), stem = Game::StemOf(context.path);
    if (const std::optional<std::string> config = files.Find(folder, Game::Concat(stem, ".cfg"))) {
        context.report.Warn(kPosesOverridden, *config, "", "this file makes the game use the poses that it imports, not the new ", stem, ".skp");
    }
    if (const std::optional<std::string_view> base = BaseOfLod(stem); base && files.Find(folder, Game::Concat(*base, ".skm"))) {
        context.Warn(kTakenForLod, "", "the game takes this for a level of detail of ", *base, ".skm, and uses that model's poses");
    }
}

void WriteModel(Game::ExportContext &context) {
    Game::Model model = Game::PrepareModel(context, Rules(), SKMImporter()).model;
    const SkpBoneTable table(context, model);
    FrameStrip strip = MakeFrameStrip(context, model, table);
    const bool namesPoses = Game::ExtensionOf(context.path) == "skp";
    const std::string_view stem = Game::WithoutExtension(context.path);
    if (model.parts.empty()) {
        context.Warn(kPosesAlone, "", "the scene has no mesh, so only the pose file is written");
    } else {
        Game::Bytes meshFile = MakeMeshFile(context, model, table);
        Game::RequireAtMost(context, meshFile.size(), kLargestFile, "bytes in its mesh file", "SKM");
        context.output.Add(namesPoses ? Game::Concat(stem, ".skm") : context.path, std::move(meshFile));
    }
    context.output.Add(namesPoses ? context.path : Game::Concat(stem, ".skp"), std::move(strip.poseFile));

    Game::FileFinder files(context.io, context.budget, context.path);
    AddAnimationConfig(context, files, { std::move(strip.clips), table.tags });
    WarnOfNeighbours(context, files);
    if (context.scene.mNumTextures > 0) {
        context.Warn(Game::kTextureDropped, "", "SKM names its images but holds none: ", context.scene.mNumTextures, " embedded ones are left out");
    }
}

} // namespace
} // namespace SKM

void ExportSceneSKM(const char *file, IOSystem *io, const aiScene *scene, const ExportProperties *properties) {
    Game::RunExport(file, io, scene, properties, SKM::WriteModel);
}

} // namespace Assimp

#endif
