#include "AssetLib/GameCommon/Text.h"
#include "Plugin/ImporterSet.h"

#include <assimp_game.h>

#include <set>

namespace Assimp {

namespace {

/// Assimp gives a file, unseen, to an importer that alone lists its extension. This one lists ours a second time, so that
/// the content decides and a GMDC named .geom opens. It takes only what is left: files that none of ours recognises.
class UnrecognisedFileImporter final : public BaseImporter {
public:
    static constexpr std::string_view kName = "Game formats: damaged or foreign file";

    explicit UnrecognisedFileImporter(const Importer &host) :
            mHost(host), mExtensions(Game::Join(mOurs.Extensions(), " ")) {
        mInfo = { kName.data(), "", "", "", aiImporterFlags_SupportBinaryFlavour, 0, 0, 0, 0, mExtensions.c_str() };
    }

    bool CanRead(const std::string &file, IOSystem *io, bool /*checkSignature*/) const override {
        // Any other .mdl is for Assimp to judge, as it was without us.
        return io != nullptr && mOurs.ByExtension(file) != nullptr && !Game::EndsWithIgnoreCase(file, ".mdl") &&
               mOurs.ByContent(*io, file) == nullptr && !IsForAnotherImporter(file, io);
    }

    const aiImporterDesc *GetInfo() const override { return &mInfo; }

protected:
    // The importer that the extension names knows best what to say.
    void InternReadFile(const std::string &file, aiScene *scene, IOSystem * /*io*/) override {
        Game::ImportContext context(file, *mHost.GetIOHandler(), mHost);
        mOurs.ByExtension(file)->Read(context, *scene);
    }

private:
    /// A program may add an importer for one of our extensions, such as SketchUp's .skp.
    bool IsForAnotherImporter(const std::string &file, IOSystem *io) const {
        for (size_t i = 0; i < mHost.GetImporterCount(); ++i) {
            BaseImporter *other = mHost.GetImporter(i);
            std::set<std::string> extensions;
            other->GetExtensionList(extensions);
            if (other != this && extensions.count(GetExtension(file)) != 0 && other->CanRead(file, io, true)) {
                return true;
            }
        }
        return false;
    }

    const Importer &mHost;
    Plugin::ImporterSet mOurs;
    std::string mExtensions;
    aiImporterDesc mInfo = {};
};

} // namespace

void RegisterGameFormats(Importer &importer) {
    std::vector<BaseImporter *> others;
    for (size_t i = 0; i < importer.GetImporterCount(); ++i) {
        others.push_back(importer.GetImporter(i));
        if (others.back()->GetInfo()->mName == UnrecognisedFileImporter::kName) {
            return;
        }
    }
    // The first importer to claim a file gets it, so ours go first. The stock MDL importer claims every IDST file, and
    // those of OBJ and STL any file with "f " or "stl" near its start. The others keep their order.
    for (BaseImporter *other : others) {
        importer.UnregisterLoader(other);
    }
    for (std::unique_ptr<Game::GameImporter> &ours : Plugin::MakeImporters()) {
        importer.RegisterLoader(ours.release());
    }
    if (importer.GetImporterCount() != 0) {
        importer.RegisterLoader(new UnrecognisedFileImporter(importer));
    }
    for (BaseImporter *other : others) {
        importer.RegisterLoader(other);
    }
}

} // namespace Assimp
