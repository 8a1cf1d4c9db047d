/** @file Time and memory of a piece of work. */
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <vector>

namespace Assimp::Benchmark {

using Work = std::function<void()>;

inline double SecondsOf(const Work &work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline double Median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

/// Otherwise whichever side first touches pages that were given back to the system pays for them.
void KeepFreedMemory();

/// Heap bytes, counted in operator new and delete.
struct HeapUse {
    double peak, kept;
};

HeapUse HeapUseOf(const Work &work);

} // namespace Assimp::Benchmark
