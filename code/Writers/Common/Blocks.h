/** @file The bytes of a large file, in blocks that never move: growing one array would cost more than all else. */
#pragma once

#include "AssetLib/GameCommon/Export/OutputFiles.h"

#include <memory>

namespace Assimp::Interchange {

class Blocks {
public:
    size_t Size() const { return mSize; }

    /// Appends `size` bytes in one piece, which the caller must all set, now or later.
    uint8_t *Extend(size_t size) {
        if (mBlocks.empty() || size > mRoom) {
            mRoom = std::max(size, kUsualSize);
            mBlocks.push_back({ std::unique_ptr<uint8_t[]>(new uint8_t[mRoom]), 0 });
        }
        Block &block = mBlocks.back();
        mRoom -= size;
        mSize += size;
        return block.bytes.get() + std::exchange(block.size, block.size + size);
    }

    void Append(Game::ByteView bytes) { std::copy_n(bytes.data, bytes.size, Extend(bytes.size)); }
    void Zeros(size_t size) { std::fill_n(Extend(size), size, 0); }

    void WriteTo(const Game::OutputFiles::Sink &sink) const {
        for (const Block &block : mBlocks) {
            sink({ block.bytes.get(), block.size });
        }
    }

private:
    /// Below the size for which malloc asks the system for fresh pages.
    static constexpr size_t kUsualSize = 60000;

    struct Block {
        std::unique_ptr<uint8_t[]> bytes;
        size_t size;
    };

    std::vector<Block> mBlocks;
    size_t mSize = 0, mRoom = 0;
};

} // namespace Assimp::Interchange
