#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/GeomFrame.h"

#include <assimp/GameFormats/Sims3.h>
#include <utility>

namespace Assimp::Sims3 {

namespace {

// More bones distort a mesh in the game, and one editor reads indices as signed.
constexpr size_t kSafeBones = 60, kSafeVertices = 32768;
// One triangle can need so many bones; indices have 8 and 16 bits.
constexpr int kFewestBones = 12, kMostBones = 256, kMostVertices = 65536;

constexpr Game::WarningKind kGeomColorsDropped{ "geom-colors-dropped", Game::Severity::Loss };
constexpr Game::WarningKind kGeometryStatesDropped{ "geometry-states-dropped", Game::Severity::Loss };
constexpr Game::WarningKind kGeomVersionChanged{ "geom-version-changed", Game::Severity::Loss };
constexpr Game::WarningKind kGeomMetadataDamaged{ "geom-metadata-damaged", Game::Severity::Loss };
constexpr Game::WarningKind kGeomMaterialUnchecked{ "geom-material-unchecked", Game::Severity::Note };

/// Like that of the game's own clothes.
Bytes DefaultMaterial() {
    const std::vector<float> black{ 0, 0, 0 };
    return WriteMtnf({ { { kRefraction, { 1 } }, { kReflectivity, { 0.5F } }, { kReflectiveColor, black }, { kShininess, { 20 } },
                               { kTransparency, { 1 } }, { kEmissionColor, black }, { kAmbientColor, black } },
            { { kNormalMap, 0 }, { kDiffuseMap, 1 }, { kAlphaMap, 1 }, { kSpecularMap, 2 } } });
}

uint32_t ChosenVersion(Game::ExportContext &context) {
    const int version = context.properties.GetPropertyInteger(AI_CONFIG_EXPORT_SIMS3_VERSION, 0);
    if (version != 0 && !IsKnownVersion(static_cast<uint32_t>(version))) {
        Game::Fail(context.path, AI_CONFIG_EXPORT_SIMS3_VERSION " cannot be ", version, "; it is 5, or 12 to 15");
    }
    return static_cast<uint32_t>(version);
}

void WarnOfUnwritten(Game::ExportContext &context, const Game::Part &part, const Geom &geom) {
    const auto warn = [&](const Game::WarningKind &kind, size_t count, size_t written, const char *what) {
        if (count > written) {
            context.Warn(kind, part.nodeName, "GEOM version ", geom.version, ": ", count - written, " ", what, " of mesh \"", part.nodeName,
                    "\" are left out");
        }
    };
    warn(Game::kUvSetDropped, part.uvSets.size(), geom.Count(Usage::Uv), "UV sets");
    warn(kGeomColorsDropped, part.colorSets.size(), geom.Count(Usage::Color), "colour sets");
    warn(Game::kMorphDropped, geom.IsSims4() ? part.morphs.size() : 0, 0, "morphs");
    warn(kGeometryStatesDropped, geom.states.size(), 1, "other geometry states");
}

} // namespace

GeomFrame::GeomFrame(Game::ExportContext &context, const Game::Part &part, bool hasIds) {
    const uint32_t version = ChosenVersion(context);
    if (!Inherit(context, part)) {
        MakeNew(version != 0 ? version : kSims3Version, part);
    } else if (version != 0 && version != geom.version) {
        ChangeVersion(context, part, version);
    }
    MendKeys(context);
    MendElements(hasIds || (!geom.IsSims4() && !part.morphs.empty()));
    ChooseLimits(context, part);
    WarnOfUnwritten(context, part, geom);
}

bool GeomFrame::Inherit(Game::ExportContext &context, const Game::Part &part) {
    if (!part.metadata.HasText(AI_METADATA_SIMS3_GEOM)) {
        return false;
    }
    mBytes = part.metadata.Binary(AI_METADATA_SIMS3_GEOM).value_or(Bytes());
    const std::string source = Game::Concat(context.path, ": " AI_METADATA_SIMS3_GEOM " of mesh \"", part.nodeName, "\"");
    return context.report.Try(kGeomMetadataDamaged, part.nodeName, "defaults are used", [&] { geom = ReadGeom({ mBytes, source }); });
}

void GeomFrame::ChangeVersion(Game::ExportContext &context, const Game::Part &part, uint32_t version) {
    const bool changesGame = (version == kSims3Version) == geom.IsSims4();
    const bool changesRays = (version >= kFirstVersionWithRayHashes) != (geom.version >= kFirstVersionWithRayHashes);
    const bool losesSeams = version < kFirstVersionWithSeams && !geom.seamStitches.empty();
    if (changesGame || losesSeams || (changesRays && !geom.slotRays.empty())) {
        context.Warn(kGeomVersionChanged, part.nodeName, "mesh \"", part.nodeName, "\" comes from version ", geom.version, ", so its ",
                changesGame ? "material, keys and stitches" : "seams or slot rays", " do not fit version ", version, " and are left out");
    }
    if (changesGame) {
        MakeNew(version, part);
    } else if (changesRays) {
        geom.slotRays.clear();
    }
    geom.version = version;
}

void GeomFrame::MakeNew(uint32_t version, const Game::Part &part) {
    constexpr size_t kImages = 3;
    geom = Geom();
    geom.version = version;
    geom.shader = kSkinShader;
    geom.material = mBytes = DefaultMaterial();
    geom.keys.assign(kImages, { kDdsType, 0, 0 });
    std::vector<Usage> order{ Usage::Position, Usage::Normal };
    if (geom.IsSims4()) {
        order.insert(order.end(), std::clamp<size_t>(part.uvSets.size(), 2, kMostUvSets), Usage::Uv);
        order.insert(order.end(), { Usage::Color, Usage::Bones, Usage::Weights, Usage::Tangent });
    } else {
        order.insert(order.end(), { Usage::Uv, Usage::Bones, Usage::Weights, Usage::Id, Usage::Tangent });
        geom.skinController = kImages;
        geom.keys.push_back({ kSkinControllerType, 0, 0 });
    }
    for (const Usage usage : order) {
        geom.elements.push_back({ usage, 0, 0 });
    }
}

// Editors refuse a Sims 3 mesh with an index beyond its key list.
void GeomFrame::MendKeys(Game::ExportContext &context) {
    constexpr uint32_t kMostAddedKeys = 256;
    if (geom.IsSims4()) {
        return;
    }
    ShaderParameters parameters;
    if (geom.shader != 0) {
        context.report.Try(kGeomMaterialUnchecked, "", "it is written as it is",
                [&] { parameters = ReadMtnf({ geom.material, context.path }); });
    }
    for (const auto &[name, index] : parameters.textures) {
        if (index >= geom.keys.size() && index < kMostAddedKeys) {
            geom.keys.resize(index + 1, { kDdsType, 0, 0 });
        }
    }
    if (geom.skinController >= geom.keys.size()) {
        geom.skinController = static_cast<uint32_t>(geom.keys.size());
        geom.keys.push_back({ kSkinControllerType, 0, 0 });
    }
}

// Keeps the order, drops what no scene carries, and adds what the game cannot do without.
void GeomFrame::MendElements(bool needsIds) {
    const std::vector<GeomElement> wanted = std::exchange(geom.elements, {});
    const auto add = [&](Usage usage, size_t most) {
        if (const GeomElement element = UsualElement(usage, geom.version); element.size != 0 && geom.Count(usage) < most) {
            geom.elements.push_back(element);
        }
    };
    for (const GeomElement &element : wanted) {
        add(element.usage, element.usage == Usage::Uv || element.usage == Usage::Color ? kMostUvSets : 1);
    }
    for (const Usage usage : { Usage::Normal, Usage::Uv, Usage::Bones, Usage::Weights, Usage::Tangent }) {
        add(usage, 1);
    }
    add(Usage::Id, needsIds ? 1 : 0);
}

// What the game has drawn once is not split.
void GeomFrame::ChooseLimits(Game::ExportContext &context, const Game::Part &part) {
    const int bones = context.properties.GetPropertyInteger(AI_CONFIG_EXPORT_SIMS3_MAX_BONES, 0);
    if (bones != 0 && (bones < kFewestBones || bones > kMostBones)) {
        Game::Fail(context.path, AI_CONFIG_EXPORT_SIMS3_MAX_BONES " cannot be ", bones, "; it is ", kFewestBones, " to ", kMostBones);
    }
    limits.joints = bones != 0 ? static_cast<size_t>(bones) : std::clamp<size_t>(geom.bones.size(), kSafeBones, kMostBones);
    const bool wasLarge = part.metadata.Integer(AI_METADATA_SIMS3_VERTEX_COUNT).value_or(0) > static_cast<int32_t>(kSafeVertices);
    limits.vertices = wasLarge ? kMostVertices : kSafeVertices;
}

} // namespace Assimp::Sims3

#endif
