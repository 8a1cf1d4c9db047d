/** @file The images that an import draws, where one of the game's shaders combines several or takes an alpha for a mask.
 *  Masks and what is drawn from may be as a VTF has them. All other images here are RGBA8. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/Source/Format/Vmt.h"

namespace Assimp::Source {

constexpr Game::Float3 kWhite{ 1, 1, 1 };

/// To RGBA8. A build without images has no decoder, and reads no VTF that would need one.
Game::Pixels DecodeVtfPixels(const Game::PixelView &image);

/// $color times $color2, held to 0 to 1.
Game::Float3 TintOfVmt(const Vmt &vmt);

/// How a scene's diffuse image differs from the VTF. The default changes nothing.
struct BaseLook {
    /// It colours a pixel as far as its alpha says.
    Game::Float3 maskedTint = kWhite;
    bool alphaIsOpacity = true;
    bool isAdditive = false;

    static BaseLook Of(const Vmt &vmt);

    /// Tints the image, and drops an alpha that is only a mask.
    void Apply(Game::Pixels &rgba) const;

    /// Takes the tint out of an image that has its mask again. Returns false if a pixel is brighter than the tint lets it be.
    bool RemoveTint(Game::Pixels &rgba) const;
};

/// For each pixel, a share of the light from 0 to 1.
struct LightMask {
    enum class Channel {
        Color,
        Alpha,
        InverseAlpha
    };
    /// Null for 1 everywhere.
    const Game::PixelView *image = nullptr;
    Channel channel = Channel::Alpha;

    /// Whether it lets all light through.
    bool IsFull() const;
};

/// The base image where the mask, which has an image, lets it shine.
Game::Pixels DrawGlow(const Game::Pixels &base, const LightMask &mask, const Game::Float3 &tint);

/// The way back: the mask with which `base` gives `glow`.
Game::Pixels MaskOfGlow(Game::Pixels glow, const Game::Pixels &base);

/// The mask, which has an image, times the tint, as sRGB.
Game::Pixels DrawSpecular(const LightMask &mask, const Game::Float3 &tint);

/// From a $phongexponenttexture: glTF's roughness in grey, and the mean of the exponents.
Game::Pixels DrawRoughness(const Game::PixelView &exponents);
float MeanExponent(const Game::PixelView &exponents);

/// A drawn image has no VTF to be compared with, and editors keep neither names nor metadata of images for sure. So the lowest
/// bits of its first pixels hold a mark, and a checksum of its colours. It must have 22 pixels or more.
void Seal(Game::Pixels &rgba);

enum class SealState {
    /// No import drew this image.
    Absent,
    Intact,
    Edited
};

SealState SealOf(const Game::Pixels &rgba);

} // namespace Assimp::Source
