#include "Support/MemoryFiles.h"

#include <assimp/MemoryIOWrapper.h>

namespace Assimp::GameTest {

namespace {

class AppendingStream : public IOStream {
public:
    AppendingStream(Bytes &bytes, size_t room) :
            mBytes(bytes), mRoom(room) {}

    size_t Write(const void *buffer, size_t size, size_t count) override {
        count = std::min(count, (mRoom - mBytes.size()) / std::max<size_t>(size, 1));
        const auto *first = static_cast<const uint8_t *>(buffer);
        mBytes.insert(mBytes.end(), first, first + size * count);
        return count;
    }

    size_t Read(void * /*buffer*/, size_t /*size*/, size_t /*count*/) override { return 0; }
    aiReturn Seek(size_t /*offset*/, aiOrigin /*origin*/) override { return aiReturn_FAILURE; }
    size_t Tell() const override { return mBytes.size(); }
    size_t FileSize() const override { return mBytes.size(); }
    void Flush() override {}

private:
    Bytes &mBytes;
    size_t mRoom;
};

} // namespace

IOStream *MemoryFiles::Open(const char *path, const char *mode) {
    if (mode[0] == 'w') {
        Bytes &bytes = mFiles[path] = {};
        size_t room = mCapacity;
        for (const auto &[name, content] : mFiles) {
            room -= std::min(room, content.size());
        }
        return new AppendingStream(bytes, room);
    }
    const auto file = mFiles.find(path);
    if (file == mFiles.end()) {
        return nullptr;
    }
    // MemoryIOStream must not get a null pointer, even for no bytes.
    file->second.reserve(1);
    return new MemoryIOStream(file->second.data(), file->second.size());
}

void MemoryFiles::Close(IOStream *stream) {
    delete stream;
}

} // namespace Assimp::GameTest
