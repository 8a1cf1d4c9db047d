/** @file Reading a file through an IOSystem, whole or in parts. */
#pragma once

#include "AssetLib/GameCommon/Core/BytesByteReader.h"

#include <assimp/IOStream.hpp>
#include <assimp/IOSystem.hpp>

#include <memory>
#include <string>

namespace Assimp::Game {

/// Some or all of a file's bytes, with the name that errors give for them.
struct File {
    std::string path;
    RawBytes bytes;

    /// The reader views both members, so the File must stay where it is.
    ByteReader Reader() const { return { bytes, path }; }
};

struct StreamCloser {
    IOSystem *io;
    void operator()(IOStream *stream) const { io->Close(stream); }
};
using Stream = std::unique_ptr<IOStream, StreamCloser>;

inline Stream OpenStream(IOSystem &io, const std::string &path, const char *mode) {
    return Stream(io.Open(path.c_str(), mode), { &io });
}

class InputFile {
public:
    /// Fails if the file cannot be opened.
    InputFile(IOSystem &io, std::string path);

    const std::string &Path() const { return mPath; }
    uint64_t Size() const { return mSize; }

    /// Fails, before it allocates, unless the whole range lies in the file.
    RawBytes Read(uint64_t offset, uint64_t size, const char *what);

private:
    std::string mPath;
    Stream mStream;
    uint64_t mSize = 0, mPosition = 0;
};

/// Up to `size` bytes from a file's start; none if it cannot be read.
Bytes ReadStart(IOSystem &io, const std::string &path, size_t size);

} // namespace Assimp::Game
