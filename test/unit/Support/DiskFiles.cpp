#include "Support/DiskFiles.h"

#include "AssetLib/GameCommon/Core/Files.h"

#include <filesystem>
#include <fstream>
#include <random>

namespace Assimp::GameTest {

namespace fs = std::filesystem;

std::string OwnModel(const std::string &name) {
    return ASSIMP_TEST_MODELS_DIR "/" + name;
}

std::string StockModel(const std::string &name) {
#ifdef ASSIMP_GAME_STANDALONE
    return "/usr/share/assimp/models/" + name;
#else
    return OwnModel(name);
#endif
}

std::string CorpusFile(const std::string &name) {
    const char *chosen = std::getenv("ASSIMP_GAME_CORPUS");
    return Game::JoinPath(chosen != nullptr ? chosen : OwnModel("../../../shared/corpus"), name);
}

bool HasCorpus() {
    return fs::is_directory(CorpusFile(""));
}

std::vector<std::string> CorpusFiles(const std::string &family, const std::vector<std::string> &extensions) {
    std::vector<std::string> paths;
    for (const fs::directory_entry &entry : fs::recursive_directory_iterator(CorpusFile(family))) {
        const std::string path = entry.path().string();
        if (std::count(extensions.begin(), extensions.end(), Game::ExtensionOf(path)) != 0) {
            paths.push_back(path);
        }
    }
    std::sort(paths.begin(), paths.end());
    EXPECT_FALSE(paths.empty());
    return paths;
}

Bytes ReadDiskFile(const std::string &path) {
    Bytes bytes(fs::file_size(fs::u8path(path)));
    std::ifstream(fs::u8path(path), std::ios::binary)
            .read(reinterpret_cast<char *>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
    return bytes;
}

Files ReadDiskFolder(const std::string &folder) {
    Files files;
    for (const fs::directory_entry &entry : fs::recursive_directory_iterator(folder)) {
        if (entry.is_regular_file()) {
            files[entry.path().lexically_relative(folder).generic_string()] = ReadDiskFile(entry.path().string());
        }
    }
    return files;
}

ScratchFolder::ScratchFolder(const Files &files) {
    std::random_device random;
    do {
        mPath = (fs::temp_directory_path() / ("assimp-game-" + std::to_string(random()))).string();
    } while (!fs::create_directory(mPath));
    for (const auto &[name, bytes] : files) {
        Write(name, bytes);
    }
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(mPath, ignored);
}

std::string ScratchFolder::Write(const std::string &name, const Bytes &bytes) const {
    fs::create_directories(fs::u8path(Path(name)).parent_path());
    std::ofstream(fs::u8path(Path(name)), std::ios::binary)
            .write(reinterpret_cast<const char *>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
    return Path(name);
}

} // namespace Assimp::GameTest
