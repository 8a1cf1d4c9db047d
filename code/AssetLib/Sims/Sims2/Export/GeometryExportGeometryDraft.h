/** @file A GMDC in the making, which owns the bytes that it views. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/Sims/Sims2/Format/GmdcGeometry.h"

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
    Element MakeElement(Identity identity, uint32_t set, size_t count, ValueAt valueAt) {
        const Format format = std::is_same_v<T, Game::Byte4> ? Format::Bytes4 : Format(std::tuple_size_v<T> - 1);
        return { static_cast<uint32_t>(count), identity, set, format, AliasClass::None, Keep<T>(count, valueAt), {} };
    }

    IndexList KeepIndices(const std::vector<uint32_t> &indices);

    /// Cuts a name that is too long, with a warning.
    std::string_view KeepName(std::string_view name);

    /// Adds a linkage of these elements, which it takes.
    uint32_t AddLinkage(const std::vector<Element> &elements, Linkage linkage);

    /// Puts the empty elements first, as the game's own exporter does.
    Game::Bytes Write();

    Game::ExportContext &context;
    Geometry geometry;

private:
    std::deque<Game::Bytes> mBuffers;
};

} // namespace Assimp::Sims2
