/** @file From any scene to a Model: the work that all exporters share. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/GameCommon/Import/GameImporter.h"

namespace Assimp::Game {

struct PreparedModel {
    Model model;
    /// The template, prepared in the same way.
    std::optional<Model> original;
};

/// Reads the template that AI_CONFIG_EXPORT_GAME_TEMPLATE names with `templateImporter`, and restores from it the
/// order, names and bind poses of joints, the names, order and metadata of parts and morphs, and the rates of clips.
/// `templateProperties` may choose what that importer loads.
PreparedModel PrepareModel(ExportContext &context, const FormatRules &rules, const GameImporter &templateImporter,
        const std::function<void(Importer &)> &templateProperties = {});

/// `original` may be null. `scale` multiplies every length, and a `rate` of 0 leaves each clip its own.
Model BuildModel(ExportContext &context, const FormatRules &rules, const aiScene &scene, const Model *original, ai_real scale, double rate);

} // namespace Assimp::Game
