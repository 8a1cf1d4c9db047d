#include "AssetLib/GameCommon/Image/PixelsNormalMap.h"

#include <cmath>

namespace Assimp::Game {

void ToGreenUp(Pixels &rgba, NormalEncoding encoding) {
    if (encoding == NormalEncoding::GreenUp) {
        return;
    }
    constexpr float kHalf = 127.5F, kMiddleByte = 128;
    for (uint8_t *pixel = rgba.bytes.data(), *end = pixel + rgba.bytes.size(); pixel != end; pixel += kRgbaSize) {
        if (encoding == NormalEncoding::GreenDown) {
            pixel[1] = static_cast<uint8_t>(255 - pixel[1]);
        } else {
            const float x = pixel[3] - kHalf, y = pixel[1] - kHalf;
            pixel[0] = pixel[3];
            pixel[2] = static_cast<uint8_t>(std::sqrt(std::max(kHalf * kHalf - x * x - y * y, 0.F)) + kMiddleByte);
            pixel[3] = 255;
        }
    }
}

} // namespace Assimp::Game
