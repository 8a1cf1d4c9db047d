#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/Source/Format/Vtf.h"
#include "Plugin/BoundedCache.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"

#include <assimp/GameFormats/Source.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest {

namespace {

/// Counts the work that is done, by the first word of its key.
class CountingCache : public Game::WorkCache {
public:
    std::shared_ptr<const void> Recall(std::string key, const std::function<Result()> &work) override {
        const std::string kind = key.substr(0, key.find(' '));
        return mCache.Recall(std::move(key), [&] { return ++counts[kind], work(); });
    }

    std::map<std::string, unsigned> counts;

private:
    Plugin::BoundedCache mCache;
};

Bytes PlainVtf(uint8_t red, uint8_t alpha) {
    Game::Pixels image{ Game::PixelFormat::RGBA8, 8, 8, Bytes(256) };
    Game::ChangeWords(image, [&](uint32_t /*old*/) { return red | uint32_t(alpha) << Game::kAlphaShift; });
    return Source::WriteVtf(image, 0);
}

std::vector<Bytes> ImagesOf(const aiScene &scene) {
    std::vector<Bytes> images;
    std::for_each_n(scene.mTextures, scene.mNumTextures, [&](const aiTexture *texture) {
        images.push_back(Game::FileOf(*texture).Copy());
    });
    return images;
}

} // namespace

TEST(utBatchCache, forgetsWhatWasNotUsedForLongest) {
    Plugin::BoundedCache cache(25000);
    std::string worked;
    const auto recall = [&](char key, size_t size = 10000) {
        const auto work = [&] { return Game::WorkCache::Result{ std::make_shared<char>((worked += key).back()), size }; };
        EXPECT_EQ(*static_cast<const char *>(cache.Recall({ key }, work).get()), key);
    };
    for (const char key : std::string("abacab")) {
        recall(key);
    }
    EXPECT_EQ(worked, "abcb");
    recall('x', 30000);
    recall('x', 30000);
    EXPECT_EQ(worked, "abcbxx");
}

TEST(utBatchCache, keepsNoFailure) {
    Plugin::BoundedCache cache;
    const auto fail = []() -> Game::WorkCache::Result { throw DamagedFileError("cut off"); };
    EXPECT_THROW(cache.Recall("a", fail), DamagedFileError);
    EXPECT_THROW(cache.Recall("a", fail), DamagedFileError);
    EXPECT_NE(cache.Recall("a", [] { return Game::WorkCache::Result{ std::make_shared<int>(), 1 }; }), nullptr);
}

TEST(utBatchCache, worksEachImageOutOnceAndChangesNoResult) {
    Files files = ReadDiskFolder(OwnModel("Source"));
    const auto describe = [&](const std::string &more) {
        for (const char *name : { "cloth", "skin" }) {
            files[Game::Concat("materials/models/figure/", name, ".vmt")] =
                    ToBytes("VertexLitGeneric { $basetexture shared " + more + " }");
        }
    };
    CountingCache cache;
    TestImporter alone(files), inBatch(files);
    inBatch.SetPropertyPointer(Game::WorkCache::kProperty, static_cast<Game::WorkCache *>(&cache));
    const auto expectWork = [&](unsigned count) {
        for (TestImporter *importer : { &alone, &inBatch }) {
            importer->SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_MASKS, true);
        }
        for (int turn = 0; turn < 2; ++turn) {
            EXPECT_EQ(ImagesOf(inBatch.Load("models/figure.mdl")), ImagesOf(alone.Load("models/figure.mdl")));
        }
        EXPECT_EQ(std::exchange(cache.counts["png"], 0), count);
    };
    files["materials/shared.vtf"] = PlainVtf(255, 128);
    describe("");
    expectWork(1);
    describe("$translucent 1");
    expectWork(1);
    describe("$selfillum 1");
    expectWork(1);
    describe("$selfillum 1 $selfillumtint \"[0.5 1 1]\"");
    expectWork(1);
    files["materials/shared.vtf"] = PlainVtf(0, 128);
    expectWork(2);
}

} // namespace Assimp::GameTest
