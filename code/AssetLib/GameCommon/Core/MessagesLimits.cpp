#include "AssetLib/GameCommon/Core/MessagesLimits.h"

#include "AssetLib/GameCommon/Core/Messages.h"

#include <assimp/GameFormats/Common.h>

#include <algorithm>

namespace Assimp::Game {

namespace {

uint64_t Allowed(const Limit &limit, double scale) {
    constexpr double kLargestScale = 1e6;
    return static_cast<uint64_t>(static_cast<double>(limit.amount) * (scale > 0 ? std::min(scale, kLargestScale) : 1));
}

constexpr const char *kRemedy = "; the property " AI_CONFIG_GAME_LIMIT_SCALE " raises it";

} // namespace

void Budget::Check(std::string_view file, uint64_t count, const Limit &limit) const {
    if (count > Allowed(limit, mScale)) {
        Fail(file, count, " ", limit.unit, " are past the limit of ", Allowed(limit, mScale), kRemedy);
    }
}

void Budget::Spend(std::string_view file, uint64_t count, uint64_t itemSize, const char *what) {
    const double total = mSpent + static_cast<double>(count) * static_cast<double>(itemSize) / (1 << 20);
    const uint64_t allowed = Allowed(Limits::kMemory, mScale);
    if (total > static_cast<double>(allowed)) {
        Fail(file, count, " more ", what, " would pass the limit of ", allowed, " ", Limits::kMemory.unit, kRemedy);
    }
    mSpent = total;
}

} // namespace Assimp::Game
