/** @file The parts of an MDL that only the game needs: sequences, hitboxes, IK chains, flex rules and the like.
 *  Those named ...Traits are further fields of the records in MdlFile.h.
 *
 *  Described by src/public/studio.h of the Source SDK 2013, whose names stand above each record. */
#pragma once

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/Source/Format/MdlFile.h"
#include "AssetLib/Source/Format/StudioRecords.h"

#include <algorithm>
#include <cmath>

namespace Assimp::Source {

/// The least corner, then the greatest.
using Box = std::array<Game::Float3, 2>;

/// A box that grows round points.
struct Extent {
    aiVector3D least{ HUGE_VALF }, greatest{ -HUGE_VALF };

    bool IsEmpty() const { return least.x > greatest.x; }

    void Add(const aiVector3D &point) {
        least = { std::min(least.x, point.x), std::min(least.y, point.y), std::min(least.z, point.z) };
        greatest = { std::max(greatest.x, point.x), std::max(greatest.y, point.y), std::max(greatest.z, point.z) };
    }

    void Add(const aiVector3D *points, size_t count) {
        Extent local = *this;
        std::for_each(points, points + count, [&local](const aiVector3D &point) { local.Add(point); });
        *this = local;
    }

    /// A box of nothing but zeros counts as none.
    void Add(const Box &box) {
        if (box != Box{}) {
            Add(Game::ToVector(box[0]));
            Add(Game::ToVector(box[1]));
        }
    }

    Box ToBox() const { return IsEmpty() ? Box() : Box{ Game::ToFloat3(least), Game::ToFloat3(greatest) }; }
};

/// mstudioevent_t.
struct Event {
    static constexpr size_t kSize = 80;
    Words<3> cycleNumberAndType{};
    std::string options, name;

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, cycleNumberAndType);
        io.FixedText(12, 64, options);
        io.Text(76, name);
    }
};

/// mstudioautolayer_t.
struct Layer {
    static constexpr size_t kSize = 24;
    uint16_t sequence = 0, poseParameter = 0;
    Words<5> flagsAndRamp{};

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, sequence);
        io.Value(2, poseParameter);
        io.Value(4, flagsAndRamp);
    }
};

/// mstudioiklock_t.
using IkLock = Words<8>;

/// mstudioseqdesc_t: what the game plays, a grid of animations that it blends.
struct Sequence {
    static constexpr size_t kSize = 212;
    std::string name, activityName;
    int32_t flags = 0, activity = -1, activityWeight = 0, cyclePoseParameter = 0;
    std::vector<Event> events;
    Box box{};
    uint32_t blends = 1, width = 1, height = 1;
    /// Numbers of animations. A forward declaration has none.
    std::vector<uint16_t> grid;
    std::array<int32_t, 2> poseParameters{ -1, -1 };
    Game::Float4 poseRanges{};
    Game::Float2 fades{ 0.2F, 0.2F };
    std::vector<Layer> layers;
    std::vector<float> boneWeights, poseKeys;
    std::vector<IkLock> ikLocks;
    std::vector<char> keyValues;
    /// These are not packed into metadata.
    size_t start = 0;
    int32_t nextSequence = 0, ikRuleCount = 0, activityModifiers = 0;

    template <class Io>
    void Fields(Io &io, size_t bones) {
        io.OffsetOfOwner(0);
        io.Text(4, name);
        io.Text(8, activityName);
        io.Value(12, flags);
        io.Value(16, activity);
        io.Value(20, activityWeight);
        io.Table(24, "events", events);
        io.Value(32, box);
        io.Value(56, blends);
        io.Value(68, width);
        io.Value(72, height);
        io.List(60, uint64_t(width) * height, "blends", grid);
        io.Value(76, poseParameters);
        io.Value(84, poseRanges);
        io.Value(104, fades);
        io.Table(148, "layers", layers);
        io.List(156, bones, "bone weights", boneWeights);
        io.List(160, uint64_t(width) + height, "pose keys", poseKeys);
        io.Table(164, "IK locks", ikLocks);
        io.Table({ 176, 172 }, "letters of key values", keyValues);
        io.Value(180, cyclePoseParameter);
        if constexpr (Io::kIsFile) {
            io.Start(start);
            io.Link(64); // movements
            io.Value(136, nextSequence);
            io.Value(144, ikRuleCount);
            io.Link(184); // activity modifiers
            io.Value(188, activityModifiers);
            io.Link(192); // tags
        }
    }
};

/// A record of which we change only the bone.
template <size_t Size, size_t BoneAt = 0>
struct OnBone {
    static constexpr size_t kSize = Size;
    std::string name;
    uint32_t bone = 0;
    Words<(Size - BoneAt) / 4 - 1> rest{};

    template <class Io>
    void Fields(Io &io) {
        if constexpr (BoneAt > 0) {
            io.Text(0, name);
        }
        io.Value(BoneAt, bone);
        io.Value(BoneAt + 4, rest);
    }
};
/// mstudiobonecontroller_t.
using BoneController = OnBone<56>;
/// mstudioeyeball_t.
using Eyeball = OnBone<172, 4>;
/// mstudioiklink_t.
using IkLink = OnBone<28>;
/// mstudiomouth_t.
using Mouth = OnBone<20>;

/// mstudioquatinterpbone_t. Sets a helper bone by the rotation of another.
struct BoneDriver {
    static constexpr size_t kSize = 12;
    uint32_t bone = 0;
    std::vector<Words<12>> triggers;

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, bone);
        io.Table(4, "triggers", triggers);
    }
};

/// Of mstudiobone_t, with its mstudiojigglebone_t.
struct BoneTraits {
    static constexpr size_t kSize = StudioBone::kSize;
    static constexpr int32_t kDriven = 2, kAimsAtAttachment = 4, kJiggles = 5;
    std::string name, surface;
    std::array<int32_t, 6> controllers{ -1, -1, -1, -1, -1, -1 };
    int32_t flags = 0, procedure = 0, physicsBone = 0, contents = 1;
    /// One or none, by the procedure.
    std::vector<BoneDriver> driver;
    std::vector<Words<35>> jiggle;

    template <class Io>
    void Fields(Io &io) {
        io.Text(0, name);
        io.Value(8, controllers);
        io.Value(160, flags);
        io.Value(164, procedure);
        io.List(168, procedure == kDriven ? 1 : 0, "bone drivers", driver);
        io.List(168, procedure == kJiggles ? 1 : 0, "jiggle settings", jiggle);
        io.Value(172, physicsBone);
        io.Text(176, surface);
        io.Value(180, contents);
    }
};

/// mstudiobbox_t.
struct Hitbox {
    static constexpr size_t kSize = 68;
    uint32_t bone = 0, group = 0;
    Box box{};
    std::string name;

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, bone);
        io.Value(4, group);
        io.Value(8, box);
        io.HitboxName(32, name);
    }
};

/// A name at the record's start, and a table.
template <size_t Size, size_t TableFirst, class Item>
struct NamedTable {
    static constexpr size_t kSize = Size;
    std::string name;
    std::vector<Item> items;

    template <class Io>
    void Fields(Io &io) {
        io.Text(0, name);
        io.Table(TableFirst, "hitboxes or IK links", items);
    }
};
/// mstudiohitboxset_t.
using HitboxSet = NamedTable<12, 4, Hitbox>;
/// mstudioikchain_t.
using IkChain = NamedTable<16, 8, IkLink>;

/// Of mstudioanimdesc_t, with its mstudiomovement_t.
struct AnimationTraits {
    static constexpr size_t kSize = StudioAnimation::kSize;
    std::string name;
    int32_t flags = 0, frames = 0, ikRuleCount = 0;
    /// The root motion that the compiler took out of the tracks.
    std::vector<Words<11>> movements;

    template <class Io>
    void Fields(Io &io) {
        io.Text(4, name);
        io.Value(12, flags);
        io.Value(16, frames);
        io.Table(20, "movements", movements);
        io.Value(60, ikRuleCount);
    }
};

/// Of mstudiomodel_t.
struct ModelTraits {
    static constexpr size_t kSize = BodyModel::kSize;
    std::string name;
    uint32_t vertexCount = 0;
    std::vector<Eyeball> eyeballs;

    template <class Io>
    void Fields(Io &io) {
        io.FixedText(0, 64, name);
        io.Value(80, vertexCount);
        io.Table(100, "eyeballs", eyeballs);
    }
};

/// Of mstudiobodyparts_t.
struct GroupTraits {
    static constexpr size_t kSize = BodyGroup::kSize;
    std::string name;
    std::vector<ModelTraits> models;

    template <class Io>
    void Fields(Io &io) {
        io.Text(0, name);
        io.Table({ 4, 12 }, "models", models);
    }
};

/// mstudioflexcontroller_t.
struct FlexController {
    static constexpr size_t kSize = 20;
    std::string type, name;
    int32_t globalNumber = -1;
    Game::Float2 range{ 0, 1 };

    template <class Io>
    void Fields(Io &io) {
        io.Text(0, type);
        io.Text(4, name);
        io.Value(8, globalNumber);
        io.Value(12, range);
    }
};

/// mstudioflexrule_t, with its mstudioflexop_t. Computes a descriptor's value from those of the controllers.
struct FlexRule {
    static constexpr size_t kSize = 12;
    static constexpr uint32_t kFetchController = 2;
    uint32_t descriptor = 0;
    std::vector<Words<2>> operations;

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, descriptor);
        io.Table(4, "flex operations", operations);
    }
};

/// mstudioposeparamdesc_t.
struct PoseParameter {
    static constexpr size_t kSize = 20;
    std::string name;
    Words<4> flagsAndRange{};

    template <class Io>
    void Fields(Io &io) {
        io.Text(0, name);
        io.Value(4, flagsAndRange);
    }
};

/// mstudioflexcontrollerui_t: how a tool shows one controller, or a left and a right one.
struct FlexSlider {
    static constexpr size_t kSize = 20;
    /// Offsets, or 0.
    Words<3> controllers{};

    template <class Io>
    void Fields(Io &io) { io.Value(4, controllers); }
};

/// mstudioboneflexdriver_t: sets flex controllers by the position of a bone.
struct FlexDriver {
    static constexpr size_t kSize = 24;
    uint32_t bone = 0;

    template <class Io>
    void Fields(Io &io) { io.Value(0, bone); }
};

/// studiohdr2_t.
struct SecondHeader {
    static constexpr size_t kSize = 256;
    /// Counted from 1, or 0.
    uint32_t lightingAttachment = 0;
    float eyeDeflection = 0;
    /// The offset of mstudiolinearbone_t, a copy of the bones by columns that the game can do without; or 0.
    int32_t boneColumns = 0;
    /// The model's name, of any length; or empty.
    std::string name;
    std::vector<FlexDriver> flexDrivers;

    template <class Io>
    void Fields(Io &io) {
        io.Value(8, lightingAttachment);
        io.Value(12, eyeDeflection);
        io.Value(16, boneColumns);
        io.Text(20, name);
        io.Table(24, "flex drivers", flexDrivers);
    }
};

/// Of studiohdr_t.
struct GameTables {
    static constexpr size_t kFlexControllersAt = 268, kFlexSlidersAt = 384, kSecondHeaderAt = 400;
    Game::Float3 eyePosition{}, lightingCentre{};
    Box hull{}, viewBox{};
    std::vector<BoneTraits> bones;
    std::vector<BoneController> boneControllers;
    std::vector<HitboxSet> hitboxSets;
    std::vector<AnimationTraits> animations;
    std::vector<Sequence> sequences;
    std::vector<GroupTraits> bodyGroups;
    std::vector<FlexController> flexControllers;
    std::vector<FlexRule> flexRules;
    std::vector<IkChain> ikChains;
    std::vector<Mouth> mouths;
    std::vector<PoseParameter> poseParameters;
    std::vector<char> keyValues;
    std::vector<IkLock> ikLocks;
    float mass = 1;
    int32_t contents = 1;
    /// These are not packed into metadata. There is one second header or none.
    int32_t transitionNodes = 0;
    std::vector<FlexSlider> flexSliders;
    std::vector<SecondHeader> secondHeader;

    template <class Io>
    void Fields(Io &io) {
        io.Value(80, eyePosition);
        io.Value(92, lightingCentre);
        io.Value(104, hull);
        io.Value(128, viewBox);
        io.Table(156, "bones", bones);
        io.Table(164, "bone controllers", boneControllers);
        io.Table(172, "hitbox sets", hitboxSets);
        io.Table(180, "animations", animations);
        io.Table(188, "sequences", sequences, bones.size());
        io.Table(232, "body groups", bodyGroups);
        io.Table(kFlexControllersAt, "flex controllers", flexControllers);
        io.Table(276, "flex rules", flexRules);
        io.Table(284, "IK chains", ikChains);
        io.Table(292, "mouths", mouths);
        io.Table(300, "pose parameters", poseParameters);
        io.Table({ 316, 312 }, "letters of key values", keyValues);
        io.Table(320, "IK locks", ikLocks);
        io.Value(328, mass);
        io.Value(332, contents);
        if constexpr (Io::kIsFile) {
            io.Value(248, transitionNodes);
            io.Table(kFlexSlidersAt, "flex sliders", flexSliders);
            io.List(kSecondHeaderAt, 1, "second header", secondHeader);
        }
    }
};

} // namespace Assimp::Source
