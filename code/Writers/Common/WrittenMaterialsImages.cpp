#include "Writers/Common/WrittenMaterialsImages.h"

#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/PixelsNormalMap.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "AssetLib/GameCommon/Core/FilesPaths.h"
#include "Writers/Common/UserData.h"

namespace Assimp::Interchange {

namespace {

bool MayHaveAlpha(Game::ByteView file) {
    constexpr size_t kColorTypeOffset = 25;
    constexpr std::string_view kPlainRgb = "\x02";
    return file.Has(Game::kPngSignature) ? !file.Has(kPlainRgb, kColorTypeOffset) : Game::PortableExtension(file) == nullptr;
}

/// An image that was imported as DDS is still as the game has it.
Game::NormalEncoding EncodingOfDdsNormals(const aiScene &scene) {
    if (IsOfFamily(scene, Game::kSims3)) {
        return Game::NormalEncoding::AlphaAndGreen;
    }
    return IsOfFamily(scene, Game::kSource) ? Game::NormalEncoding::GreenDown : Game::NormalEncoding::GreenUp;
}

} // namespace

const Image *Images::Find(const TextureUse &use, Alpha alpha) {
    if (use.image == nullptr) {
        return nullptr;
    }
    alpha = MayHaveAlpha(Game::FileOf(*use.image)) ? alpha : Alpha::Keep;
    const auto [found, isNew] = mImages.try_emplace({ use.image, alpha });
    if (isNew) {
        Game::TryOrWarn("the image is left out", [&, &image = found->second] { Fill(image, use, alpha); });
    }
    return found->second.mimeType != nullptr ? &found->second : nullptr;
}

void Images::Fill(Image &image, const TextureUse &use, Alpha alpha) {
    const std::string_view stem = use.name.empty() ? "texture" : Game::ImageStem(use.name);
    image.bytes = Game::FileOf(*use.image);
    if (alpha == Alpha::Drop || Game::PortableExtension(image.bytes) == nullptr) {
        Game::Pixels pixels = Game::ToRgba(Game::ReadTexture(*use.image, stem, mContext.budget));
        if (use.isNormalMap && image.bytes.Has(Game::kDdsSignature)) {
            Game::ToGreenUp(pixels, EncodingOfDdsNormals(mContext.scene));
        }
        for (size_t i = Game::kRgbaSize - 1; alpha == Alpha::Drop && i < pixels.bytes.size(); i += Game::kRgbaSize) {
            pixels.bytes[i] = UINT8_MAX;
        }
        image.converted = Game::WritePng(pixels);
        image.bytes = image.converted;
    }
    image.fileName = mNames.Take(Game::ToFileName(stem)) + "." + Game::PortableExtension(image.bytes);
    image.mimeType = image.bytes.Has(Game::kPngSignature) ? "image/png" : "image/jpeg";
}

} // namespace Assimp::Interchange
