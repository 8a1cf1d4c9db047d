#include "AssetLib/GameCommon/Image/ImageFile.h"

#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "AssetLib/GameCommon/Paths.h"

namespace Assimp::Game {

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
    if (bytes.Has(kDdsSignature)) {
        return ReadDds(file, budget);
    }
    // TGA has no signature, but its second byte is 0 or 1, where PCX has a version from 2 up.
    const bool isPcx = bytes.Has("\x0A") && bytes.Has("\x01", 2) && bytes.data[1] >= 2;
    return isPcx ? ReadPcx(file, budget) : ReadTga(file, budget);
}

} // namespace Assimp::Game
