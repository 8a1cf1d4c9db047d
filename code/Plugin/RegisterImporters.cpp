#include "AssetLib/GameCommon/Text.h"
#include "Plugin/ImporterSet.h"

#include <assimp_game.h>

namespace Assimp {

namespace {

/// Assimp gives a file, unseen, to an importer that alone lists its extension. This one lists ours a second time, so that
/// the content decides and a GMDC named .geom opens. It takes only what is left: files that none of ours recognises.
class UnrecognisedFileImporter final : public BaseImporter {
public:
    static constexpr std::string_view kName = "Game formats: damaged or foreign file";

    UnrecognisedFileImporter() :
            mExtensions(Game::Join(mOurs.Extensions(), " ")) {
        mInfo = { kName.data(), "", "", "", aiImporterFlags_SupportBinaryFlavour, 0, 0, 0, 0, mExtensions.c_str() };
    }

    bool CanRead(const std::string &file, IOSystem *io, bool /*checkSignature*/) const override {
        // Any other .mdl is for Assimp to judge, as it was without us.
        return io != nullptr && mOurs.ByExtension(file) != nullptr && !Game::EndsWithIgnoreCase(file, ".mdl") &&
               mOurs.ByContent(*io, file) == nullptr;
    }

    const aiImporterDesc *GetInfo() const override { return &mInfo; }
    void SetupProperties(const Importer *importer) override { mImporter = importer; }

protected:
    // The importer that the extension names knows best what to say.
    void InternReadFile(const std::string &file, aiScene *scene, IOSystem * /*io*/) override {
        Game::ImportContext context(file, *mImporter->GetIOHandler(), *mImporter);
        mOurs.ByExtension(file)->Read(context, *scene);
    }

private:
    Plugin::ImporterSet mOurs;
    std::string mExtensions;
    aiImporterDesc mInfo = {};
    const Importer *mImporter = nullptr;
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
        importer.RegisterLoader(new UnrecognisedFileImporter);
    }
    for (BaseImporter *other : others) {
        importer.RegisterLoader(other);
    }
}

} // namespace Assimp
