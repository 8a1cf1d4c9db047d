/** @file A scene's textures as PNG or JPEG files, which every reader takes. */
#pragma once

#include "AssetLib/GameCommon/Core/TextUniqueNames.h"
#include "Writers/Common/WrittenMaterials.h"

#include <map>

namespace Assimp::Interchange {

struct Image {
    /// Unique, and without a folder.
    std::string fileName;
    const char *mimeType = nullptr;
    /// The scene's own, or `converted`.
    Game::ByteView bytes;
    Game::Bytes converted;
};

enum class Alpha : uint8_t {
    Keep,
    Drop
};

class Images {
public:
    explicit Images(Game::ExportContext &context) :
            mContext(context) {}

    /// Converts each texture at most once. Null if the image is not embedded or, with a warning, unreadable.
    const Image *Find(const TextureUse &use, Alpha alpha);

private:
    void Fill(Image &image, const TextureUse &use, Alpha alpha);

    Game::ExportContext &mContext;
    std::map<std::pair<const aiTexture *, Alpha>, Image> mImages;
    Game::UniqueNames mNames{ Game::UniqueNames::Case::Ignored };
};

} // namespace Assimp::Interchange
