#include "AssetLib/GameCommon/Import/GameImporter.h"

#include "AssetLib/GameCommon/Import/Metadata.h"

#include <assimp/scene.h>

namespace Assimp::Game {

bool GameImporter::CanRead(const std::string &file, IOSystem *io, bool /*checkSignature*/) const {
    return io != nullptr && Recognises(ReadStart(*io, file, kStartSize));
}

void GameImporter::InternReadFile(const std::string &file, aiScene *scene, IOSystem * /*io*/) {
    try {
        // The IOSystem that Assimp passes guesses at paths that do not exist, and would defeat the search order.
        ImportContext context(file, *mImporter->GetIOHandler(), *mImporter);
        Read(context, *scene);
    } catch (const std::bad_alloc &) {
        Fail(file, "there is not enough memory for this model");
    }
    SetFileScale(Metadata(scene->mMetaData).Real(AI_METADATA_GAME_METRES_PER_UNIT).value_or(1));
}

} // namespace Assimp::Game
