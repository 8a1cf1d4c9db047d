#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/Sims/Dbpf/PackageFixture.h"

#include <fstream>

namespace Assimp::GameTest {

using testing::HasSubstr;

class utSimsResourcePool : public PackageFixture {
protected:
    const Sims::ResourceKey a{ 1, 2, 0x400000003 }, b{ 1, 2, 5 }, c{ 0x015A1849, 0, 6 };
};

TEST_F(utSimsResourcePool, readsEveryGameAndCompression) {
    for (const Generation generation : { Generation::Sims2, Generation::Sims3, Generation::Sims4 }) {
        const Packing third = generation == Generation::Sims2 ? Packing::Plain : Packing::Zlib;
        Bytes package = MakePackage(generation, { Text(a, "plain"), Text(b, "refpack", Packing::RefPack), Text(c, "deflated", third) });
        package.push_back(9);
        EXPECT_EQ(Open(package).GameGeneration(), generation);
        EXPECT_EQ(TextOf(a) + TextOf(b) + TextOf(c), "plainrefpackdeflated");
        EXPECT_EQ(TextOf(a, 2) + TextOf(b, 2) + TextOf(c, 2), "plrede");
        EXPECT_EQ(pool->Read(*pool->Find(c)).path, "a.package, GEOM 015A1849-00000000-0000000000000006");
    }
}

TEST_F(utSimsResourcePool, keepsTheFirstOfEqualKeysThatIsPresent) {
    Open(MakePackage(Generation::Sims4,
            { Text(a, "gone", Packing::Deleted), Text(a, ""), Text(a, "first"), Text(c, "c"), Text(b, "b"), Text(a, "second") }));
    EXPECT_EQ(TextOf(a), "first");
    EXPECT_EQ(TextOf({ 1, 9, a.instance }), "missing");
    EXPECT_THAT(pool->OfType(1), testing::ElementsAre(pool->Find(a), pool->Find(b)));
}

TEST_F(utSimsResourcePool, matchesKeysAsTheSims2Does) {
    const auto key = [](uint32_t group, uint32_t high) { return Sims::ResourceKey{ 1, group, Sims::MakeInstance(high, 7) }; };
    Open(MakePackage(Generation::Sims2,
            { Text(key(9, 5), "first"), Text(key(3, 5), "second"), Text(key(4, 0), "narrow"), Text(key(2, 6), "other") }));
    EXPECT_EQ(TextOf(key(3, 5)), "second");
    EXPECT_EQ(TextOf(key(8, 5)), "missing");
    EXPECT_EQ(TextOf(key(4, 5)), "narrow");
    EXPECT_EQ(TextOf(key(2, 0)), "other");
    // A name without a prefix has the game's group, which may be wrong.
    EXPECT_EQ(TextOf(key(0x1C0532FA, 5)), "first");
    EXPECT_EQ(TextOf(key(0x1C0532FA, 6)), "narrow");
    EXPECT_EQ(TextOf(key(0x1C0532FA, 0)), "first");
    EXPECT_EQ(TextOf({ 1, 3, 8 }), "missing");
    Open(MakePackage(Generation::Sims2, { Text(a, "packed", Packing::RefPack) }, false));
    EXPECT_EQ(TextOf(a), "packed");
}

TEST_F(utSimsResourcePool, tellsSims2CompressionByDirectoryOrContent) {
    const Bytes package = MakePackage(Generation::Sims2, { Text(a, "packed", Packing::RefPack) });
    Open(Patched(package, 96, 1));
    EXPECT_EQ(TextOf(a), "packed");
    Open(Patched(package, package.size() - 8, 99999));
    EXPECT_EQ(TextOf(a), "packed");
    EXPECT_THAT(PoolWarnings(), HasSubstr("told by their content"));
    Open(MakePackage(Generation::Sims2, { Text(a, "abcd\x10\xFB") }));
    EXPECT_EQ(TextOf(a), "abcd\x10\xFB");
}

TEST_F(utSimsResourcePool, readsSharedFieldsAndShortEntries) {
    Game::ByteWriter out;
    out.Append(Patched(Patched(Patched(Patched(MakePackage(Generation::Sims3, {}), 36, 1), 40, 100), 44, 32), 64, 0));
    out.Write(std::array<uint32_t, 8>{ 5, 1, 4, 2, 3, 0, 4, 4 });
    Open(out.Release());
    EXPECT_EQ(TextOf(a), "DBPF");
}

TEST_F(utSimsResourcePool, joinsThePackagesOfAPack) {
    for (const auto &[generation, pack] : { std::pair(Generation::Sims2, &MakeSims2Pack), { Generation::Sims3, &MakeSims3Pack } }) {
        const Bytes first = MakePackage(generation, { Text(a, "a") }),
                    second = MakePackage(generation, { Text(a, "late"), Text(b, "b", Packing::RefPack) });
        Bytes bytes = pack({ ToBytes("a thumbnail"), first, MakePackage(Generation::Sims4, { Text(c, "c") }), second, Bytes(9) });
        bytes.resize(bytes.size() - 9);
        EXPECT_EQ(Open(bytes).GameGeneration(), generation);
        EXPECT_EQ(TextOf(a) + TextOf(b) + TextOf(c), "abmissing");
        EXPECT_THAT(PoolWarnings(), HasSubstr("another game"));
        bytes.pop_back();
        Open(bytes);
        EXPECT_EQ(TextOf(a) + TextOf(b), "amissing");
        EXPECT_THAT(PoolWarnings(), HasSubstr("no offset within the file"));
        const Bytes encrypted = pack({ ToBytes("DBPP") });
        EXPECT_THAT([&] { Open(encrypted); }, FailsWith("holds no package"));
    }
}

TEST_F(utSimsResourcePool, refusesWhatItCannotRead) {
    const Bytes package = MakePackage(Generation::Sims4, { Text(a, "text", Packing::Zlib) });
    const size_t end = package.size();
    EXPECT_THAT([&] { Open({}); }, FailsWith("a.package: this is no package of The Sims"));
    EXPECT_THAT([&] { Open(Patched(package, 0, 0x50504244)); }, FailsWith("encrypted"));
    EXPECT_THAT([&] { Open(Patched(package, 4, 3)); }, FailsWith("DBPF version 3.1"));
    EXPECT_THAT([&] { Open(Patched(package, 36, 1 << 30)); }, FailsWith("index entries"));
    EXPECT_THAT([&] { Open(Patched(package, 44, 1U << 31)); }, FailsWith("the index should have"));
    const std::tuple<size_t, uint32_t, const char *> damage[] = { { end - 4, 7, "compression 0007 is unknown" },
        { end - 8, 5, "the stated 5 bytes" }, { end - 8, 3, "the stated 3 bytes" }, { end - 8, 1 << 30, "cannot hold" },
        { end - 16, 1 << 30, "pass the end of the file" } };
    for (const auto &[place, value, cause] : damage) {
        Open(Patched(package, place, value));
        EXPECT_THAT([&] { TextOf(a); }, FailsWith(cause));
    }
}

TEST_F(utSimsResourcePool, saysWhatAPackageWithoutMeshHolds) {
    TestImporter importer(files);
    files["x.bin"] = MakePackage(Generation::Sims3, { Text(a, "a"), Text({ 0x00B2D882, 0, 1 }, "b"), Text({ 0x00B2D882, 0, 2 }, "c") });
    EXPECT_THAT(
            importer.ErrorOf("x.bin"), HasSubstr("The Sims 3 has no mesh to show; it holds 2 _IMG (texture), 1 resource of another type"));
    files["x.PACKAGE"] = MakePackage(Generation::Sims2, {});
    EXPECT_THAT(importer.ErrorOf("x.PACKAGE"), HasSubstr("The Sims 2 has no mesh to show; it holds nothing"));
}

TEST_F(utSimsResourcePool, searchesFurtherPackagesOnlyWhenItMust) {
    const ScratchFolder folder({ { "game/Deep/One.PACKAGE", MakePackage(Generation::Sims3, { Text(a, "theirs"), Text(b, "b") }) },
            { "game/0.package", MakePackage(Generation::Sims2, { Text(b, "wrong game") }) }, { "game/bad.package", Bytes(9) },
            { "game/x.txt", {} }, { "extra.bin", MakePackage(Generation::Sims4, { Text(c, "c") }) },
            { "own.package", MakePackage(Generation::Sims3, { Text(a, "own") }) } });
    settings.SetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, folder.Path("game") + ";" + folder.Path("extra.bin"));
    Open(disk, folder.Path("own.package"));
    EXPECT_EQ(TextOf(a), "own");
    EXPECT_EQ(PoolWarnings(), "");
    EXPECT_EQ(TextOf(b) + TextOf(c) + TextOf(b), "bcb");
    EXPECT_EQ(pool->FindOwn(b), nullptr);
    EXPECT_THAT(PoolWarnings(), testing::StartsWith("1 package-not-searched"));
    pool.emplace(*context, Generation::Sims3);
    EXPECT_EQ(TextOf(a), "theirs");
    EXPECT_EQ(pool->OfTypeInSearchPaths(1).size(), 2U);
}

TEST_F(utSimsResourcePool, holdsAtMostTwoFilesOpen) {
    struct CountingFiles : MemoryFiles {
        using MemoryFiles::MemoryFiles;
        IOStream *Open(const char *path, const char *mode) override { return most = std::max(most, ++open), MemoryFiles::Open(path, mode); }
        void Close(IOStream *stream) override { --open, MemoryFiles::Close(stream); }
        int open = 0, most = 0;
    } counting(files);
    std::string paths;
    for (uint64_t i = 0; i < 50; ++i) {
        files[Game::Concat(i, ".package")] = MakePackage(Generation::Sims3, { Text({ 1, 0, i }, Game::Concat(i)) });
        paths += Game::Concat(i, ".package;");
    }
    settings.SetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, paths);
    Open(counting, "0.package");
    for (uint64_t i = 0; i < 50; ++i) {
        EXPECT_EQ(TextOf({ 1, 0, i }), Game::Concat(i));
    }
    pool.reset();
    EXPECT_EQ(counting.most, 2);
    EXPECT_EQ(counting.open, 0);
}

#ifdef __linux__
TEST_F(utSimsResourcePool, opensAHugePackageInLittleMemory) {
    // The resources and the index move behind a hole of 3 GB, which a resource covers.
    constexpr uint32_t kHole = 3U << 30;
    Bytes package = MakePackage(Generation::Sims4, { Text(b, "x"), Text(a, "model", Packing::Zlib) });
    const auto index = Game::Load<uint32_t>(&package[64]);
    package = Patched(Patched(Patched(package, 64, index + kHole), index + 24, 0xFFFFFFFF), index + 52, 97 + kHole);
    const ScratchFolder folder;
    std::ofstream file(folder.Path("big.package"), std::ios::binary);
    file << ToText(package).substr(0, 96);
    file.seekp(kHole + 96) << ToText(package).substr(96) << std::flush;
    settings.SetPropertyFloat(AI_CONFIG_GAME_LIMIT_SCALE, 1.0F / 512);
    Open(disk, folder.Path("big.package"));
    EXPECT_EQ(TextOf(a), "model");
    EXPECT_EQ(TextOf(b, 2), std::string(2, '\0'));
    EXPECT_THAT([&] { TextOf(b); }, FailsWith("limit of 1 MiB"));
}
#endif

TEST_F(utSimsResourcePool, unpacksEveryRealResourceToItsStatedSize) {
    SKIP_WITHOUT_CORPUS();
    size_t compressed = 0;
    for (const char *family : { "sims2", "sims3" }) {
        for (const std::string &path : CorpusFiles(family, { "package", "sims3pack" })) {
            for (const Sims::Entry &entry : Open(disk, path).Index().entries) {
                if (entry.IsPresent() && entry.compression != Sims::Compression::None) {
                    EXPECT_EQ(pool->Read(entry).bytes.size(), entry.fullSize) << pool->NameOf(entry);
                    ++compressed;
                }
            }
        }
    }
    EXPECT_GT(compressed, 0U);
}

} // namespace Assimp::GameTest
