#include "AssetLib/GameCommon/Core/TextUniqueNames.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Game {

std::string UniqueNames::KeyOf(std::string_view name) const {
    return mCase == Case::Ignored ? ToLower(name) : std::string(name);
}

std::string UniqueNames::Take(std::string_view wanted) {
    std::string stem = ToUtf8(wanted.substr(0, wanted.find('\0')));
    stem.resize(CutUtf8(stem, mLongest).size());
    const auto [entry, isNew] = mLastSuffix.try_emplace(KeyOf(stem), 1);
    if (isNew) {
        return stem;
    }
    // A `.2`, not `_2`: Assimp's glTF exporter makes ids of the second kind itself, and fails on a clash.
    for (unsigned &lastSuffix = entry->second;;) {
        const std::string suffix = "." + std::to_string(++lastSuffix);
        std::string name = std::string(CutUtf8(stem, mLongest - suffix.size())) + suffix;
        if (mLastSuffix.try_emplace(KeyOf(name), 1).second) {
            return name;
        }
    }
}

} // namespace Assimp::Game
