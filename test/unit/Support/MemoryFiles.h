/** @file An IOSystem over files in memory, like a game's archive. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <assimp/IOStream.hpp>
#include <assimp/IOSystem.hpp>

#include <map>
#include <string>

namespace Assimp::GameTest {

using Game::Bytes;

/// Contents by exact path.
using Files = std::map<std::string, Bytes>;

inline Bytes ToBytes(std::string_view text) {
    return { text.begin(), text.end() };
}

inline std::string ToText(Game::ByteView bytes) {
    return { bytes.begin(), bytes.end() };
}

class MemoryFiles : public IOSystem {
public:
    /// `files` must outlive it. A write fails if it would make all of them larger than `capacity`.
    explicit MemoryFiles(Files &files, size_t capacity = SIZE_MAX) :
            mFiles(files), mCapacity(capacity) {}

    bool Exists(const char *path) const override { return mFiles.count(path) != 0; }
    char getOsSeparator() const override { return '/'; }
    IOStream *Open(const char *path, const char *mode) override;
    void Close(IOStream *stream) override;
    bool CreateDirectory(const std::string & /*path*/) override { return true; }
    bool DeleteFile(const std::string &path) override { return mFiles.erase(path) != 0; }

private:
    Files &mFiles;
    size_t mCapacity;
};

} // namespace Assimp::GameTest
