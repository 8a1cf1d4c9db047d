#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/Bgeo.h"

#include <cmath>
#include <limits>

namespace Assimp::Sims3 {

namespace {

using PackedVector = std::array<uint16_t, 3>;

constexpr uint32_t kBgeoVersion = 0x300;
constexpr uint32_t kBgeoHeaderSize = 44, kBlendStartSize = 8, kBlendLodSize = 12;
constexpr float kStepsAUnit = 2000;
constexpr int kZeroStep = 32768;
constexpr int kHasPosition = 1, kHasNormal = 2, kWordFlags = 3, kStepUnit = 4;

/// Each ID has a word: two flags, for a position and a normal, under a signed step. The steps add up to the place of the ID's vectors,
/// so IDs can share them. That sum is never reset, and after each LOD the LOD's count of vectors is added as well.
class DeltaReader {
public:
    DeltaReader(ByteReader words, Game::Packed<PackedVector> vectors) :
            mWords(words), mVectors(vectors) {}

    DeltaRange Read(ByteReader &table) {
        DeltaRange range{ table.U32(), {} };
        const Game::Packed<int16_t> words = mWords.Array<int16_t>(table.U32(), "morphed vertices");
        range.deltas.resize(words.size());
        for (size_t i = 0; i < words.size(); ++i) {
            const int flags = words[i] & kWordFlags;
            mPlace += (words[i] - flags) / kStepUnit;
            if ((flags & kHasPosition) != 0) {
                range.deltas[i].position = VectorAt(mPlace);
            }
            if ((flags & kHasNormal) != 0) {
                range.deltas[i].normal = VectorAt(mPlace + (flags & kHasPosition));
            }
        }
        mPlace += table.U32();
        return range;
    }

private:
    Float3 VectorAt(int64_t index) const {
        if (index < 0 || static_cast<uint64_t>(index) >= mVectors.size()) {
            mWords.Fail("a vertex uses delta ", index, ", but there are ", mVectors.size());
        }
        const auto unpack = [](uint16_t steps) { return static_cast<float>(steps - kZeroStep) / kStepsAUnit; };
        const PackedVector packed = mVectors[static_cast<size_t>(index)];
        return { unpack(packed[0]), unpack(packed[1]), unpack(packed[2]) };
    }

    ByteReader mWords;
    Game::Packed<PackedVector> mVectors;
    int64_t mPlace = 0;
};

class DeltaWriter {
public:
    explicit DeltaWriter(std::string_view file) :
            mFile(file) {}

    void Write(ByteWriter &table, const DeltaRange &range) {
        const int64_t first = VectorCount();
        for (const Delta &delta : range.deltas) {
            WriteDelta(delta, VectorCount() - first);
        }
        table.U32(range.firstId);
        table.U32(range.deltas.size());
        table.I32(VectorCount() - first);
    }

    int64_t VectorCount() const { return static_cast<int64_t>(vectors.Position() / sizeof(PackedVector)); }

    ByteWriter words, vectors;

private:
    /// `place` counts from the LOD's first vector.
    void WriteDelta(const Delta &delta, int64_t place) {
        constexpr int64_t kLongestStep = std::numeric_limits<int16_t>::max() / kStepUnit;
        // A LOD starts where the run of the one before ended, which may be more than one step from its own first vector.
        const int64_t shortfall = mRun - kLongestStep - place;
        if (shortfall > 0) {
            vectors.WriteAll(std::vector(static_cast<size_t>(shortfall), Pack({})));
            place += shortfall;
        }
        const int flags = Append(delta.position) ? kHasPosition : 0;
        words.I16((place - mRun) * kStepUnit + flags + (Append(delta.normal) ? kHasNormal : 0));
        mRun = place;
    }

    bool Append(const Float3 &vector) {
        const PackedVector packed = Pack(vector);
        const bool moves = packed != Pack({});
        if (moves) {
            vectors.Write(packed);
        }
        return moves;
    }

    PackedVector Pack(const Float3 &vector) const {
        PackedVector packed{};
        std::transform(vector.begin(), vector.end(), packed.begin(), [&](float length) {
            if (!(std::abs(length) * kStepsAUnit < kZeroStep - 1)) {
                Game::Fail(mFile, "a morph moves a vertex by ", length, "; a BGEO holds at most ", (kZeroStep - 1) / kStepsAUnit);
            }
            return static_cast<uint16_t>(std::lround(length * kStepsAUnit) + kZeroStep);
        });
        return packed;
    }

    std::string_view mFile;
    int64_t mRun = 0;
};

} // namespace

Blend &BlendFor(std::vector<Blend> &blends, uint32_t ageAndGender) {
    constexpr uint32_t kAges = 0x7F, kGenders = 0x3000;
    const auto fitting = std::find_if(blends.begin(), blends.end(), [&](const Blend &blend) {
        return (blend.ageAndGender & ageAndGender & kAges) != 0 && (blend.ageAndGender & ageAndGender & kGenders) != 0;
    });
    return fitting != blends.end() ? *fitting : blends.front();
}

std::vector<Blend> ReadBgeo(ByteReader in, Game::Budget &budget) {
    if (in.FixedString(4) != "BGEO" || in.U32() != kBgeoVersion) {
        Game::Fail<UnsupportedFileError>(in.FileName(), "this is not a BGEO of The Sims 3");
    }
    const uint32_t blendCount = in.U32();
    if (const uint32_t lods = in.U32(); lods != kBlendLods) {
        Game::Fail<UnsupportedFileError>(in.FileName(), "a blend has ", lods, " LODs, not ", kBlendLods);
    }
    in.U32(); // word count
    const uint32_t vectorCount = in.U32();
    in.Skip(2 * sizeof(uint32_t)); // record sizes
    ByteReader table = in.At(in.U32(), "blends");
    const ByteReader words = in.At(in.U32(), "words");
    DeltaReader reader(words, in.At(in.U32(), "vectors").Array<PackedVector>(vectorCount, "deltas"));
    budget.Spend(in.FileName(), words.Remaining() / sizeof(int16_t), sizeof(Delta), "morph deltas");
    table.Require(blendCount, kBlendStartSize + kBlendLods * kBlendLodSize, "blends");
    std::vector<Blend> blends(blendCount);
    for (Blend &blend : blends) {
        blend.ageAndGender = table.U32();
        blend.region = table.U32();
        std::generate(blend.lods.begin(), blend.lods.end(), [&] { return reader.Read(table); });
    }
    return blends;
}

Bytes WriteBgeo(const std::vector<Blend> &blends, std::string_view file) {
    ByteWriter table, out;
    DeltaWriter writer(file);
    for (const Blend &blend : blends) {
        table.U32(blend.ageAndGender);
        table.U32(blend.region);
        for (const DeltaRange &range : blend.lods) {
            writer.Write(table, range);
        }
    }
    out.Append("BGEO");
    out.U32(kBgeoVersion);
    out.U32(blends.size());
    out.U32(kBlendLods);
    out.U32(writer.words.Position() / sizeof(int16_t));
    out.I32(writer.VectorCount());
    out.U32(kBlendStartSize);
    out.U32(kBlendLodSize);
    out.U32(kBgeoHeaderSize);
    out.U32(kBgeoHeaderSize + table.Position());
    out.U32(kBgeoHeaderSize + table.Position() + writer.words.Position());
    out.Append(table.View());
    out.Append(writer.words.View());
    out.Append(writer.vectors.View());
    return out.Release();
}

} // namespace Assimp::Sims3

#endif
