/** @file From any scene to a Model: the work that all exporters share. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/GameCommon/Family.h"
#include "AssetLib/GameCommon/GameImporter.h"

namespace Assimp::Game {

/// What a format can hold. What it cannot gets a warning.
struct FormatRules {
    /// For messages, such as "SKM".
    const char *name;
    const Family &family;
    size_t weightsPerVertex = kMostWeights;
    size_t uvSets = 1;
    size_t colorSets = 0;
    bool hasTangents = false;
    bool hasMorphs = false;
    bool hasClips = false;
    /// Whether every vertex needs a joint. A rigid part then follows its node if that moves, else a root that does not.
    bool needsWeights = false;
    /// The name of that root, if one has to be made.
    const char *rootName = "root";
    /// Whether rates must be whole and at least 10 frames a second.
    bool needsWholeRates = false;
    /// A metadata key that only the joints of this format have.
    const char *jointKey = nullptr;
};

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

} // namespace Assimp::Game
