/** @file The arrays that an aiScene owns, from vectors. */
#pragma once

#include <algorithm>
#include <vector>

namespace Assimp::GameTest {

template <class T>
T *CopyOf(const std::vector<T> &items) {
    T *copy = items.empty() ? nullptr : new T[items.size()];
    std::copy(items.begin(), items.end(), copy);
    return copy;
}

template <class T>
void SetArray(const std::vector<T> &items, T *&array, unsigned &count) {
    array = CopyOf(items);
    count = static_cast<unsigned>(items.size());
}

} // namespace Assimp::GameTest
