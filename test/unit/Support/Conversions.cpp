#include "Support/Conversions.h"

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/postprocess.h>
#include <assimp/DefaultLogger.hpp>

#ifdef ASSIMP_GAME_STANDALONE
#include <assimp_game.h>
#endif

namespace Assimp::GameTest {

namespace {

template <class Host>
void AddFormats([[maybe_unused]] Host &host) {
#ifdef ASSIMP_GAME_STANDALONE
    RegisterGameFormats(host);
#endif
}

/// Unlike DefaultLogger it passes on a repeated line, so that a test can tell one warning from two.
class PlainLogger : public NullLogger {
public:
    explicit PlainLogger(LogStream &stream) :
            mStream(stream) {}

    void OnWarn(const char *message) override { mStream.write(message); }

private:
    LogStream &mStream;
};

} // namespace

TestImporter::TestImporter() {
    AddFormats<Importer>(*this);
}

TestImporter::TestImporter(Files &files) :
        TestImporter() {
    SetIOHandler(new MemoryFiles(files));
}

const aiScene &TestImporter::Load(const std::string &path, unsigned steps) {
    if (ReadFile(path, steps | aiProcess_ValidateDataStructure) == nullptr) {
        throw std::runtime_error(GetErrorString());
    }
    return *GetScene();
}

std::string TestImporter::ErrorOf(const std::string &path) {
    return ReadFile(path, aiProcess_ValidateDataStructure) == nullptr ? GetErrorString() : "";
}

TestExporter::TestExporter() {
    AddFormats<Exporter>(*this);
}

TestExporter::TestExporter(Files &files, size_t capacity) :
        TestExporter() {
    SetIOHandler(new MemoryFiles(files, capacity));
}

void TestExporter::Save(const aiScene &scene, const std::string &format, const std::string &path) {
    if (const std::string error = ErrorOf(scene, format, path); !error.empty()) {
        throw std::runtime_error(error);
    }
}

std::string TestExporter::ErrorOf(const aiScene &scene, const std::string &format, const std::string &path) {
    if (Export(&scene, format, path, 0, &properties) == aiReturn_SUCCESS) {
        return "";
    }
    return *GetErrorString() != '\0' ? GetErrorString() : "a failure without a message";
}

Warnings::Warnings() :
        mOwnsLogger(DefaultLogger::isNullLogger()) {
    if (mOwnsLogger) {
        DefaultLogger::set(new PlainLogger(*this));
    } else {
        // Or a first warning that repeats the log's last line would be swallowed.
        DefaultLogger::get()->info("collecting warnings");
        DefaultLogger::get()->attachStream(this, Logger::Warn);
    }
}

Warnings::~Warnings() {
    if (mOwnsLogger) {
        DefaultLogger::kill();
    } else {
        DefaultLogger::get()->detachStream(this, Logger::Warn);
    }
}

void Warnings::write(const char *message) {
    const std::string_view line = message;
    if (const size_t tag = line.find(Game::kWarningTag); tag != std::string_view::npos) {
        const std::string_view text = line.substr(tag + Game::kWarningTag.size());
        mLines.emplace_back(text.substr(0, text.find('\n')));
    }
}

std::string Warnings::Text() const {
    return Game::Join(mLines, "\n");
}

} // namespace Assimp::GameTest
