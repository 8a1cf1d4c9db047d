/** @file A GMDC in the making: the template's structs or empty ones, and the new bytes that they come to view. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/Sims/Sims2/Format/Gmdc.h"

#include <deque>
#include <map>
#include <string>
#include <vector>

namespace Assimp::Sims2 {

/// Of the vertices in a linkage, the points in a hull and the elements in a file.
constexpr size_t kMostIndexed = 0xFFFF;

/// The most that any group of the game's own has.
constexpr size_t kMostJointsInGroup = 59;

/// Other tools read one byte of a length.
constexpr size_t kLongestName = 127;

class GeometryDraft {
public:
    /// `start` is the template, or null.
    GeometryDraft(Game::ExportContext &exportContext, const Geometry *start);

    Game::ByteView KeepBytes(Game::Bytes bytes) { return mBuffers.emplace_back(std::move(bytes)); }

    /// `count` values that `valueAt(i)` gives.
    template <class T, class ValueAt>
    Game::ByteView Keep(size_t count, ValueAt valueAt) {
        Game::Bytes bytes(count * sizeof(T));
        for (size_t i = 0; i < count; ++i) {
            Game::Store<T>(&bytes[i * sizeof(T)], valueAt(i));
        }
        return KeepBytes(std::move(bytes));
    }

    /// An element of Byte4, or of a std::array of floats.
    template <class T, class ValueAt>
    GmdcElement MakeElement(Identity identity, uint32_t set, size_t count, ValueAt valueAt) {
        const Format format = std::is_same_v<T, Game::Byte4> ? Format::Bytes4 : Format(std::tuple_size_v<T> - 1);
        return { static_cast<uint32_t>(count), identity, set, format, AliasClass::None, Keep<T>(count, valueAt), {} };
    }

    IndexList KeepIndices(const std::vector<uint32_t> &indices);

    /// From now on, a name of the scene that was made from these bytes gets them back. The game compares bytes.
    void KnowRawName(std::string_view raw);

    /// The bytes for a name that came from a GMDC.
    std::string_view KeepImportedName(std::string_view name);

    /// The same for any name: one that is too long is cut, with a warning.
    std::string_view KeepName(std::string_view name);

    /// Appends to `carried` the values that one of the linkage's elements has at these vertices, without aliases. An element of an
    /// unknown format, or one that is too short, gets a warning instead.
    void CarryElement(
            const Linkage &linkage, const GmdcElement &element, const std::vector<uint32_t> &vertices, std::vector<GmdcElement> &carried);

    /// Adds the elements to the GMDC, but not the linkage.
    Linkage MakeLinkage(const std::vector<GmdcElement> &elements, size_t vertexCount);

    /// Leaves out the linkages and elements that have fallen out of use. A new GMDC starts with the game's empty elements.
    Game::Bytes Write();

    Game::ExportContext &context;
    const Geometry *const original;
    Geometry geometry;

private:
    void DropIdleLinkages();
    void RenumberElements();

    std::deque<Game::Bytes> mBuffers;
    std::map<std::string, std::string, std::less<>> mRawNames;
};

} // namespace Assimp::Sims2
