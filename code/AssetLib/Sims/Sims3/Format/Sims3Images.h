/** @file The images of The Sims 3 and 4.
 *
 *  _IMG (0x00B2D882) is a DDS or a DST, which has the same header and the fields of its blocks sorted into planes. RLE2 (0x3453CF95)
 *  holds DXT5 blocks in runs, and LRLE (0x2BC04EDF) lossless pixels in runs. Fields.h says where types are described. */
#pragma once

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/Sims/Sims3/Format/Fields.h"

#include <array>

namespace Assimp::Sims3 {

/// The keys under which an image is looked for, in order: The Sims 4 takes it in any of its forms.
inline std::array<ResourceKey, 3> FormsOf(const ResourceKey &key) {
    return { { key, { kRle2Type, key.group, key.instance }, { kLrleType, key.group, key.instance } } };
}

/// Tells the kind by content. Of an RLE2 the smaller mips come only if asked for, of an LRLE never. The view owns its bytes.
Game::PixelView ReadImage(Game::File file, bool withMips, Game::Budget &budget);

/// An _IMG. A DST takes only DXT1 and DXT5.
Bytes WriteNewImage(const Game::Pixels &pixels, bool isDst);

/// A resource of the kind of `old`, which ReadImage has read; for an LRLE, an RLE2. That takes only DXT5.
Bytes WriteImageLike(ByteView old, const Game::Pixels &pixels);

} // namespace Assimp::Sims3
