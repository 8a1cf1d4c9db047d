/** @file The arrays that the parts of a scene own. */
#pragma once

#include <memory>
#include <type_traits>
#include <vector>

namespace Assimp::Game {

/// An array for `delete[]` whose items the caller must all set. With `new[]`, Assimp's constructors would clear them first.
template <class T>
T *NewUnsetArray(size_t count) {
    static_assert(std::is_trivially_destructible_v<T>, "new[] keeps a count before the items of other types");
    return static_cast<T *>(::operator new[](count * sizeof(T)));
}

template <class T>
void MoveInto(std::vector<std::unique_ptr<T>> &items, T **&array, unsigned &count) {
    array = items.empty() ? nullptr : new T *[items.size()];
    for (std::unique_ptr<T> &item : items) {
        array[count++] = item.release();
    }
    items.clear();
}

} // namespace Assimp::Game
