#include "Models.h"

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "Support/Conversions.h"
#include "Support/Figure.h"

#include <filesystem>

namespace Assimp::Benchmark {

namespace {

GameTest::FigureShape ShapeOf(Growth growth, unsigned times) {
    constexpr unsigned kBodyBones = 12;
    const auto grown = [&](Growth what, unsigned least) { return growth == what ? least * times : least; };
    GameTest::FigureShape shape;
    shape.rings = grown(Growth::Vertices, 12) - 1;
    shape.sides = 15;
    shape.extraBones = grown(Growth::Bones, kBodyBones) - kBodyBones;
    shape.morphs = grown(Growth::Morphs, 4);
    shape.frames = grown(Growth::Frames, growth == Growth::Frames ? 200 : 30);
    return shape;
}

/// Our Sims 2 package, with a longer index whose new entries are of a type that no model uses.
Game::Bytes PackageWithEntries(uint32_t entries) {
    constexpr size_t kIndexFields = 36;
    constexpr uint32_t kTextType = 0x53545223, kEntrySize = 24;
    const Game::Bytes package = GameTest::ReadDiskFile(GameTest::OwnModel("Sims/sims2.package"));
    Game::ByteReader header = Game::ByteReader(package, "sims2.package").At(kIndexFields, "header");
    const uint32_t count = header.U32();
    Game::ByteWriter writer;
    writer.Append(package);
    writer.Append(header.At(header.U32(), "index").Take(count, kEntrySize, "entries"));
    for (uint32_t i = count; i < entries; ++i) {
        writer.WriteAll<uint32_t>({ kTextType, 1, i * 2654435761U, 0, 0, 16 });
    }
    writer.Patch(kIndexFields, std::array{ entries, static_cast<uint32_t>(package.size()), entries * kEntrySize });
    return writer.Release();
}

} // namespace

const char *NameOf(Growth growth) {
    constexpr const char *kNames[] = { "vertices", "bones", "morphs", "frames", "entries" };
    return kNames[static_cast<int>(growth)];
}

std::string GeneratedModels::Path(const std::string &format, Growth growth, unsigned times) {
    const std::string name = Game::Concat(format, "-", NameOf(growth), times, "/figure.", format);
    if (!std::filesystem::exists(mFolder.Path(name))) {
        constexpr uint32_t kLeastEntries = 2000;
        mFolder.Write(name, growth == Growth::Entries ? PackageWithEntries(kLeastEntries * times) : Game::Bytes());
        if (growth != Growth::Entries) {
            GameTest::TestExporter().Save(*GameTest::MakeFigure(ShapeOf(growth, times)), format, mFolder.Path(name));
        }
    }
    return mFolder.Path(name);
}

} // namespace Assimp::Benchmark
