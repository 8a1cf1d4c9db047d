/** @file Where test files are, and scratch folders. */
#pragma once

#include "Support/MemoryFiles.h"

#include <gtest/gtest.h>

namespace Assimp::GameTest {

/// One of our own models, such as "Sims/figure.gmdc".
std::string OwnModel(const std::string &name);

/// One of Assimp's test models, such as "X/Testwuson.X".
std::string StockModel(const std::string &name);

/// A real game file, such as "sims2/smugtomato/TestMesh.5gd". They may not be shipped: see SKIP_WITHOUT_CORPUS.
std::string CorpusFile(const std::string &name);

/// The sorted paths of a family's corpus files with one of these lower-case extensions.
std::vector<std::string> CorpusFiles(const std::string &family, const std::vector<std::string> &extensions);

bool HasCorpus();

#define SKIP_WITHOUT_CORPUS() \
    if (!::Assimp::GameTest::HasCorpus()) GTEST_SKIP() << "skipped: there is no corpus of real game files"

Bytes ReadDiskFile(const std::string &path);

/// Every file below a folder, by relative path.
Files ReadDiskFolder(const std::string &folder);

/// A new folder that goes with the object.
class ScratchFolder {
public:
    explicit ScratchFolder(const Files &files = {});
    ScratchFolder(const ScratchFolder &) = delete;
    ScratchFolder &operator=(const ScratchFolder &) = delete;
    ~ScratchFolder();

    std::string Path(const std::string &name = "") const { return mPath + "/" + name; }

    /// Makes the folders on the way, and returns the whole path.
    std::string Write(const std::string &name, const Bytes &bytes) const;

    Files Contents() const { return ReadDiskFolder(mPath); }

private:
    std::string mPath;
};

} // namespace Assimp::GameTest
