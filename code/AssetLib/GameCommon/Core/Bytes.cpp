#include "AssetLib/GameCommon/Core/Bytes.h"

namespace Assimp::Game {

uint32_t ByteReader::VarInt() {
    uint32_t value = 0;
    for (unsigned shift = 0; shift < 32; shift += 7) {
        const uint32_t group = U8();
        value |= (group & 0x7F) << shift;
        if (group < 0x80) {
            return value;
        }
    }
    Fail("the number that ends at offset ", mPosition, " has more than 32 bits");
}

std::string_view ByteReader::FixedString(size_t size) {
    const std::string_view field = Take(size).AsText();
    return field.substr(0, field.find('\0'));
}

std::string_view ByteReader::CString() {
    constexpr size_t kLongest = 4096;
    const std::string_view rest = mBytes.AsText().substr(mPosition, kLongest + 1);
    const size_t length = rest.find('\0');
    if (length == std::string_view::npos) {
        Fail("cut off or damaged: the string at offset ", mPosition, " has no end");
    }
    mPosition += length + 1;
    return rest.substr(0, length);
}

void ByteReader::FailAtOffset(int64_t offset, const char *what) const {
    Fail("cut off or damaged: the offset of the ", what, " is ", offset, ", but the data has ", mBytes.size, " bytes");
}

void ByteReader::FailOnCount(uint64_t count, size_t itemSize, const char *what) const {
    Fail("cut off or damaged: ", count, " ", what, itemSize > 1 ? Concat(" of ", itemSize, " bytes") : "",
            " should stand at offset ", mPosition, ", but the data ends at ", mBytes.size);
}

} // namespace Assimp::Game
