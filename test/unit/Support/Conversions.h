/** @file Importing and exporting in one line, with the warnings at hand. */
#pragma once

#include "Support/MemoryFiles.h"

#include <assimp/scene.h>
#include <assimp/Exporter.hpp>
#include <assimp/Importer.hpp>
#include <assimp/LogStream.hpp>

namespace Assimp::GameTest {

/// An Importer with the game formats, over the disk or over `files`.
class TestImporter : public Importer {
public:
    TestImporter();
    explicit TestImporter(Files &files);

    /// The validated scene, which holds until the next call. Throws the error, which fails the test.
    const aiScene &Load(const std::string &path, unsigned steps = 0);

    /// The error; empty if the file loads.
    std::string ErrorOf(const std::string &path);
};

/// An Exporter with the game formats, over the disk or over `files`.
class TestExporter : public Exporter {
public:
    TestExporter();
    explicit TestExporter(Files &files, size_t capacity = SIZE_MAX);

    /// Throws the error, which fails the test.
    void Save(const aiScene &scene, const std::string &format, const std::string &path);

    /// The error; empty if the scene is written.
    std::string ErrorOf(const aiScene &scene, const std::string &format, const std::string &path);

    ExportProperties properties;
};

/// Collects the game formats' warnings while it lives. A logger that exists, as in Assimp's test runner, stays in place.
class Warnings : public LogStream {
public:
    Warnings();
    Warnings(const Warnings &) = delete;
    Warnings &operator=(const Warnings &) = delete;
    ~Warnings() override;

    void write(const char *message) override;

    /// One a line.
    std::string Text() const;
    size_t Count() const { return mLines.size(); }

private:
    bool mOwnsLogger;
    mutable std::vector<std::string> mLines;
};

} // namespace Assimp::GameTest
