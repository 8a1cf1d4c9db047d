#include "AssetLib/GameCommon/Image/ImageFile.h"

#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "AssetLib/GameCommon/Core/FilesPaths.h"
#include "Common/StbCommon.h"

#include <assimp/texture.h>

#include <climits>
#include <memory>

namespace Assimp::Game {

namespace {

Pixels ReadPngOrJpeg(ByteView bytes, std::string_view name, const Budget &budget) {
    const auto size = static_cast<int>(std::min<size_t>(bytes.size, INT_MAX));
    int width = 0, height = 0, channels = 0;
    std::unique_ptr<stbi_uc, void (*)(void *)> rgba(nullptr, stbi_image_free);
    if (stbi_info_from_memory(bytes.data, size, &width, &height, &channels) != 0) {
        CheckImageSides(name, width, height, budget);
        rgba.reset(stbi_load_from_memory(bytes.data, size, &width, &height, &channels, kRgbaSize));
    }
    if (!rgba) {
        Fail(name, "the PNG or JPEG image is damaged, or of a kind that is not supported");
    }
    Pixels pixels{ PixelFormat::RGBA8, static_cast<uint32_t>(width), static_cast<uint32_t>(height), {} };
    pixels.bytes.assign(rgba.get(), rgba.get() + ImageSize(pixels.format, pixels.width, pixels.height));
    return pixels;
}

} // namespace

const char *PortableExtension(ByteView file) {
    if (file.Has(kPngSignature)) {
        return "png";
    }
    return file.Has("\xFF\xD8\xFF") ? "jpg" : nullptr;
}

std::string_view ImageStem(std::string_view name) {
    constexpr std::array<std::string_view, 9> kExtensions{ "bmp", "dds", "jpeg", "jpg", "pcx", "png", "tga", "tif", "vtf" };
    const bool hasExtension = std::find(kExtensions.begin(), kExtensions.end(), ExtensionOf(name)) != kExtensions.end();
    return hasExtension ? StemOf(name) : NameOf(name);
}

Pixels ReadImageFile(const ByteReader &file, const Budget &budget) {
    const ByteView bytes = ByteReader(file).Take(file.Remaining());
    if (PortableExtension(bytes) != nullptr) {
        return ReadPngOrJpeg(bytes, file.FileName(), budget);
    }
    if (bytes.Has(kDdsSignature)) {
        return ReadDds(file, budget);
    }
    // TGA has no signature, but its second byte is 0 or 1, where PCX has a version from 2 up.
    const bool isPcx = bytes.Has("\x0A") && bytes.Has("\x01", 2) && bytes.data[1] >= 2;
    return isPcx ? ReadPcx(file, budget) : ReadTga(file, budget);
}

ByteView FileOf(const aiTexture &texture) {
    return { reinterpret_cast<const uint8_t *>(texture.pcData), texture.mHeight == 0 && texture.pcData != nullptr ? texture.mWidth : 0 };
}

Pixels ReadTexture(const aiTexture &texture, std::string_view name, const Budget &budget) {
    const auto *data = reinterpret_cast<const uint8_t *>(texture.pcData);
    if (data == nullptr || texture.mHeight == 0) {
        return ReadImageFile({ FileOf(texture), name }, budget);
    }
    CheckImageSides(name, texture.mWidth, texture.mHeight, budget);
    return { PixelFormat::BGRA8, texture.mWidth, texture.mHeight,
        { data, data + ImageSize(PixelFormat::BGRA8, texture.mWidth, texture.mHeight) } };
}

} // namespace Assimp::Game
