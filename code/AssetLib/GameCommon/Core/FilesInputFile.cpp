#include "AssetLib/GameCommon/Core/FilesInputFile.h"

#include <utility>

namespace Assimp::Game {

InputFile::InputFile(IOSystem &io, std::string path) :
        mPath(std::move(path)), mStream(OpenStream(io, mPath, "rb")) {
    if (!mStream) {
        Fail(mPath, "the file cannot be opened");
    }
    mSize = mStream->FileSize();
}

RawBytes InputFile::Read(uint64_t offset, uint64_t size, const char *what) {
    if (offset > mSize || size > mSize - offset) {
        Fail(mPath, "cut off or damaged: the ", what, " should have ", size, " bytes from offset ", offset, ", but the file ends at ",
                mSize);
    }
    RawBytes bytes(static_cast<size_t>(size));
    if (size == 0) {
        return bytes;
    }
    // A stream out of an archive may be unable to seek. After a failure, its place is unknown.
    const bool isThere = std::exchange(mPosition, UINT64_MAX) == offset ||
                         mStream->Seek(static_cast<size_t>(offset), aiOrigin_SET) == aiReturn_SUCCESS;
    if (!isThere || mStream->Read(bytes.data(), 1, bytes.size()) != bytes.size()) {
        Fail(mPath, "the ", what, " cannot be read");
    }
    mPosition = offset + size;
    return bytes;
}

Bytes ReadStart(IOSystem &io, const std::string &path, size_t size) {
    const Stream stream = OpenStream(io, path, "rb");
    Bytes start(stream ? std::min(size, stream->FileSize()) : 0);
    if (!start.empty()) {
        start.resize(stream->Read(start.data(), 1, start.size()));
    }
    return start;
}

} // namespace Assimp::Game
