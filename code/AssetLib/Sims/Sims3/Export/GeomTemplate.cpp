#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/GeomTemplate.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Sims/Common/SkinColor.h"
#include "AssetLib/Sims/Sims3/Format/RigFile.h"
#include "AssetLib/Sims/Sims3/Format/Sims3Family.h"
#include "AssetLib/Sims/Sims3/Import/GeomMesh.h"
#include "AssetLib/Sims/Sims3/Import/NormalAtlas.h"

#include <assimp/GameFormats/Sims3.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

namespace Assimp::Sims3 {

namespace {

constexpr const char *kOtherToolRemedy = "put it into the package with a package editor";
constexpr Game::WarningKind kBoneForeign{ "bone-foreign", Game::Severity::Loss, "skin the mesh to the game's rig" };
constexpr Game::WarningKind kRigEditDropped{ "rig-edit-dropped", Game::Severity::Loss,
    "leave the bones where they are, or name the scene's rig in " AI_CONFIG_IMPORT_SIMS3_RIG };
constexpr Game::WarningKind kRigUncompared{ "rig-uncompared", Game::Severity::Note, "name the rig in " AI_CONFIG_IMPORT_SIMS3_RIG };
constexpr Game::WarningKind kGeomImageUnwritten{ "geom-image-unwritten", Game::Severity::Loss, kOtherToolRemedy };
constexpr Game::WarningKind kGeomImageUncompared{ "geom-image-uncompared", Game::Severity::Note };
constexpr Game::WarningKind kGeomColorUnwritten{ "geom-color-unwritten", Game::Severity::Loss };

void WarnOfForeignBones(Game::ExportContext &context, const Game::Model &model) {
    std::set<std::string_view> foreign;
    for (const Game::Part &part : model.parts) {
        for (const uint16_t index : Game::UsedJoints(part)) {
            if (const Game::Joint &joint = model.joints[index]; joint.original < 0 && !IsGameBone(joint.name)) {
                foreign.insert(joint.name);
            }
        }
    }
    for (const std::string_view name : foreign) {
        context.Warn(kBoneForeign, name, "a GEOM holds no skeleton, and bone \"", name,
                "\" is in none of the game's rigs; the game moves only its own");
    }
}

/// Without a rig, the import puts all bones at the origin, right below kTopBone.
bool HasRig(const Game::Model &model) {
    return std::any_of(model.joints.begin(), model.joints.end(), [&](const Game::Joint &joint) {
        const std::string_view parent = joint.parent < 0 ? kTopBone : std::string_view(model.joints[joint.parent].name);
        return parent != kTopBone && IsGameBone(parent);
    });
}

void WarnOfMovedBones(Game::ExportContext &context, const Game::Model &model, const Game::Model &original) {
    const auto isMoved = [](const Game::Joint &joint) { return joint.original >= 0 && joint.isEdited; };
    if (HasRig(model) != HasRig(original)) {
        if (HasRig(model)) {
            context.Warn(kRigUncompared, "", "a GEOM holds no skeleton, and the template's rig was not found, so moved bones go unnoticed");
        }
        return;
    }
    for (const Game::Joint &joint : model.joints) {
        if (isMoved(joint)) {
            context.Warn(kRigEditDropped, joint.name, "bone \"", joint.name,
                    "\" is not where the template's rig has it, but rigs are not written: the game bends the mesh at its own joints");
        }
    }
}

void WarnOfEditedClips(Game::ExportContext &context, const Game::Model &model, const Game::Model &original) {
    std::set<int> kept;
    for (const Game::Clip &clip : model.clips) {
        kept.insert(clip.original);
        if (clip.isEdited) {
            context.Warn(Game::kClipDropped, clip.name, "clip \"", clip.name, "\" is new or edited, but clips are not written");
        }
    }
    for (size_t i = 0; i < original.clips.size(); ++i) {
        if (const std::string &name = original.clips[i].name; kept.count(static_cast<int>(i)) == 0) {
            context.Warn(Game::kClipDropped, name, "clip \"", name, "\" stays in the package, since clips are not written");
        }
    }
}

/// Empty if the slot has no image.
std::string ImageNameOf(const aiScene &scene, unsigned material, aiTextureType slot) {
    aiString name;
    // From glTF, Assimp 6 puts a specular image second, after its strength.
    const unsigned count = material < scene.mNumMaterials ? scene.mMaterials[material]->GetTextureCount(slot) : 0;
    const bool hasImage = count > 0 && scene.mMaterials[material]->GetTexture(slot, count - 1, &name) == aiReturn_SUCCESS;
    return hasImage ? name.C_Str() : "";
}

constexpr std::array<aiTextureType, 4> kImageSlots{ aiTextureType_DIFFUSE, aiTextureType_NORMALS, aiTextureType_SPECULAR,
    aiTextureType_UNKNOWN };

/// As ResourceKey::Text gives it.
bool IsKeyText(std::string_view name) {
    const std::vector<std::string> numbers = Game::Split(name, '-');
    const auto isNumber = [](const std::string &text) { return Game::ParseHex(text).has_value(); };
    return name.size() == ResourceKey().Text().size() && std::all_of(numbers.begin(), numbers.end(), isNumber);
}

/// Both are RGBA8. Editors drop an alpha that they take for unused, and decoders of DXT round differently.
bool LookAlike(const Game::Pixels &edited, const Game::Pixels &original) {
    constexpr int kRounding = 2;
    const size_t channels = Game::IsOpaque(edited) ? 3 : Game::kRgbaSize;
    if (edited.width != original.width || edited.height != original.height) {
        return false;
    }
    const uint8_t *const a = edited.bytes.data(), *const b = original.bytes.data();
    for (size_t i = 0, size = size_t(edited.width) * edited.height * Game::kRgbaSize; i < size; ++i) {
        if (std::abs(a[i] - b[i]) > kRounding && i % Game::kRgbaSize < channels) {
            return false;
        }
    }
    return true;
}

/// Materials and images always stay the template's. This finds where the scene's are others.
class MaterialComparer {
public:
    MaterialComparer(Game::ExportContext &context, const TemplateReading &reading) :
            mContext(context) {
        Importer properties;
        context.PassLimitsTo(properties);
        reading.SetProperties(context, properties);
        properties.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "");
        properties.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "dds");
        Game::ImportContext import(context.TemplatePath(), context.io, properties);
        reading.importer.Read(import, mTemplate);
    }

    void Compare(const Game::Part &part, const Game::Part &original) {
        for (const aiTextureType slot : kImageSlots) {
            const std::string name = ImageNameOf(mContext.scene, part.material, slot);
            const auto [originalName, showing] = OriginalImage(original.material, slot);
            if (!name.empty() && mCompared.emplace(name, originalName).second) {
                CompareImages(part, showing, name, originalName);
            }
        }
        // Editors replace the colour of a material that has an image.
        if (part.materialName == original.materialName && ImageNameOf(mTemplate, original.material, aiTextureType_DIFFUSE).empty() &&
                (ColorOf(mContext.scene, part) - ColorOf(mTemplate, original)).Length() > ai_real(0.01)) {
            mContext.Warn(kGeomColorUnwritten, part.nodeName, "the material of mesh \"", part.nodeName,
                    "\" has a new colour, but a GEOM keeps the template's material");
        }
    }

private:
    /// What an import that decodes an image makes of it.
    enum class Showing {
        AsStored,
        OverSkin,
        AsNormals,
        AsNormalsInAtlas
    };

    std::pair<std::string, Showing> OriginalImage(unsigned material, aiTextureType slot) const {
        const std::string name = ImageNameOf(mTemplate, material, slot);
        if (slot == aiTextureType_NORMALS) {
            return name.empty() ? std::pair(ImageNameOf(mTemplate, material, aiTextureType_UNKNOWN), Showing::AsNormalsInAtlas) :
                                  std::pair(name, Showing::AsNormals);
        }
        const bool showsSkin = slot == aiTextureType_DIFFUSE && !name.empty() &&
                               Game::SurfaceOf(*mTemplate.mMaterials[material]).alpha == Game::AlphaMode::Opaque;
        return { name, showsSkin ? Showing::OverSkin : Showing::AsStored };
    }

    static aiVector3D ColorOf(const aiScene &scene, const Game::Part &part) {
        aiColor3D color(1, 1, 1);
        if (part.material < scene.mNumMaterials) {
            scene.mMaterials[part.material]->Get(AI_MATKEY_COLOR_DIFFUSE, color);
        }
        return { color.r, color.g, color.b };
    }

    Game::Pixels Decode(Game::Pixels pixels) {
        mPixelsDecoded += uint64_t(pixels.width) * pixels.height;
        // Each image is decoded once for the scene and once for the template.
        mContext.budget.Check(mContext.path, mPixelsDecoded / 2, Game::kDecodedPixels);
        return Game::ToRgba(std::move(pixels));
    }

    Game::Pixels ReadSceneImage(const std::string &name) {
        if (const aiTexture *texture = mContext.scene.GetEmbeddedTexture(name.c_str())) {
            return Game::ReadTexture(*texture, name, mContext.budget);
        }
        Game::FileFinder files(mContext.io, mContext.budget, mContext.path);
        const std::string scenePath = mContext.properties.GetPropertyString(AI_CONFIG_EXPORT_GAME_SCENE_PATH, "");
        for (const std::optional<std::string> &path : { files.FindBeside(scenePath, name),
                     files.Find(Game::FolderOf(name), Game::NameOf(name)), files.FindBeside(scenePath, Game::NameOf(name)) }) {
            if (path) {
                return Game::ReadImageFile(files.Read(*path).Reader(), mContext.budget);
            }
        }
        Game::Fail(mContext.path, "the image ", name, " was not found");
    }

    bool IsSameImage(Showing showing, const std::string &name, const aiTexture &original) {
        const Game::Pixels edited = Decode(ReadSceneImage(name));
        const Game::Pixels stored = Decode(Game::ReadTexture(original, name, mContext.budget));
        if (LookAlike(edited, stored)) {
            return true;
        }
        if (showing == Showing::OverSkin) {
            const std::optional<Sims::SkinColor> skin = Sims::SkinColorIn(edited, stored);
            return skin && LookAlike(edited, Sims::LayOverSkin(stored, *skin, name, mContext.budget));
        }
        const auto isIn = [&](const AtlasCell &cell) {
            Game::Pixels normals = SpreadOverAtlas(stored, cell);
            Game::ToGreenUp(normals, Game::NormalEncoding::AlphaAndGreen);
            return LookAlike(edited, normals);
        };
        if (showing == Showing::AsNormalsInAtlas) {
            return std::any_of(kAtlasCells.begin(), kAtlasCells.end(), isIn);
        }
        return showing == Showing::AsNormals && isIn(kWholeAtlas);
    }

    void CompareImages(const Game::Part &part, Showing showing, const std::string &name, const std::string &originalName) {
        // An import without images leaves their keys in the slots.
        if (IsKeyText(name)) {
            return;
        }
        constexpr const char *kConsequence = "images are not written, and it is not known whether this one was edited";
        const aiTexture *original = originalName.empty() ? nullptr : mTemplate.GetEmbeddedTexture(originalName.c_str());
        bool isEdited = originalName.empty();
        if (original != nullptr) {
            mContext.report.Try(kGeomImageUncompared, part.nodeName, kConsequence,
                    [&] { isEdited = !IsSameImage(showing, name, *original); });
        } else if (!isEdited) {
            mContext.Warn(kGeomImageUncompared, part.nodeName, "the template's image ", originalName, " was not found; ", kConsequence);
        }
        if (isEdited) {
            mContext.Warn(kGeomImageUnwritten, part.nodeName, "mesh \"", part.nodeName,
                    "\" has an image that is new or repainted, but images are not written");
        }
    }

    Game::ExportContext &mContext;
    aiScene mTemplate;
    std::set<std::pair<std::string, std::string>> mCompared;
    uint64_t mPixelsDecoded = 0;
};

void WarnOfMaterials(Game::ExportContext &context, const Game::PreparedModel &prepared, const TemplateReading &reading) {
    std::optional<MaterialComparer> comparer;
    for (const Game::Part &part : prepared.model.parts) {
        const auto hasImage = [&](aiTextureType slot) { return !ImageNameOf(context.scene, part.material, slot).empty(); };
        if (part.original >= 0) {
            (comparer ? *comparer : comparer.emplace(context, reading)).Compare(part, prepared.original->parts[part.original]);
        } else if (std::any_of(kImageSlots.begin(), kImageSlots.end(), hasImage)) {
            // A mesh that has its old GEOM's keys still names the game's images.
            const bool hasKeys = part.metadata.HasText(AI_METADATA_SIMS3_GEOM);
            context.Warn(hasKeys ? kGeomImageUncompared : kGeomImageUnwritten, part.nodeName, "the images of mesh \"", part.nodeName,
                    "\" are not written");
        }
    }
}

} // namespace

TemplateGeom::TemplateGeom(Game::File source, int chosenState) :
        file(std::move(source)), geom(ReadGeom(file.Reader())), state(geom.states.empty() ? 0 : static_cast<size_t>(chosenState)) {
    RequireMesh(geom, file.path);
    const ByteView indices = ShownIndices(geom, chosenState, file.path);
    std::vector<bool> isUsed(geom.vertexCount);
    for (size_t i = 0, count = indices.size / geom.indexSize / 3 * 3; i < count; ++i) {
        isUsed[CheckedIndexAt(geom, indices, i, file.path)] = true;
    }
    for (uint32_t v = 0; v < geom.vertexCount; ++v) {
        if (isUsed[v]) {
            shown.push_back(v);
        }
    }
}

void TemplateReading::SetProperties(const Game::ExportContext &context, Importer &properties) const {
    for (const char *name : { AI_CONFIG_IMPORT_SIMS3_RIG, AI_CONFIG_IMPORT_SIMS3_MORPHS, AI_CONFIG_IMPORT_GAME_SEARCH_PATHS,
                 AI_CONFIG_IMPORT_GAME_CLIPS }) {
        if (context.properties.HasPropertyString(name)) {
            properties.SetPropertyString(name, context.properties.GetPropertyString(name));
        }
    }
    properties.SetPropertyInteger(AI_CONFIG_IMPORT_SIMS3_GEOMETRY_STATE, state);
    if (choose) {
        choose(properties);
    }
}

std::optional<int> StatedGeometryState(Game::ExportContext &context) {
    if (context.properties.HasPropertyInteger(AI_CONFIG_IMPORT_SIMS3_GEOMETRY_STATE)) {
        return context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_SIMS3_GEOMETRY_STATE);
    }
    for (const Game::NodeList::Entry &listed : Game::NodeList(context, context.scene)) {
        if (const auto state = Game::Metadata(listed.source->mMetaData).Integer(AI_METADATA_SIMS3_GEOMETRY_STATE)) {
            return state;
        }
    }
    return std::nullopt;
}

Game::PreparedModel PrepareGeomModel(Game::ExportContext &context, const TemplateReading &reading) {
    Game::FormatRules rules{ "GEOM", kFamily };
    // Each mesh's own elements tell how many sets it holds.
    rules.uvSets = AI_MAX_NUMBER_OF_TEXTURECOORDS;
    rules.colorSets = AI_MAX_NUMBER_OF_COLOR_SETS;
    rules.hasTangents = true;
    rules.hasMorphs = true;
    rules.needsWeights = true;
    rules.rootName = "b__ROOT_bind__";
    rules.keepsAbsentParts = true;
    // Clips are built only to be compared with the template's.
    rules.hasClips = context.scene.mNumAnimations > 0 && !context.TemplatePath().empty() &&
                     (reading.hasClips || context.properties.HasPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS));
    Game::PreparedModel prepared = Game::PrepareModel(context, rules, reading.importer, [&](Importer &properties) {
        reading.SetProperties(context, properties);
        if (!rules.hasClips) {
            properties.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, "");
        }
    });
    if (prepared.model.parts.empty()) {
        Game::Fail(context.path, "the scene has no triangles");
    }
    return prepared;
}

void WarnOfUnwrittenEdits(Game::ExportContext &context, const Game::PreparedModel &prepared, const TemplateReading &reading) {
    WarnOfForeignBones(context, prepared.model);
    if (prepared.original) {
        WarnOfMovedBones(context, prepared.model, *prepared.original);
        WarnOfEditedClips(context, prepared.model, *prepared.original);
    }
    WarnOfMaterials(context, prepared, reading);
}

} // namespace Assimp::Sims3

#endif
