#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/SourceMaterialExportVmtWriter.h"

#include "AssetLib/GameCommon/Image/TextureTableSurface.h"
#include "AssetLib/GameCommon/Core/Messages.h"

#include <algorithm>
#include <cmath>

namespace Assimp::Source {

namespace {

/// Held to 0 to 1, with three decimals at most.
std::string VmtFraction(double value) {
    return Game::Concat(value > 0 ? std::round(std::min(value, 1.0) * 1000) / 1000 : 0.0);
}

void AddSurfaceLines(const aiMaterial &material, VmtLines &lines) {
    const Game::Surface surface = Game::SurfaceOf(material);
    switch (surface.alpha) {
    case Game::AlphaMode::Opaque: break;
    case Game::AlphaMode::Blended: lines.emplace_back("$translucent", "1"); break;
    case Game::AlphaMode::Additive: lines.emplace_back("$additive", "1"); break;
    case Game::AlphaMode::CutOut:
        lines.emplace_back("$alphatest", "1");
        lines.emplace_back("$alphatestreference", VmtFraction(surface.cutoff));
        break;
    }
    ai_real opacity = 1;
    material.Get(AI_MATKEY_OPACITY, opacity);
    if (surface.alpha != Game::AlphaMode::Opaque && opacity < 1) {
        lines.emplace_back("$alpha", VmtFraction(opacity));
    }
    if (surface.isTwoSided) {
        lines.emplace_back("$nocull", "1");
    }
}

} // namespace

std::string WriteVmt(const aiMaterial &material, VmtLines textures, bool tintsTextures) {
    const bool hasBaseTexture = !textures.empty() && textures.front().first == "$basetexture";
    VmtLines lines = std::move(textures);
    aiColor3D tint(1, 1, 1);
    material.Get(AI_MATKEY_COLOR_DIFFUSE, tint);
    if (tint != aiColor3D(1, 1, 1) && (tintsTextures || !hasBaseTexture)) {
        lines.emplace_back("$color2", Game::Concat("[", VmtFraction(tint.r), " ", VmtFraction(tint.g), " ", VmtFraction(tint.b), "]"));
    }
    AddSurfaceLines(material, lines);
    lines.emplace_back("$model", "1");

    int shading = aiShadingMode_Gouraud;
    material.Get(AI_MATKEY_SHADING_MODEL, shading);
    std::string text = shading == aiShadingMode_NoShading ? "\"UnlitGeneric\"\n{\n" : "\"VertexLitGeneric\"\n{\n";
    for (const auto &[key, value] : lines) {
        text += Game::Concat("\t\"", key, "\" \"", value, "\"\n");
    }
    return text + "}\n";
}

} // namespace Assimp::Source

#endif
