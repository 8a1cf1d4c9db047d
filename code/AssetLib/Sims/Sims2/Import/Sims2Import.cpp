#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Sims2Import.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Sims/Sims2/Format/Txmt.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"
#include "AssetLib/Sims/Sims2/Import/Scenegraph.h"
#include "AssetLib/Sims/Sims2/Import/Sims2ClipImport.h"

#include <assimp/GameFormats/Sims2.h>

namespace Assimp::Sims2 {

namespace {

constexpr Game::WarningKind kLargestMipMissing{ "largest-mip-missing", Game::Severity::Loss, Game::kSearchRemedy };
constexpr Game::WarningKind kClipsNotSearched{ "sims2-clips-not-loaded", Game::Severity::Note,
    AI_CONFIG_IMPORT_GAME_CLIPS " names those to load" };
constexpr Game::WarningKind kCompanionUnreadable{ "gmdc-companion-unreadable", Game::Severity::Loss };

/// The largest mip that is at hand, and if asked the smaller ones.
std::optional<Game::Pixels> LoadPixels(Sims::ResourcePool &pool, const Sims::Entry &entry, bool wantsMips) {
    const Game::File file = pool.Read(entry);
    const Texture texture = ReadTexture(file.Reader());
    Game::CheckImageSides(file.path, texture.width, texture.height, pool.Context().budget);
    Game::Pixels pixels{ texture.format, 0, 0, {}, 0 };
    const size_t levels = std::min<size_t>(texture.mips.size(), Game::FullMipCount(texture.width, texture.height));
    for (size_t level = 0; level < levels && (wantsMips || pixels.mipCount == 0); ++level) {
        const Mip &mip = texture.mips[level];
        const Sims::Entry *lifoEntry = mip.lifoName.empty() ? nullptr : FindByName(pool, kLifo, mip.lifoName);
        Game::File lifo;
        Game::ByteView bytes = mip.pixels;
        if (lifoEntry != nullptr) {
            pool.Context().report.Try(Game::kTextureUnreadable, mip.lifoName, "a smaller mip is used",
                    [&] { bytes = ReadLevelInfo((lifo = pool.Read(*lifoEntry)).Reader()); });
        }
        const uint64_t size = Game::ImageSize(texture.format, texture.width, texture.height, level);
        if (bytes.size < size) {
            wantsMips = wantsMips && pixels.mipCount == 0;
            continue;
        }
        if (pixels.mipCount++ == 0) {
            pixels.width = Game::MipSide(texture.width, level);
            pixels.height = Game::MipSide(texture.height, level);
        }
        pixels.bytes.insert(pixels.bytes.end(), bytes.data, bytes.data + size);
    }
    if (pixels.mipCount == 0) {
        return std::nullopt;
    }
    if (pixels.width != texture.width || pixels.height != texture.height) {
        pool.Context().report.Warn(kLargestMipMissing, file.path, entry.key.Text(),
                "the largest mips are missing or cut off, so the image is only ", pixels.width, " x ", pixels.height);
    }
    return pixels;
}

class DefinitionMapper {
public:
    DefinitionMapper(aiMaterial &material, const MaterialDefinition &definition, Sims::ResourcePool &pool, Game::TextureTable &textures) :
            mMaterial(material), mDefinition(definition), mPool(pool), mTextures(textures) {}

    void Fill() {
        SetColor("stdMatDiffCoef", AI_MATKEY_COLOR_DIFFUSE);
        SetColor("stdMatSpecCoef", AI_MATKEY_COLOR_SPECULAR);
        SetColor("stdMatEmissiveCoef", AI_MATKEY_COLOR_EMISSIVE);
        const ai_real shininess = NumberOr("stdMatSpecPower", 0);
        mMaterial.AddProperty(&shininess, 1, AI_MATKEY_SHININESS);
        const bool isTextured = AddTexture("stdMatBaseTexture", aiTextureType_DIFFUSE);
        AddTexture("stdMatNormalMapTexture", aiTextureType_HEIGHT);

        Game::Surface surface;
        surface.alpha = AlphaMode();
        surface.cutoff = static_cast<float>(std::clamp<ai_real>(NumberOr("stdMatAlphaRefValue", 127) / 255, 0, 1));
        surface.isTwoSided = Is("stdMatCullMode", "none");
        Game::SetSurface(mMaterial, surface);
        if (surface.alpha == Game::AlphaMode::Blended || surface.alpha == Game::AlphaMode::Additive) {
            const ai_real product = NumberOr("stdMatAlphaMultiplier", 1) * (isTextured ? 1 : NumberOr("stdMatUntexturedDiffAlpha", 1));
            const ai_real opacity = IsInvisible() ? 0 : std::clamp<ai_real>(product, 0, 1);
            mMaterial.AddProperty(&opacity, 1, AI_MATKEY_OPACITY);
        }
    }

private:
    std::string_view Text(std::string_view key) const {
        const auto found = mDefinition.values.find(Game::ToLower(key));
        return found == mDefinition.values.end() ? "" : found->second;
    }

    static ai_real ToNumber(std::string_view text, ai_real fallback) {
        constexpr double kLargest = 1e6;
        const std::optional<double> number = Game::ParseReal(text);
        return number && std::abs(*number) <= kLargest ? static_cast<ai_real>(*number) : fallback;
    }

    ai_real NumberOr(std::string_view key, ai_real fallback) const { return ToNumber(Text(key), fallback); }
    bool Is(std::string_view key, std::string_view value) const { return Game::EqualsIgnoreCase(Text(key), value); }
    bool IsOn(std::string_view key) const { return Is(key, "true") || NumberOr(key, 0) != 0; }
    bool IsInvisible() const { return Game::EqualsIgnoreCase(mDefinition.shader, "Null"); }

    Game::AlphaMode AlphaMode() const {
        if (IsInvisible() || Is("stdMatAlphaBlendMode", "blend")) {
            return Game::AlphaMode::Blended;
        }
        if (Is("stdMatAlphaBlendMode", "additive")) {
            return Game::AlphaMode::Additive;
        }
        return IsOn("stdMatAlphaTestEnabled") ? Game::AlphaMode::CutOut : Game::AlphaMode::Opaque;
    }

    void SetColor(std::string_view key, const char *property, unsigned type, unsigned index) {
        if (const std::vector<std::string> numbers = Game::Split(Text(key), ','); numbers.size() >= 3) {
            const aiColor3D color(ToNumber(numbers[0], 0), ToNumber(numbers[1], 0), ToNumber(numbers[2], 0));
            mMaterial.AddProperty(&color, 1, property, type, index);
        }
    }

    /// Returns whether the material names one.
    bool AddTexture(std::string_view prefix, aiTextureType slot) {
        const std::string_view name = Text(Game::Concat(prefix, "Name"));
        if (name.empty() || !IsOn(Game::Concat(prefix, "Enabled"))) {
            return false;
        }
        const Sims::Entry *entry = mTextures.WantsImages() ? FindByName(mPool, kTxtr, name, "_txtr") : nullptr;
        const Game::TextureUse use{ slot, std::string(WithoutGroupPrefix(name)), entry != nullptr ? entry->key.Text() : "" };
        mTextures.AddPixels(mMaterial, use, [&] {
            return entry != nullptr ? LoadPixels(mPool, *entry, mTextures.WantsMips()) : std::nullopt;
        });
        Game::SetClamping(mMaterial, slot, Is(Game::Concat(prefix, "AddressingU"), "clamp"),
                Is(Game::Concat(prefix, "AddressingV"), "clamp"));
        return true;
    }

    aiMaterial &mMaterial;
    const MaterialDefinition &mDefinition;
    Sims::ResourcePool &mPool;
    Game::TextureTable &mTextures;
};

/// What is missing or unreadable gets a warning.
void FillMaterial(aiMaterial &material, std::string_view name, Sims::ResourcePool &pool, Game::TextureTable &textures) {
    const Sims::Entry *entry = FindByName(pool, kTxmt, name, "_txmt");
    if (entry == nullptr) {
        pool.Context().Warn(Game::kMaterialMissing, name, "the material \"", name,
                "\" is not found");
        return;
    }
    pool.Context().report.Try(Game::kMaterialUnreadable, name, "the material has only its name", [&] {
        const Game::File file = pool.Read(*entry);
        DefinitionMapper(material, ReadMaterialDefinition(file.Reader()), pool, textures).Fill();
    });
}

/// The game's own folders hold many thousands, nearly all of which fit any Sim.
constexpr size_t kMostUnnamedSearchedClips = 256;

/// The package's own, then those of the search paths that the clips property may mean.
std::vector<NamedEntry> CandidateClips(Game::ImportContext &context, Sims::ResourcePool &pool) {
    if (context.WantsNoClip()) {
        return {};
    }
    std::vector<const Sims::Entry *> entries = pool.OfType(kAnim.id);
    const std::vector<const Sims::Entry *> searched = pool.OfTypeOnlyInSearchPaths(kAnim.id);
    if (context.WantsEveryClip() && searched.size() > kMostUnnamedSearchedClips) {
        context.Warn(kClipsNotSearched, "", "the search paths hold ", searched.size(),
                " clips, too many to load them all");
    } else {
        entries.insert(entries.end(), searched.begin(), searched.end());
    }
    return NameEntries(pool, kAnim, entries);
}

void AddClips(Game::SceneBuilder &builder, Sims::ResourcePool &pool, const std::vector<AddedModel> &models) {
    ClipImporter importer(builder, models);
    Game::ClipNames names;
    for (const auto &[entry, resourceName] : CandidateClips(builder.Context(), pool)) {
        const std::string name = names.Take(WithoutGroupPrefix(resourceName));
        if (builder.Context().WantsClip(name)) {
            importer.Add(
                    name, [&, chosen = entry] { return pool.Read(*chosen); }, entry->source == 0);
        }
    }
}

Game::Choice ChoiceOfModel(const char *kind, std::string_view resourceName, std::string detail) {
    const std::string name = Game::ToUtf8(WithoutGroupPrefix(resourceName));
    return { kind, name, AI_CONFIG_IMPORT_GAME_MODEL, name, std::move(detail) };
}

/// Gives `use` the file with the model's stem and one of the extensions, if there is one.
void UseCompanion(Game::ImportContext &context, const char *shortExtension, const char *longExtension,
        const std::function<void(Game::File)> &use) {
    // Of two companions, the one in the style of the model's own extension was written with it.
    const bool isShort = Game::ExtensionOf(context.path) == "5gd";
    for (const char *extension : { isShort ? shortExtension : longExtension, isShort ? longExtension : shortExtension }) {
        if (const auto path = context.files.FindWithEnding(Game::WithoutExtension(context.path), extension)) {
            context.report.Try(kCompanionUnreadable, Game::NameOf(*path), "the model is loaded without this file",
                    [&] { use(context.files.Read(*path)); });
            return;
        }
    }
}

void AddLooseClip(Game::SceneBuilder &builder, const std::vector<AddedModel> &models) {
    std::optional<Game::File> clip;
    std::string name;
    UseCompanion(builder.Context(), ".5an", ".anim", [&](Game::File file) {
        name = Game::ClipNames().Take(WithoutGroupPrefix(ReadResourceName(file.Reader(), kAnim)));
        clip = std::move(file);
    });
    if (clip && builder.Context().WantsClip(name)) {
        ClipImporter(builder, models).Add(
                name, [&] { return std::move(*clip); }, true);
    }
}

} // namespace

Assembly LoadLooseAssembly(Game::ImportContext &context) {
    Assembly assembly;
    assembly.placements.push_back(PlaceWhole(std::make_shared<LoadedGeometry>(context.files.Read(context.path), context.budget),
            context.report));
    if (assembly.placements.front().groups.empty()) {
        Game::Fail<UnsupportedFileError>(context.path, "the GMDC has no triangles");
    }
    UseCompanion(context, ".5cr", ".cres", [&](Game::File file) {
        assembly.nodes = LoadNodeTree(file, context.budget).nodes;
        assembly.treeFile = std::make_shared<Game::File>(std::move(file));
    });
    return assembly;
}

void ReadLooseMesh(Game::ImportContext &context, aiScene &scene) {
    const Assembly assembly = LoadLooseAssembly(context);
    Game::SceneBuilder builder(context, kFamily, Game::StemOf(context.path));
    std::vector<AddedModel> models;
    models.push_back(ModelImporter(builder).Add(assembly));
    AddLooseClip(builder, models);
    builder.Finish(scene);
}

std::vector<Game::Choice> ListLooseChoices(Game::ImportContext &context) {
    std::vector<Game::Choice> choices;
    Game::ClipNames names;
    UseCompanion(context, ".5an", ".anim", [&](const Game::File &file) { choices.push_back(ChoiceOfClip(file, names)); });
    return choices;
}

std::vector<AddedModel> AddPackageModels(Game::SceneBuilder &builder, Sims::ResourcePool &pool, const std::vector<Assembly> &assemblies) {
    Game::TextureTable textures(builder);
    ModelImporter importer(builder, [&](aiMaterial &material, std::string_view name) { FillMaterial(material, name, pool, textures); });
    std::vector<AddedModel> models;
    models.reserve(assemblies.size());
    for (const Assembly &assembly : assemblies) {
        models.push_back(importer.Add(assembly));
    }
    return models;
}

void ReadPackage(Game::ImportContext &context, Sims::ResourcePool &pool, aiScene &scene) {
    const ModelQuery query{ context.ListProperty(AI_CONFIG_IMPORT_GAME_MODEL),
        context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, -1) };
    const std::vector<Assembly> assemblies = ChooseModels(pool, query);
    Game::SceneBuilder builder(context, kFamily, WithoutGroupPrefix(assemblies.front().name));
    const std::vector<AddedModel> models = AddPackageModels(builder, pool, assemblies);
    std::vector<std::string> names;
    names.reserve(assemblies.size());
    for (const Assembly &assembly : assemblies) {
        names.push_back(assembly.name);
    }
    Game::Metadata &metadata = builder.NodeMetadata(Game::SceneBuilder::kModelNode);
    metadata.SetText(AI_METADATA_SIMS2_MODELS, Game::Join(names, ";"));
    if (query.level >= 0) {
        metadata.SetInteger(AI_METADATA_SIMS2_LOD, query.level);
    }
    AddClips(builder, pool, models);
    builder.Finish(scene);
}

std::vector<Game::Choice> ListPackageChoices(Sims::ResourcePool &pool) {
    std::vector<Game::Choice> choices;
    std::set<uint32_t> levels;
    Scenegraph graph(pool);
    for (const auto &[entry, name] : NodeTreesInOrder(pool)) {
        if (const std::optional<Outline> outline = graph.OutlineOf(*entry, -1); outline && !outline->references.empty()) {
            choices.push_back(ChoiceOfModel("model", name,
                    Game::Concat(outline->references.size(), " parts on ", outline->tree.nodes.size(), " nodes")));
            const std::optional<uint32_t> level = LevelInName(name);
            levels.merge(level ? std::set{ *level } : std::set(outline->levels));
        }
    }
    for (const auto &[entry, name] : NameEntries(pool, kGmdc, pool.OfType(kGmdc.id))) {
        choices.push_back(ChoiceOfModel("part", name, "one GMDC"));
        levels.insert(LevelInName(name).value_or(0));
    }
    for (const uint32_t level : levels) {
        choices.push_back(Game::LodChoice(level, ""));
    }
    Game::ClipNames clipNames;
    for (const Sims::Entry *entry : pool.OfType(kAnim.id)) {
        pool.Context().report.Try(Game::kClipDropped, entry->key.Text(), "the clip is left out",
                [&] { choices.push_back(ChoiceOfClip(pool.Read(*entry), clipNames)); });
    }
    return choices;
}

} // namespace Assimp::Sims2

#endif
