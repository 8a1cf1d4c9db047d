#include "Jobs.h"

#include <assimp/DefaultIOSystem.h>
#include <assimp/GameFormats/Common.h>
#include <assimp/cexport.h>

#include <filesystem>
#include <fstream>

namespace Assimp::Benchmark {

namespace {

namespace fs = std::filesystem;

using SceneCopy = std::unique_ptr<const aiScene, decltype(&aiFreeScene)>;

SceneCopy CopyOf(const aiScene *scene) {
    aiScene *copy = nullptr;
    aiCopyScene(scene, &copy);
    return { copy, aiFreeScene };
}

/// Notes each file that is read to its end.
class ReadRecorder : public DefaultIOSystem {
public:
    explicit ReadRecorder(std::set<std::string> &paths) :
            mPaths(paths) {}

    IOStream *Open(const char *path, const char *mode) override {
        IOStream *stream = DefaultIOSystem::Open(path, mode);
        mOpen[stream] = path;
        return stream;
    }

    void Close(IOStream *stream) override {
        if (stream->Tell() == stream->FileSize()) {
            mPaths.insert(mOpen[stream]);
        }
        DefaultIOSystem::Close(stream);
    }

private:
    std::set<std::string> &mPaths;
    std::map<IOStream *, std::string> mOpen;
};

void Choose(Importer &importer, const char *textures, const char *clips) {
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, textures);
    importer.SetPropertyString(AI_CONFIG_IMPORT_GAME_CLIPS, clips);
}

void Load(Importer &importer, const std::string &path) {
    if (importer.ReadFile(path, 0) == nullptr) {
        throw std::runtime_error(importer.GetErrorString());
    }
}

class ImportJob : public Job {
public:
    ImportJob(std::string path, const char *textures, const char *clips, const Build &build) :
            mPath(std::move(path)), mFiles(FilesReadBy(mPath, textures, clips)) {
        build.addImporters(mImporter);
        Choose(mImporter, textures, clips);
        for (const std::string &file : mFiles) {
            mFileBytes += fs::file_size(file);
        }
    }

    void Run() override { Load(mImporter, mPath); }

    void RunBaseline() override {
        ReadFiles(mFiles);
        mCopy = CopyOf(mImporter.GetScene());
    }

    void Clear() override {
        mCopy.reset();
        mImporter.FreeScene();
    }

private:
    std::string mPath;
    std::set<std::string> mFiles;
    Importer mImporter;
    SceneCopy mCopy{ nullptr, aiFreeScene };
};

class ExportJob : public Job {
public:
    ExportJob(const std::string &modelPath, std::string format, bool hasTemplate, const Build &build) :
            mFormat(std::move(format)) {
        build.addImporters(mImporter);
        build.addExporters(mExporter);
        mImporter.SetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "none");
        Load(mImporter, modelPath);
        if (hasTemplate || mFormat == "package") {
            mProperties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, modelPath);
        }
        ExportJob::Run();
        for (auto &[name, bytes] : mFolder.Contents()) {
            mFileBytes += mOutputs.emplace_back(std::move(bytes)).size();
        }
        ExportJob::Clear();
    }

    void Run() override {
        if (mExporter.Export(mImporter.GetScene(), mFormat, mFolder.Path("x." + mFormat), 0, &mProperties) != aiReturn_SUCCESS) {
            throw std::runtime_error(mExporter.GetErrorString());
        }
    }

    // Exporter::Export, too, frees its copy of the scene before it returns.
    void RunBaseline() override {
        CopyOf(mImporter.GetScene());
        for (size_t i = 0; i < mOutputs.size(); ++i) {
            std::ofstream(mFolder.Path(std::to_string(i)), std::ios::binary)
                    .write(reinterpret_cast<const char *>(mOutputs[i].data()), static_cast<std::streamsize>(mOutputs[i].size()));
        }
    }

    void Clear() override {
        fs::remove_all(mFolder.Path());
        fs::create_directory(mFolder.Path());
    }

private:
    std::string mFormat;
    GameTest::ScratchFolder mFolder;
    Importer mImporter;
    Exporter mExporter;
    ExportProperties mProperties;
    std::vector<Game::Bytes> mOutputs;
};

} // namespace

std::unique_ptr<Job> MakeImportJob(const std::string &path, const char *textures, const char *clips, const Build &build) {
    return std::make_unique<ImportJob>(path, textures, clips, build);
}

std::unique_ptr<Job> MakeExportJob(const std::string &modelPath, const std::string &format, bool hasTemplate, const Build &build) {
    return std::make_unique<ExportJob>(modelPath, format, hasTemplate, build);
}

std::set<std::string> FilesReadBy(const std::string &path, const char *textures, const char *clips) {
    std::set<std::string> paths{ path };
    GameTest::TestImporter importer;
    importer.SetIOHandler(new ReadRecorder(paths));
    Choose(importer, textures, clips);
    importer.Load(path);
    return paths;
}

void ReadFiles(const std::set<std::string> &paths) {
    for (const std::string &file : paths) {
        const Game::RawBytes bytes(fs::file_size(file));
        std::ifstream(file, std::ios::binary).read(reinterpret_cast<char *>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
    }
}

} // namespace Assimp::Benchmark
