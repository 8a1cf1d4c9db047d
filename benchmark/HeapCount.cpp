#include "Measure.h"

#include <malloc.h>

#include <cstdlib>
#include <new>

namespace {

bool isCounting = false;
std::ptrdiff_t bytesInUse = 0, mostBytes = 0;

} // namespace

// The forms for arrays lead to these.
void *operator new(size_t size) {
    void *block = std::malloc(size);
    if (block == nullptr) {
        throw std::bad_alloc();
    }
    if (isCounting) {
        bytesInUse += static_cast<std::ptrdiff_t>(malloc_usable_size(block));
        mostBytes = std::max(mostBytes, bytesInUse);
    }
    return block;
}

[[gnu::noinline]] void operator delete(void *block) noexcept {
    if (isCounting) {
        bytesInUse -= static_cast<std::ptrdiff_t>(malloc_usable_size(block));
    }
    std::free(block);
}

void operator delete(void *block, size_t /*size*/) noexcept {
    operator delete(block);
}

namespace Assimp::Benchmark {

void KeepFreedMemory() {
    constexpr int kLargestFromHeap = 32 << 20;
    mallopt(M_MMAP_THRESHOLD, kLargestFromHeap);
    mallopt(M_TRIM_THRESHOLD, -1);
}

HeapUse HeapUseOf(const Work &work) {
    bytesInUse = mostBytes = 0;
    isCounting = true;
    work();
    isCounting = false;
    return { static_cast<double>(mostBytes), static_cast<double>(bytesInUse) };
}

} // namespace Assimp::Benchmark
