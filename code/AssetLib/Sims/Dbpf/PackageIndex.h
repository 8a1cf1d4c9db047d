/** @file DBPF, the "database packed file" behind a .package: a header, resources, and an index that finds them by type, group and
 *  instance. The Sims 2 has version 1.x and lists its compressed resources in a directory resource; The Sims 3 and 4 have 2.x.
 *  Described at simswiki.info, page "DatabasePackedFile". */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Messages.h"

#include <tuple>

namespace Assimp::Sims {

enum class Generation {
    Sims2,
    Sims3,
    Sims4
};

struct ResourceKey {
    uint32_t type = 0, group = 0;
    /// The Sims 2 has its instance in the low half, and its high instance, or 0, in the high half.
    uint64_t instance = 0;

    uint32_t InstanceLow() const { return static_cast<uint32_t>(instance); }
    uint32_t InstanceHigh() const { return static_cast<uint32_t>(instance >> 32); }

    /// As "015A1849-00000001-0123456789ABCDEF".
    std::string Text() const { return Game::Concat(Game::Hex(type, 8), "-", Game::Hex(group, 8), "-", Game::Hex(instance, 16)); }

    bool operator==(const ResourceKey &other) const { return type == other.type && group == other.group && instance == other.instance; }
    bool operator!=(const ResourceKey &other) const { return !(*this == other); }
    bool operator<(const ResourceKey &other) const {
        return std::tie(type, group, instance) < std::tie(other.type, other.group, other.instance);
    }
};

inline uint64_t MakeInstance(uint32_t high, uint32_t low) {
    return uint64_t(high) << 32 | low;
}

/// New, uncompressed content for the resource of a package that has this key.
struct Replacement {
    ResourceKey key;
    Game::Bytes bytes;
};

/// The codes of DBPF 2.
enum class Compression : uint16_t {
    None = 0,
    Zlib = 0x5A42,
    Deleted = 0xFFE0,
    StreamedRefPack = 0xFFFE,
    /// In The Sims 2: listed in the directory of compressed resources.
    RefPack = 0xFFFF
};

struct Entry {
    ResourceKey key;
    /// From the start of the file, which may be a pack of several packages.
    uint64_t offset = 0;
    uint32_t storedSize = 0, fullSize = 0;
    Compression compression = Compression::None;
    uint16_t committed = 1;
    /// DBPF 2: whether the index states these two.
    bool isExtended = true;
    /// Which of a ResourcePool's files holds it; 0 is the opened one.
    uint32_t source = 0;

    bool IsPresent() const { return storedSize != 0 && compression != Compression::Deleted; }
};

namespace Dbpf {
constexpr std::string_view kSignature = "DBPF", kEncryptedSignature = "DBPP";
constexpr size_t kHeaderSize = 96;
/// Places in the header.
constexpr size_t kMajorVersion = 4, kMinorVersion = 8, kEntryCount = 36, kShortIndexOffset = 40, kIndexSize = 44, kHoles = 48,
                 kIndexVersion = 60, kIndexOffset = 64;
constexpr uint32_t kWideIndexVersion = 2;
/// The type of The Sims 2's list of compressed resources.
constexpr uint32_t kDirectoryType = 0xE86B1EEF;
/// In a stored size of DBPF 2: the entry goes on with its compression.
constexpr uint32_t kExtendedEntry = 0x80000000;
} // namespace Dbpf

struct PackageIndex {
    Generation generation = Generation::Sims2;
    Game::Bytes header;
    /// Where the package and its index start in the file.
    uint64_t start = 0, indexOffset = 0;
    uint32_t indexSize = 0;
    /// DBPF 2: bits 0 to 2 tell whether the type, the group and the high instance are stated once for all entries.
    uint32_t sharedFields = 0;
    /// Whether keys have the high half of the instance.
    bool isWide = true;
    /// Whether it joins the packages of a Sims2Pack or Sims3Pack.
    bool isPack = false;
    /// In the file's order, with those that are empty, deleted or repeated.
    std::vector<Entry> entries;
};

/// A range of a file, charged to the budget `factor` times.
Game::RawBytes ReadCharged(Game::InputFile &file, uint64_t offset, uint64_t size, uint64_t factor, const char *what, Game::Budget &budget);

/// Reads the package that starts at `start`. An entry's range is checked only when its resource is read.
PackageIndex ReadPackageIndex(Game::InputFile &file, uint64_t start, Game::Budget &budget, Game::Report &report);

/// The Sims 2's list of the entries that are compressed.
Game::Bytes WriteDirectory(const PackageIndex &index);

/// In the form in which it was read.
Game::Bytes WriteIndex(const PackageIndex &index);

/// The index's own header, with all that tells of the index renewed. The list of unused space cannot follow moved resources.
Game::Bytes WritePackageHeader(const PackageIndex &index, bool dropsHoles);

} // namespace Assimp::Sims
