#if !defined(ASSIMP_BUILD_NO_SKM_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SKM_EXPORTER)

#include "AssetLib/SKM/Export/SkmTemplate.h"

#include "AssetLib/GameCommon/Export/SceneTree.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Opacity.h"

#include <assimp/GameFormats/SKM.h>

#include <set>

namespace Assimp::SKM {

namespace {

void TakeCutOfNode(const aiNode &node, Importer &importer) {
    const Game::Metadata metadata(node.mMetaData);
    if (const std::optional<std::string> way = metadata.Text(AI_METADATA_SKM_CUT)) {
        importer.SetPropertyString(AI_CONFIG_IMPORT_SKM_CUT, *way);
    }
    if (const std::optional<double> rate = metadata.Real(AI_METADATA_SKM_FRAME_RATE)) {
        importer.SetPropertyFloat(AI_CONFIG_IMPORT_SKM_FRAME_RATE, static_cast<ai_real>(*rate));
    }
}

} // namespace

void CutClipsAsFor(Game::ExportContext &context, Importer &importer) {
    for (const Game::NodeList::Entry &node : context.Nodes()) {
        TakeCutOfNode(*node.source, importer);
    }
}

SkmTemplate::SkmTemplate(Game::ExportContext &context, const Game::Model &original, int lod) :
        model(original) {
    context.PassLimitsTo(mProperties);
    mProperties.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, lod);
    CutClipsAsFor(context, mProperties);
    mImport.emplace(context.TemplatePath(), context.io, mProperties);
    mCut = CutClips(*mImport, mFiles.emplace(*mImport));
    if (mCut.configPath) {
        mConfig = mImport->files.ReadCopy(*mCut.configPath);
    }
    for (size_t mesh = 0; mesh < Meshes().meshes.size(); ++mesh) {
        if (!Meshes().meshes[mesh].indices.empty()) {
            mMeshOfPart.push_back(mesh);
        }
    }
    const std::vector<SkpBone> &bones = Poses().bones;
    const auto haveOneParent = [](const SkpBone &bone, const Game::Joint &joint) { return bone.parent == joint.parent; };
    if (model.joints.size() != bones.size() + mCut.config.tags.size() || model.parts.size() != mMeshOfPart.size() ||
            model.clips.size() != mCut.config.clips.size() ||
            !std::equal(bones.begin(), bones.end(), model.joints.begin(), haveOneParent)) {
        Game::Fail(context.path, "the template cannot be used: the bones, meshes and clips of ", mImport->path,
                " do not all survive an import");
    }
}

bool SkmTemplate::HasImage(const aiTexture &texture) {
    std::set<std::string> paths;
    for (const SkmMesh &mesh : Meshes().meshes) {
        paths.insert(mFiles->companions->FindImage(mesh, true).path);
    }
    paths.erase("");
    const auto showsTexture = [&](const std::string &path) {
        bool isSame = false;
        // An image that cannot be read is not the same as any.
        mImport->report.Try(Game::kTextureUnreadable, path, "", [&] {
            const Game::File file = mImport->files.Read(path);
            if (Game::ByteView(file.bytes).AsText() == Game::FileOf(texture).AsText()) {
                isSame = true;
                return;
            }
            Game::Pixels old = Game::ToRgba(Game::ReadImageFile(file.Reader(), mImport->budget));
            const Game::Pixels shown = Game::ToRgba(Game::ReadTexture(texture, path, mImport->budget));
            // FBX and glTF get no alpha that is only a mask.
            if (Game::IsOpaque(shown)) {
                Game::DropAlpha(old);
            }
            isSame = old.width == shown.width && old.bytes == shown.bytes;
        });
        return isSame;
    };
    return std::any_of(paths.begin(), paths.end(), showsTexture);
}

Game::TextEncoding NameEncodingOf(const Game::Model &model) {
    return model.metadata.IsTrue(AI_METADATA_SKM_WINDOWS_1252) ? Game::TextEncoding::Windows1252 : Game::TextEncoding::Utf8;
}

NameField ToNameField(const Game::Model &model, std::string_view name) {
    // ASCII is the same in both encodings, and each of thousands of frames has a name.
    if (Game::IsAscii(name)) {
        return NameField(name);
    }
    const Game::Bytes encoded = Game::EncodeText(name, NameEncodingOf(model));
    // A name that the code page cannot hold stays UTF-8.
    return NameField(Game::DecodeText(encoded, NameEncodingOf(model)) == name ? Game::ByteView(encoded).AsText() : name);
}

} // namespace Assimp::SKM

#endif
