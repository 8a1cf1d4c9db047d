#include "Plugin/Interchange/Images.h"

#include "AssetLib/GameCommon/Messages.h"
#include "AssetLib/GameCommon/Paths.h"

namespace Assimp::Interchange {

namespace {

constexpr std::string_view kPngStart = "\x89PNG", kJpegStart = "\xFF\xD8\xFF";

/// Empty for an array of texels.
Game::ByteView FileOf(const aiTexture &texture) {
    return { reinterpret_cast<const uint8_t *>(texture.pcData), texture.mHeight == 0 && texture.pcData != nullptr ? texture.mWidth : 0 };
}

} // namespace

const Image *Images::Find(const TextureUse &use, Alpha alpha) {
    if (use.image == nullptr) {
        return nullptr;
    }
    const auto [found, isNew] = mImages.try_emplace({ use.image, Alpha::Keep });
    if (isNew) {
        Game::TryOrWarn("the image is left out", [&, &image = found->second] { Fill(image, use, alpha); });
    }
    return found->second.mimeType != nullptr ? &found->second : nullptr;
}

void Images::Fill(Image &image, const TextureUse &use, Alpha /*alpha*/) {
    image.bytes = FileOf(*use.image);
    const bool isJpeg = image.bytes.Has(kJpegStart);
    if (!isJpeg && !image.bytes.Has(kPngStart)) {
        Game::Fail(mContext.path, "texture \"", use.name, "\" is neither PNG nor JPEG");
    }
    const std::string_view stem = Game::StemOf(use.name);
    image.fileName = mNames.Take(Game::ToFileName(stem.empty() ? "texture" : stem)) + (isJpeg ? ".jpg" : ".png");
    image.mimeType = isJpeg ? "image/jpeg" : "image/png";
}

} // namespace Assimp::Interchange
