#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/SourceExporter.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Export/BodyExport.h"
#include "AssetLib/Source/Export/BoneExport.h"
#include "AssetLib/Source/Export/FlexExport.h"
#include "AssetLib/Source/Export/GeometryExport.h"
#include "AssetLib/Source/Export/SequenceExport.h"
#include "AssetLib/Source/Export/TableExport.h"
#include "AssetLib/Source/Export/TemplateUse.h"
#include "AssetLib/Source/Import/SourceFiles.h"

#include <assimp/GameFormats/Source.h>

namespace Assimp {

namespace Source {
namespace {

constexpr Game::WarningKind kOnlyMdl{ "only-mdl-written", Game::Severity::Note };

constexpr int32_t kHardwareCache = 24, kSoftwareCache = 512;
constexpr uint16_t kDx90Bones = 53, kDx80Bones = 16, kSoftwareBones = 512;
constexpr uint8_t kFlexedInHardware = StripGroup::kFlexed | StripGroup::kHardwareSkinned | StripGroup::kDeltaFlexed;
constexpr VtxVariant kDx90{ ".dx90.vtx", kHardwareCache, kDx90Bones, kFlexedInHardware };
constexpr VtxVariant kDx80{ ".dx80.vtx", kHardwareCache, kDx80Bones, kFlexedInHardware };
constexpr VtxVariant kAnyHardware{ ".vtx", kHardwareCache, kDx90Bones, kFlexedInHardware };
constexpr VtxVariant kSoftware{ ".sw.vtx", kSoftwareCache, kSoftwareBones, StripGroup::kHardwareSkinned };

struct StudioPiece {
    std::string path;
    Game::Bytes bytes;
    size_t checksumAt;
};

RestTurn StoredTurn(const Game::Metadata &metadata) {
    const int32_t turn = metadata.Integer(AI_METADATA_SOURCE_REST_TURN).value_or(0);
    return turn > 0 && turn <= static_cast<int32_t>(RestTurn::FromYUp) ? static_cast<RestTurn>(turn) : RestTurn::None;
}

void FillDraft(Draft &draft, Game::Model &model, SkinSlots &slots) {
    const RestTurn turn = StoredTurn(model.metadata);
    ExtractAttachments(draft, model);
    AddReferenceClip(draft, model, turn);
    for (const Game::Clip &clip : model.clips) {
        // A bone that holds still has one pose, but is measured and encoded for every frame.
        draft.context.budget.Spend(draft.context.path, clip.frames, model.joints.size() * sizeof(Game::Float3), "frames");
    }
    const StudioBounds bounds = MeasureBounds(model);
    UndoRestTurn(model, turn);
    const std::vector<size_t> lods = AddLods(draft, model);
    draft.mdl.flags |= (IsStaticProp(model) ? ModelFlag::kStaticProp : 0) | (draft.switchPoints.back() < 0 ? ModelFlag::kShadowLod : 0);
    AddBones(draft, model);
    AddGameTables(draft, bounds);
    AddBodyGroups(draft, model, lods, slots);
    AddFlexes(draft);
    EncodeClips(draft, model);
    AddSequences(draft, model, bounds);
}

/// The game only compares checksums, so any will do that changes with the content and with nothing else.
uint32_t ChecksumOf(const std::vector<StudioPiece> &outputs) {
    constexpr uint64_t kOddMultiplier = 0x9E3779B97F4A7C15;
    constexpr size_t kTrio = 3;
    uint64_t hash = 0;
    for (size_t i = 0; i < std::min(outputs.size(), kTrio); ++i) {
        const Game::Packed<uint64_t> words(outputs[i].bytes);
        for (size_t word = 0; word < words.size(); ++word) {
            hash = ((hash << 23 | hash >> 41) ^ words[word]) * kOddMultiplier;
        }
    }
    return static_cast<uint32_t>(hash >> 32);
}

void AddModelFiles(Draft &draft, FileKind named, std::string_view stem) {
    Game::ExportContext &context = draft.context;
    Game::FileFinder files(context.io, context.budget, context.path);
    const auto isNamed = [&](std::string_view ending) { return Game::EqualsIgnoreCase(context.path.substr(stem.size()), ending); };
    const auto pathOf = [&](std::string_view ending) {
        return isNamed(ending) ? context.path : files.FindWithEnding(stem, ending).value_or(Game::Concat(stem, ending));
    };
    std::vector<StudioPiece> outputs;
    outputs.push_back({ named == FileKind::Mdl ? context.path : pathOf(".mdl"), WriteMdl(draft.mdl, draft.tables, draft.animationData, context.path), MdlFile::kChecksumAt });
    if (!draft.meshes.empty()) {
        outputs.push_back({ pathOf(".vvd"), MakeVvd(draft), VvdHeader::kChecksumAt });
        const bool wantsAll = context.properties.GetPropertyBool(AI_CONFIG_EXPORT_SOURCE_ALL_VTX, false);
        // An old file of another variant would no longer match.
        for (const auto &[variant, isWanted] : { std::pair(kDx90, true), { kDx80, wantsAll }, { kSoftware, wantsAll },
                     { kAnyHardware, false } }) {
            if (isWanted || isNamed(variant.ending) || files.FindWithEnding(stem, variant.ending)) {
                outputs.push_back({ pathOf(variant.ending), MakeVtx(draft, variant), VtxFile::kChecksumAt });
            }
        }
    } else if (named != FileKind::Mdl) {
        context.Warn(kOnlyMdl, "", "the scene has no mesh, so only the .mdl file is written");
    }
    const uint32_t checksum = ChecksumOf(outputs);
    if (std::optional<Game::Bytes> collisions = ReadCollisionModel(context, files, stem)) {
        outputs.push_back({ pathOf(".phy"), std::move(*collisions), kCollisionChecksumAt });
    }
    WarnOfLostTables(context, files);
    for (StudioPiece &output : outputs) {
        Game::Store(output.bytes.data() + output.checksumAt, checksum);
        context.output.Add(std::move(output.path), std::move(output.bytes));
    }
}

void WriteModel(Game::ExportContext &context) {
    Game::PreparedModel prepared = PrepareSourceModel(context);
    Game::Model &model = prepared.model;
    const FileKind named = KindOf({}, context.path);
    const std::string_view stem = ModelStem(context.path, named);
    Draft draft(context, ReadStoredData(context, model.metadata, prepared.original.has_value()));
    DropLentClips(prepared, draft.stored);
    AddDescription(draft, model.metadata, stem);
    SkinSlots slots(draft);
    FillDraft(draft, model, slots);
    const std::vector<MaterialToWrite> materials = slots.Materials();
    AddModelFiles(draft, named, stem);
    WriteMaterials(context, NamesIn(draft.mdl.materialFolders), materials);
}

} // namespace
} // namespace Source

void ExportSceneSource(const char *file, IOSystem *io, const aiScene *scene, const ExportProperties *properties) {
    Game::RunExport(file, io, scene, properties, Source::WriteModel);
}

} // namespace Assimp

#endif
