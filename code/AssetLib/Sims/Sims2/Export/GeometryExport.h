/** @file From the parts of a model to the bytes of a GMDC. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/PrepareModel.h"
#include "AssetLib/Sims/Sims2/Export/JointIds.h"
#include "AssetLib/Sims/Sims2/Format/Gmdc.h"

#include <deque>

namespace Assimp::Sims2 {

/// Of the vertices in a linkage, the points in a hull and the elements in a file.
constexpr size_t kMostIndexed = 0xFFFF;

/// Other tools read one byte of a length.
constexpr size_t kLongestName = 127;

class GeometryDraft {
public:
    explicit GeometryDraft(Game::ExportContext &exportContext) :
            context(exportContext) {}

    /// `count` values that `valueAt(i)` gives.
    template <class T, class ValueAt>
    Game::ByteView Keep(size_t count, ValueAt valueAt) {
        Game::Bytes &bytes = mBuffers.emplace_back(count * sizeof(T));
        uint8_t *const place = bytes.data();
        for (size_t i = 0; i < count; ++i) {
            Game::Store<T>(place + i * sizeof(T), valueAt(i));
        }
        return bytes;
    }

    /// An element of Byte4, or of a std::array of floats.
    template <class T, class ValueAt>
    GmdcElement MakeElement(Identity identity, uint32_t set, size_t count, ValueAt valueAt) {
        const Format format = std::is_same_v<T, Game::Byte4> ? Format::Bytes4 : Format(std::tuple_size_v<T> - 1);
        return { static_cast<uint32_t>(count), identity, set, format, AliasClass::None, Keep<T>(count, valueAt), {} };
    }

    IndexList KeepIndices(const std::vector<uint32_t> &indices);

    /// Cuts a name that is too long, with a warning.
    std::string_view KeepName(std::string_view name);

    /// Adds a linkage of these elements, which it takes.
    uint32_t AddLinkage(const std::vector<GmdcElement> &elements, Linkage linkage);

    /// Puts the empty elements first, as the game's own exporter does.
    Game::Bytes Write();

    Game::ExportContext &context;
    Geometry geometry;

private:
    std::deque<Game::Bytes> mBuffers;
};

Game::FormatRules GeometryRules();

struct GeometryPlan {
    std::string_view name;
    /// In the GMDC's own space.
    std::vector<Game::Part> parts;
    /// From that space to the model's.
    Game::Pose place;
    /// These keep their numbers; what the parts need beyond them is added.
    std::vector<MorphPair> morphs;
    std::vector<BindTransform> binds;
    /// Groups that are copied as they are, and the GMDC that they belong to.
    std::vector<Group> keptGroups;
    const Geometry *keptFrom = nullptr;
};

/// Version 4. Fails if the parts have no triangles to draw.
Game::Bytes MakeGeometry(Game::ExportContext &context, GeometryPlan plan, const std::vector<Game::Joint> &joints, const JointIds &jointIds);

} // namespace Assimp::Sims2
