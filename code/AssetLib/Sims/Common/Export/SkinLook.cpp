#if !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER)

#include "AssetLib/Sims/Common/Export/SkinLook.h"

#include "AssetLib/GameCommon/Image/Resample.h"
#include "AssetLib/Sims/Common/SkinColor.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <utility>

namespace Assimp::Sims {

namespace {

constexpr Game::WarningKind kSkinCovered{ "skin-covered", Game::Severity::Note };
constexpr const char *kOutlineRemedy = "for a new outline, give the image an alpha channel that is clear where skin is to show";
constexpr Game::WarningKind kSkinKept{ "skin-kept", Game::Severity::Note, kOutlineRemedy };
constexpr Game::WarningKind kSkinPaintDropped{ "skin-paint-dropped", Game::Severity::Loss, kOutlineRemedy };

constexpr int kCovering = UINT8_MAX;

/// The median of the colours that would explain each pixel, weighted by how much skin shows there. Strokes do not move it, and it
/// follows a filter that has changed the whole image.
SkinColor MedianSkinColor(const Game::Pixels &shown, const Game::Pixels &stored) {
    std::array<std::array<uint64_t, UINT8_MAX + 1>, 3> votes{};
    uint64_t total = 0;
    for (size_t i = 0; i < shown.bytes.size(); i += Game::kRgbaSize) {
        const uint8_t *pixel = &shown.bytes[i], *old = &stored.bytes[i];
        const int bare = kCovering - old[3], weight = bare * bare;
        total += weight;
        for (size_t c = 0; c < votes.size() && bare != 0; ++c) {
            votes[c][std::clamp((kCovering * pixel[c] - old[3] * old[c] + bare / 2) / bare, 0, kCovering)] += weight;
        }
    }
    SkinColor skin{};
    for (size_t c = 0; c < votes.size(); ++c) {
        for (uint64_t below = votes[c][0]; 2 * below < total;) {
            below += votes[c][++skin[c]];
        }
    }
    return skin;
}

/// How many of the pixels that let skin show are as expected, and are opaque.
size_t CountExplained(const Game::Pixels &shown, const Game::Pixels &expected, const Game::Pixels &stored) {
    size_t count = 0;
    for (size_t i = 0; i < shown.bytes.size(); i += Game::kRgbaSize) {
        const uint8_t *pixel = &shown.bytes[i];
        count += stored.bytes[i + 3] != kCovering && pixel[3] == kCovering && Game::IsSamePixel(pixel, &expected.bytes[i], 3);
    }
    return count;
}

/// Makes an opaque pixel into one that gives its colour over the skin, with the least alpha from `alpha` on that can.
void LiftOffSkin(uint8_t *pixel, int alpha, const SkinColor &skin) {
    for (size_t c = 0; c < skin.size(); ++c) {
        const int gap = std::abs(pixel[c] - skin[c]), room = pixel[c] > skin[c] ? kCovering - skin[c] : skin[c];
        alpha = gap == 0 ? alpha : std::max(alpha, (gap * kCovering + room - 1) / room);
    }
    for (size_t c = 0; c < skin.size(); ++c) {
        pixel[c] = static_cast<uint8_t>(skin[c] + std::lround(double(pixel[c] - skin[c]) * kCovering / alpha));
    }
    pixel[3] = static_cast<uint8_t>(alpha);
}

void TakeOffSkin(Game::ExportContext &context, const std::string &name, Game::Pixels &shown, const Game::Pixels &stored) {
    const SkinColor skin = MedianSkinColor(shown, stored);
    Game::Pixels overSkin = stored;
    Game::LayOver(overSkin, skin);
    const bool hasSkin = CountExplained(shown, overSkin, stored) >= CountExplained(shown, stored, stored);
    const Game::Pixels &expected = hasSkin ? overSkin : stored;
    size_t bare = 0, painted = 0, cleared = 0;
    for (size_t i = 0; i < shown.bytes.size(); i += Game::kRgbaSize) {
        if (stored.bytes[i + 3] == 0) {
            ++bare;
            cleared += shown.bytes[i + 3] != kCovering;
            painted += shown.bytes[i + 3] == kCovering && !Game::IsSamePixel(&shown.bytes[i], &expected.bytes[i], 3);
        }
    }
    // An image that brings its own alpha for the skin has not been laid over any.
    if (bare == 0 ? !Game::IsOpaque(shown) : 2 * cleared > bare) {
        return;
    }
    const bool coversSkin = 2 * painted <= bare;
    size_t recolored = 0;
    for (size_t i = 0; i < shown.bytes.size(); i += Game::kRgbaSize) {
        uint8_t *pixel = &shown.bytes[i];
        const uint8_t *old = &stored.bytes[i];
        const uint8_t unerased = pixel[3];
        const bool isSame = Game::IsSamePixel(pixel, &expected.bytes[i], 3);
        recolored += !isSame && old[3] != 0;
        if (isSame || (old[3] == 0 && !coversSkin)) {
            std::memcpy(pixel, old, Game::kRgbaSize);
        } else if (hasSkin && old[3] != 0) {
            LiftOffSkin(pixel, old[3], skin);
        } else {
            pixel[3] = old[3] == 0 ? kCovering : old[3];
        }
        pixel[3] = std::min(pixel[3], unerased);
    }
    if (!coversSkin) {
        context.Warn(kSkinPaintDropped, name, "most of the bare skin in the image \"", name,
                "\" is painted over, which would hide the whole Sim; only the paint on the clothes counts");
    } else if (painted != 0) {
        context.Warn(kSkinCovered, name, painted, " pixels of the image \"", name, "\" showed the Sim's skin, and now cover it with paint");
    } else if (2 * recolored > shown.bytes.size() / Game::kRgbaSize - bare) {
        context.Warn(kSkinKept, name, "most of the image \"", name, "\" is new, but the Sim's skin shows through it where it did before");
    }
}

} // namespace

Game::ImageLook LookOverSkin(Game::ExportContext &context, std::string name) {
    Game::ImageLook look;
    look.undo = [&context, imageName = std::move(name)](Game::Pixels &shown, const Game::Pixels &stored) {
        if (!Game::IsOpaque(stored)) {
            TakeOffSkin(context, imageName, shown, Game::Resample(stored, shown.width, shown.height));
        }
    };
    return look;
}

} // namespace Assimp::Sims

#endif
