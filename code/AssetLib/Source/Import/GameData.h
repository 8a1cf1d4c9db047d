/** @file What the game needs of a model and a scene has no place for, packed into one metadata entry. */
#pragma once

#include "AssetLib/Source/Format/GameTables.h"

namespace Assimp::Source {

/// The flexes that a morph was made of.
struct MorphOrigin {
    static constexpr size_t kSize = 0;
    std::string name;
    uint32_t descriptor = 0;
    Game::Float4 ramp{};

    template <class Io>
    void Fields(Io &io) {
        io.Text(0, name);
        io.Value(0, descriptor);
        io.Value(0, ramp);
    }
};

/// Bones have the names of their nodes, and body groups unique ones. Indices are as in the file, and untrusted once unpacked.
struct GameData {
    GameTables tables;
    SkinTable skinTable;
    std::vector<FlexDescriptor> descriptors;
    std::vector<MorphOrigin> morphs;
    /// The first so many of tables.animations are the model's own. Those of included models follow.
    uint32_t ownAnimations = 0;
    uint32_t lodCount = 0;
    /// For each of tables.animations, the name of its clip, if it has one.
    std::vector<Named<0>> clips;

    /// Packed fields follow each other, so offsets and sizes mean nothing here.
    template <class Io>
    void Fields(Io &io) {
        tables.Fields(io);
        skinTable.Fields(io);
        io.Table(0, "flex descriptors", descriptors);
        io.Table(0, "morphs", morphs);
        io.Value(0, ownAnimations);
        io.Value(0, lodCount);
        io.Table(0, "clips", clips);
    }
};

Game::Bytes PackGameData(GameData data);
GameData UnpackGameData(const Game::ByteReader &packed, Game::Budget &budget);

} // namespace Assimp::Source
