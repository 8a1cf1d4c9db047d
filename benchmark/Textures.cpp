/** @file What a model's images cost, in each way of embedding them. */
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "Comparisons.h"

#include <assimp/DefaultIOSystem.h>
#include <assimp/GameFormats/Source.h>
#include <zlib.h>

#include <filesystem>

namespace Assimp::Benchmark {

namespace {

/// What a PNG without filters holds before it is compressed.
Game::Bytes RowsOf(const aiTexture &texture) {
    const Game::Pixels rgba = Game::ToRgba(Game::ReadTexture(texture, "texture", Game::Budget()));
    const size_t channels = Game::IsOpaque(rgba) ? 3 : 4;
    Game::ByteWriter rows;
    for (size_t pixel = 0; pixel < size_t(rgba.width) * rgba.height; ++pixel) {
        rows.Zeros(pixel % rgba.width == 0 ? 1 : 0);
        rows.Append({ &rgba.bytes[pixel * Game::kRgbaSize], channels });
    }
    return rows.Release();
}

size_t SizeAtLevel2(const std::vector<Game::Bytes> &images) {
    size_t total = 0;
    for (const Game::Bytes &rows : images) {
        uLongf size = compressBound(rows.size());
        compress2(Game::RawBytes(size).data(), &size, rows.data(), rows.size(), 2);
        total += size;
    }
    return total;
}

/// To glb, with the masks that the command draws.
void CompareConversionWithZlib(benchmark::State &state, const std::string &path) {
    const GameTest::ScratchFolder folder;
    GameTest::TestImporter importer;
    GameTest::TestExporter exporter;
    importer.SetPropertyBool(AI_CONFIG_IMPORT_SOURCE_MASKS, true);
    const aiScene &scene = importer.Load(path);
    std::vector<Game::Bytes> images;
    size_t pngSize = 0;
    std::for_each_n(scene.mTextures, scene.mNumTextures, [&](const aiTexture *texture) {
        images.push_back(RowsOf(*texture));
        pngSize += Game::FileOf(*texture).size;
    });
    const auto convert = [&](const std::string &textures) {
        return Timed([&, textures] {
            importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, textures);
            exporter.Save(*importer.ReadFile(path, 0), "glb2", folder.Path(textures + ".glb"));
            importer.FreeScene();
        });
    };
    const auto clear = [&] {
        std::filesystem::remove(folder.Path("png.glb"));
        std::filesystem::remove(folder.Path("none.glb"));
    };
    const std::vector<double> times = TimeInTurns(state, { convert("png"), Timed([&] { SizeAtLevel2(images); }), convert("none") }, clear);
    ShowRatio(state, times[0] - times[2], times[1]);
    state.counters["size_ratio"] = static_cast<double>(pngSize) / static_cast<double>(SizeAtLevel2(images));
}

/// A package's images must be unpacked to be read.
void ReadImagesOfPackage(Sims::ResourcePool &pool) {
    constexpr uint32_t kTxtr = 0x1C4A276C, kLifo = 0xED534136, kImage = 0x00B2D882;
    pool.Context().budget = Game::Budget();
    for (const uint32_t type : { kTxtr, kLifo, kImage }) {
        for (const Sims::Entry *entry : pool.OfType(type)) {
            pool.Read(*entry);
        }
    }
}

/// The import with DDS, less the reading of its images, against the import without them.
void CompareDdsWithNone(benchmark::State &state, const std::string &path) {
    const std::unique_ptr<Job> dds = MakeImportJob(path, "dds"), none = MakeImportJob(path);
    DefaultIOSystem disk;
    const Importer properties;
    Game::ImportContext context(path, disk, properties);
    std::optional<Sims::ResourcePool> pool;
    if (Game::ExtensionOf(path) == "package") {
        pool.emplace(context);
    }
    std::set<std::string> imageFiles = FilesReadBy(path, "dds");
    for (const std::string &file : FilesReadBy(path, "none")) {
        imageFiles.erase(file);
    }
    const auto readImages = [&] { pool ? ReadImagesOfPackage(*pool) : ReadFiles(imageFiles); };
    const std::vector<double> times = TimeInTurns(state, { Timed(*dds), Timed(*none), Timed(readImages) });
    ShowRatio(state, times[0] - times[2], times[1]);
}

} // namespace

void RegisterTextures(const std::string &path) {
    const std::string name(Game::NameOf(path));
    Register("textures/png/" + name, [path](benchmark::State &state) { CompareConversionWithZlib(state, path); });
    AgainstBaseline("textures/raw/" + name, [path] { return MakeImportJob(path, "raw"); });
    Register("textures/dds/" + name, [path](benchmark::State &state) { CompareDdsWithNone(state, path); });
}

} // namespace Assimp::Benchmark
