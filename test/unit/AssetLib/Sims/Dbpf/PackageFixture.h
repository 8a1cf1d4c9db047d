/** @file A ResourcePool over files in memory. */
#pragma once

#include "AssetLib/Sims/Dbpf/PackageBuilder.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"

#include <assimp/DefaultIOSystem.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

class PackageFixture : public testing::Test {
protected:
    using Generation = Sims::Generation;

    Sims::ResourcePool &Open(const Bytes &package) {
        files["a.package"] = package;
        return Open(io, "a.package");
    }

    Sims::ResourcePool &Open(IOSystem &system, const std::string &path) {
        pool.reset();
        return pool.emplace(context.emplace(path, system, settings));
    }

    /// "missing" if the pool has no such resource.
    std::string TextOf(const Sims::ResourceKey &key, size_t most = SIZE_MAX) {
        const Sims::Entry *entry = pool->Find(key);
        return entry == nullptr ? "missing" : ToText(pool->Read(*entry, most).bytes);
    }

    static PackedResource Text(const Sims::ResourceKey &key, std::string_view text, Packing packing = Packing::Plain) {
        return { key, ToBytes(text), packing };
    }

    static Bytes Patched(Bytes bytes, size_t place, uint32_t value) {
        Game::Store(&bytes[place], value);
        return bytes;
    }

    /// Those of the pool that is open, one a line.
    std::string PoolWarnings() const {
        std::string lines;
        for (const GameWarning &warning : context->report.Warnings()) {
            lines += Game::Concat(warning.count, " ", warning.kind, ": ", warning.text, "\n");
        }
        return lines;
    }

    static auto FailsWith(const std::string &cause) { return testing::ThrowsMessage<DeadlyImportError>(testing::HasSubstr(cause)); }

    Files files;
    MemoryFiles io{ files };
    DefaultIOSystem disk;
    Importer settings;
    std::optional<Game::ImportContext> context;
    std::optional<Sims::ResourcePool> pool;
};

} // namespace Assimp::GameTest
