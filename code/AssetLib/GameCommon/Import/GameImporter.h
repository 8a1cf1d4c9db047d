/** @file The base of all importers of game formats. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporterChoice.h"
#include "AssetLib/GameCommon/Import/GameImporterImportContext.h"

#include <assimp/BaseImporter.h>
#include <assimp/importerdesc.h>

namespace Assimp::Game {

class GameImporter : public BaseImporter {
public:
    /// Enough of a file's start to tell each of our formats.
    static constexpr size_t kStartSize = 256;

    bool CanRead(const std::string &file, IOSystem *io, bool checkSignature) const final;
    void SetupProperties(const Importer *importer) final { mImporter = importer; }

    /// Whether a file that starts so is in this importer's format.
    virtual bool Recognises(ByteView start) const = 0;

    /// Fills an empty scene. It must refuse a foreign file: Assimp skips CanRead where one importer alone lists an extension.
    virtual void Read(ImportContext &context, aiScene &scene) const = 0;

    virtual std::vector<Choice> ListChoices(ImportContext & /*context*/) const { return {}; }

    /// Whether the file only completes a model that another file stands for, as a VVD does for its MDL.
    virtual bool IsCompanion(ImportContext & /*context*/) const { return false; }

protected:
    void InternReadFile(const std::string &file, aiScene *scene, IOSystem *io) final;

private:
    const Importer *mImporter = nullptr;
};

} // namespace Assimp::Game
