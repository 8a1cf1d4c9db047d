/** @file Models of any size, written on demand. */
#pragma once

#include "Support/DiskFiles.h"

namespace Assimp::Benchmark {

enum class Growth {
    Vertices,
    Bones,
    Morphs,
    Frames,
    Entries
};

const char *NameOf(Growth growth);

class GeneratedModels {
public:
    /// A model with `times` as many of one thing as the smallest.
    std::string Path(const std::string &format, Growth growth, unsigned times);

private:
    GameTest::ScratchFolder mFolder;
};

} // namespace Assimp::Benchmark
