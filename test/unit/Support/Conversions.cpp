#include "Support/Conversions.h"

#include "AssetLib/GameCommon/Messages.h"
#include "AssetLib/GameCommon/Text.h"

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

class WarningLogger : public NullLogger {
public:
    explicit WarningLogger(std::vector<std::string> &lines) :
            mLines(lines) {}

    void OnWarn(const char *message) override {
        if (Game::StartsWithIgnoreCase(message, Game::kWarningTag)) {
            mLines.emplace_back(message + Game::kWarningTag.size());
        }
    }

private:
    std::vector<std::string> &mLines;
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

Warnings::Warnings() {
    DefaultLogger::set(new WarningLogger(mLines));
}

Warnings::~Warnings() {
    DefaultLogger::kill();
}

std::string Warnings::Text() const {
    return Game::Join(mLines, "\n");
}

} // namespace Assimp::GameTest
