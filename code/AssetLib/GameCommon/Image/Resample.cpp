#include "AssetLib/GameCommon/Image/Resample.h"

namespace Assimp::Game {

namespace {

constexpr uint32_t kWholeWeight = 256;

/// The two old pixels between which the middle of a new one lies.
struct PixelPair {
    size_t first, second;
    uint32_t secondWeight;
};

std::vector<PixelPair> PairsFor(uint64_t oldSide, uint64_t newSide) {
    std::vector<PixelPair> pairs;
    for (uint64_t i = 0; i < newSide; ++i) {
        const uint64_t middle = (2 * i + 1) * oldSide * kWholeWeight / (2 * newSide);
        const uint64_t place = std::max<uint64_t>(middle, kWholeWeight / 2) - kWholeWeight / 2;
        const auto first = static_cast<size_t>(place / kWholeWeight);
        pairs.push_back({ first, std::min(first + 1, static_cast<size_t>(oldSide - 1)), static_cast<uint32_t>(place % kWholeWeight) });
    }
    return pairs;
}

} // namespace

Pixels Resample(const Pixels &rgba, uint32_t width, uint32_t height) {
    if (rgba.width > 2 * width || rgba.height > 2 * height) {
        return Resample(Resample(rgba, std::max((rgba.width + 1) / 2, width), std::max((rgba.height + 1) / 2, height)), width, height);
    }
    Pixels scaled{ rgba.format, width, height, Bytes(size_t(width) * height * kRgbaSize) };
    const std::vector<PixelPair> columns = PairsFor(rgba.width, width);
    const size_t rowSize = rgba.width * kRgbaSize;
    uint8_t *out = scaled.bytes.data();
    for (const PixelPair &rows : PairsFor(rgba.height, height)) {
        const uint8_t *upper = &rgba.bytes[rows.first * rowSize], *lower = &rgba.bytes[rows.second * rowSize];
        for (const PixelPair &column : columns) {
            const auto across = [&](const uint8_t *row) {
                const uint32_t left = row[column.first * kRgbaSize], right = row[column.second * kRgbaSize];
                return left * (kWholeWeight - column.secondWeight) + right * column.secondWeight;
            };
            for (size_t channel = 0; channel < kRgbaSize; ++channel) {
                const uint32_t sum =
                        across(upper + channel) * (kWholeWeight - rows.secondWeight) + across(lower + channel) * rows.secondWeight;
                *out++ = static_cast<uint8_t>((sum + kWholeWeight * kWholeWeight / 2) / (kWholeWeight * kWholeWeight));
            }
        }
    }
    return scaled;
}

} // namespace Assimp::Game
