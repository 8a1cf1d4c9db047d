#include "ModelWriter.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "Console.h"
#include "ModelReader.h"
#include "Platform.h"

#include <assimp/config.h>
#include <assimp_game.h>

#include <algorithm>
#include <set>
#include <utility>

namespace Assimp::Tool {

namespace {

constexpr Game::WarningKind kFormatHoldsLess{ "format-holds-less", Game::Severity::Loss, "FBX and glTF hold everything" };

bool IsOneOf(const OutputFormat &format, std::initializer_list<std::string_view> ids) {
    return std::find(ids.begin(), ids.end(), format.id) != ids.end();
}

std::optional<OutputFormat> FindFormat(std::string OutputFormat::*field, std::string_view name) {
    for (const OutputFormat &format : OutputFormats()) {
        if (Game::EqualsIgnoreCase(format.*field, name)) {
            return format;
        }
    }
    return std::nullopt;
}

SceneCounts CountScene(const aiScene &scene) {
    SceneCounts counts;
    std::set<std::string_view> bones, morphs;
    size_t unnamedMorphs = 0;
    std::for_each_n(scene.mMeshes, scene.mNumMeshes, [&](const aiMesh *mesh) {
        std::for_each_n(mesh->mFaces, mesh->mNumFaces, [&](const aiFace &face) {
            counts.triangles += std::max(face.mNumIndices, 2U) - 2;
        });
        std::for_each_n(mesh->mBones, mesh->mNumBones, [&](const aiBone *bone) { bones.insert(Game::ToView(bone->mName)); });
        std::for_each_n(mesh->mAnimMeshes, mesh->mNumAnimMeshes, [&](const aiAnimMesh *morph) {
            morphs.insert(Game::ToView(morph->mName));
            unnamedMorphs += morph->mName.length == 0 ? 1 : 0;
        });
    });
    morphs.erase("");
    counts.meshes = scene.mNumMeshes;
    counts.bones = bones.size();
    counts.morphs = morphs.size() + unnamedMorphs;
    counts.clips = scene.mNumAnimations;
    return counts;
}

/// Takes from the counts what the format cannot hold. Our exporters warn of that themselves; Assimp's do not.
void DiscountLosses(const OutputFormat &format, const std::string &path, SceneCounts &counts, Game::Report &report) {
    const bool isStatic = IsOneOf(format, { "obj", "objnomtl", "ply", "plyb", "stl", "stlb", "stp", "3ds", "3mf", "x", "x3d", "pbrt" });
    std::vector<std::string> lost;
    const auto discount = [&](bool isLost, size_t &count, const char *one, const char *many) {
        if (isLost && count != 0) {
            lost.push_back(CountedNoun(count, one, many));
            count = 0;
        }
    };
    discount(isStatic, counts.bones, "bone", "bones");
    discount(isStatic || IsOneOf(format, { "collada", "gltf", "glb", "skm" }), counts.morphs, "morph", "morphs");
    discount(isStatic || IsOneOf(format, { "gmdc", "5gd", "geom", "simgeom", "package" }), counts.clips, "clip", "clips");
    if (!lost.empty() && !format.isOfGame) {
        report.Warn(kFormatHoldsLess, path, "", "this format is written without the scene's ", Game::Join(lost, ", "));
    }
}

/// Before some exporters Assimp gives each corner a vertex of its own again. It makes room for three a face, and crashes on more.
void KeepPolygonsJoined(const OutputFormat &format, aiScene &scene) {
    const auto hasPolygons = [](const aiMesh *mesh) { return (mesh->mPrimitiveTypes & aiPrimitiveType_POLYGON) != 0; };
    const bool storesFlags = IsOneOf(format, { "assbin", "assxml", "assjson" });
    if (!storesFlags && std::any_of(scene.mMeshes, scene.mMeshes + scene.mNumMeshes, hasPolygons)) {
        scene.mFlags &= ~unsigned(AI_SCENE_FLAGS_NON_VERBOSE_FORMAT);
    }
}

void RequireOutsideArchives(const std::string &path) {
    if (const std::string archive = Archives().ArchiveOn(path); !archive.empty()) {
        Game::Fail(path, "this lies in ", Game::NameOf(archive), ", and archives are only read; write into a folder");
    }
}

struct TextureFile {
    std::string path;
    Game::Bytes bytes;
};

/// Makes files of the embedded textures, and points the materials at them. Their names start with the model's, so that they
/// replace no image of the user's, and have no spaces, at which many readers of MTL stop.
std::vector<TextureFile> TakeTextures(aiScene &scene, const std::string &path) {
    std::vector<TextureFile> files;
    Game::UniqueNames names(Game::UniqueNames::Case::Ignored);
    const auto addFile = [&](const aiTexture &texture) {
        const std::string_view own = Game::ImageStem(Game::ToView(texture.mFilename));
        std::string stem = Game::Concat(Game::StemOf(path), "_", Game::ToFileName(own.empty() ? "texture" : own));
        std::replace(stem.begin(), stem.end(), ' ', '_');
        Game::Bytes bytes = texture.mHeight == 0 ? Game::FileOf(texture).Copy() :
                                                   Game::WritePng(Game::ReadTexture(texture, path, Game::Budget()));
        const char *portable = Game::PortableExtension(bytes);
        std::string name = Game::Concat(names.Take(stem), ".", portable != nullptr ? portable : Game::ToFileName(texture.achFormatHint));
        files.push_back({ Game::Concat(Game::FolderOf(path), name), std::move(bytes) });
        return name;
    };
    std::map<const aiTexture *, std::string> fileNames;
    std::for_each_n(scene.mMaterials, scene.mNumMaterials, [&](aiMaterial *material) {
        for (const TextureReference &reference : TextureReferencesOf(*material)) {
            if (const aiTexture *texture = scene.GetEmbeddedTexture(reference.path.C_Str())) {
                std::string &name = fileNames[texture];
                name = name.empty() ? addFile(*texture) : name;
                const aiString newPath = Game::ToAiString(name);
                material->AddProperty(&newPath, AI_MATKEY_TEXTURE(reference.slot, reference.index));
            }
        }
    });
    // The Collada exporter would write them once more, and fail on a path without a folder.
    std::for_each_n(scene.mTextures, scene.mNumTextures, std::default_delete<aiTexture>());
    delete[] std::exchange(scene.mTextures, nullptr);
    scene.mNumTextures = 0;
    return files;
}

} // namespace

const std::vector<OutputFormat> &OutputFormats() {
    static const std::vector<OutputFormat> formats = [] {
        const std::vector<Exporter::ExportFormatEntry> ours = Plugin::ExportFormats();
        Exporter exporter;
        RegisterGameFormats(exporter);
        std::vector<OutputFormat> all;
        for (size_t i = 0; i < exporter.GetExportFormatCount(); ++i) {
            const aiExportFormatDesc &format = *exporter.GetExportFormatDescription(i);
            const auto isSame = [&](const auto &entry) { return std::string_view(format.id) == entry.mDescription.id; };
            all.push_back({ format.id, format.fileExtension, format.description, std::any_of(ours.begin(), ours.end(), isSame) });
        }
        return all;
    }();
    return formats;
}

std::optional<OutputFormat> FormatWithId(std::string_view id) {
    return FindFormat(&OutputFormat::id, id);
}

std::optional<OutputFormat> FormatWithExtension(std::string_view extension) {
    struct Alias {
        const char *name, *id, *extension;
    };
    // An exporter can list only one extension.
    constexpr Alias kAliases[] = { { "simpe", "gmdc", "simpe" }, { "skp", "skm", "skp" }, { "vtx", "mdl", "dx90.vtx" },
        { "dx90.vtx", "mdl", "dx90.vtx" }, { "sims2pack", "package", "Sims2Pack" }, { "sims3pack", "package", "Sims3Pack" } };
    for (const Alias &alias : kAliases) {
        if (std::optional<OutputFormat> format = FormatWithId(alias.id); format && Game::EqualsIgnoreCase(extension, alias.name)) {
            format->extension = alias.extension;
            return format;
        }
    }
    return FindFormat(&OutputFormat::extension, extension);
}

std::string NoSuchFormat(const std::string &name) {
    std::vector<std::string> ids, names;
    for (const OutputFormat &format : OutputFormats()) {
        ids.push_back(format.id);
        names.insert(names.end(), { format.extension, format.id });
    }
    const std::string suggestion = Plugin::SuggestName(name, names);
    return Game::Concat("there is no format \"", name, "\"", suggestion.empty() ? "." : suggestion, " These can be written: ",
            Game::Join(ids, " "));
}

std::vector<TextureReference> TextureReferencesOf(const aiMaterial &material) {
    std::vector<TextureReference> references;
    std::for_each_n(material.mProperties, material.mNumProperties, [&](const aiMaterialProperty *property) {
        TextureReference reference{ static_cast<aiTextureType>(property->mSemantic), property->mIndex, {} };
        if (Game::ToView(property->mKey) == _AI_MATKEY_TEXTURE_BASE &&
                material.Get(AI_MATKEY_TEXTURE(reference.slot, reference.index), reference.path) == aiReturn_SUCCESS) {
            references.push_back(reference);
        }
    });
    return references;
}

void MakeFolderOf(const std::string &path) {
    RequireOutsideArchives(path);
    const std::filesystem::path folder = ToPath(path).parent_path();
    std::error_code error, ignored;
    std::filesystem::create_directories(folder, error);
    // Another job may have made it meanwhile.
    if (!folder.empty() && error && !std::filesystem::is_directory(folder, ignored)) {
        Game::Fail(ToText(folder), "the folder cannot be made: ", error.message());
    }
}

ModelWriter::ModelWriter(OutputFormat format, const Options &options) :
        mFormat(std::move(format)), mOptions(options) {
    RegisterGameFormats(mExporter);
    mExporter.SetIOHandler(Archives().Share(nullptr));
}

void ModelWriter::SetProperties(const Job &job, ExportProperties &properties) const {
    mOptions.settings.ApplyTo(properties);
    Plugin::SceneSource{ job.input, mOptions.steps }.AddTo(properties);
    properties.SetPropertyString(AI_CONFIG_EXPORT_GAME_TEMPLATE, job.templatePath);
}

void ModelWriter::Transform(aiScene &scene, ExportProperties &properties) const {
    aiMatrix4x4 &root = scene.mRootNode->mTransformation;
    aiMatrix4x4 step;
    if (mOptions.rotation != std::array<float, 3>{}) {
        root *= aiMatrix4x4::RotationX(mOptions.rotation[0], step);
        root *= aiMatrix4x4::RotationY(mOptions.rotation[1], step);
        root *= aiMatrix4x4::RotationZ(mOptions.rotation[2], step);
    }
    if (mOptions.scale && Plugin::IsWrittenByUs(mFormat.id, scene, properties)) {
        properties.SetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, *mOptions.scale);
    } else if (mOptions.scale) {
        root = aiMatrix4x4::Scaling(aiVector3D(*mOptions.scale), step) * root;
    }
}

void ModelWriter::Write(aiScene &scene, const Job &job, const Check &check, JobResult &result) {
    ExportProperties properties;
    SetProperties(job, properties);
    CollectGameWarnings(properties, &result.warnings);
    Transform(scene, properties);
    KeepPolygonsJoined(mFormat, scene);

    Game::Report report;
    if (!mFormat.isOfGame) {
        NoteIdleOption(mOptions, "--template", job.output, "it is for writing the game formats", report);
    }
    result.counts = CountScene(scene);
    DiscountLosses(mFormat, job.output, result.counts, report);
    report.Publish(&result.warnings);
    if (properties.GetPropertyBool(AI_CONFIG_GAME_STRICT)) {
        report.FailOnLoss(job.output);
    }

    const auto prepare = [&](Game::OutputFiles &files) {
        check(files);
        for (const Game::OutputFiles::Output &output : files.Outputs()) {
            result.outputs.push_back(output.path);
        }
        if (mOptions.isDryRun) {
            RequireOutsideArchives(job.output);
            files.Rehearse();
        } else {
            MakeFolderOf(job.output);
        }
    };
    Game::OutputFiles files(*mExporter.GetIOHandler());
    if (Plugin::IsWrittenByUs(mFormat.id, scene, properties)) {
        // These are whole or not at all by themselves.
        properties.SetPropertyCallback(Game::kOutputCheckProperty, [&](void *own) {
            prepare(*static_cast<Game::OutputFiles *>(own));
            return nullptr;
        });
        WriteToDisk(scene, job.output, properties);
    } else if (std::error_code ignored; mFormat.id == "3mf" || std::filesystem::is_other(ToPath(job.output), ignored)) {
        // The exporter of 3MF knows only the disk, and a device or a pipe cannot be replaced.
        files.Add(job.output, {});
        prepare(files);
        if (!mOptions.isDryRun) {
            WriteToDisk(scene, job.output, properties);
        }
    } else {
        WriteToMemory(scene, job.output, properties, files);
        prepare(files);
        files.Commit();
        mExporter.FreeBlob();
    }
}

void ModelWriter::FailAsExporter(const std::string &path) const {
    const std::string cause = mExporter.GetErrorString();
    if (cause.find(": ") != std::string::npos) {
        throw std::runtime_error(cause);
    }
    Game::Fail(path, cause.empty() ? "the exporter gave no file and no cause" : cause);
}

void ModelWriter::WriteToDisk(const aiScene &scene, const std::string &path, const ExportProperties &properties) {
    if (mExporter.Export(&scene, mFormat.id, path, 0, &properties) != aiReturn_SUCCESS) {
        FailAsExporter(path);
    }
}

// Assimp's exporters leave a part of a file when they fail, and do not notice a full disk.
void ModelWriter::WriteToMemory(aiScene &scene, const std::string &path, ExportProperties &properties, Game::OutputFiles &files) {
    std::vector<TextureFile> textures = IsOneOf(mFormat, { "obj", "collada" }) ? TakeTextures(scene, path) : std::vector<TextureFile>();
    properties.SetPropertyString(AI_CONFIG_EXPORT_BLOB_NAME, path);
    const aiExportDataBlob *blob = mExporter.ExportToBlob(&scene, mFormat.id, 0, &properties);
    if (blob == nullptr) {
        FailAsExporter(path);
    }
    for (; blob != nullptr; blob = blob->next) {
        files.AddStreamed(blob->name.C_Str(), [blob](const Game::OutputFiles::Sink &sink) {
            sink({ static_cast<const uint8_t *>(blob->data), blob->size });
        });
    }
    for (TextureFile &texture : textures) {
        files.Add(std::move(texture.path), std::move(texture.bytes));
    }
}

} // namespace Assimp::Tool
