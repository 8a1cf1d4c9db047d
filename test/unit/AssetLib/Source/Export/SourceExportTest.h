/** @file Writes a scene as a Source model, checks the files, and reads them back. */
#pragma once

#include "AssetLib/Source/Export/WrittenModel.h"
#include "AssetLib/Source/HandMadeModel.h"

namespace Assimp::GameTest {

class SourceExportTest : public HandMadeTest {
protected:
    static constexpr const char *kTarget = "game/models/out.mdl";

    const aiScene &RoundTrip(const aiScene &scene, bool isNew = true) {
        exporter.Save(scene, "mdl", kTarget);
        CheckWrittenModel(files, "out", isNew);
        return reader.Load(kTarget);
    }

    RawRecord Written(const std::string &ending = ".mdl") const { return { &files.at("game/models/out" + ending) }; }

    TestExporter exporter{ files };
    TestImporter reader{ files };
};

} // namespace Assimp::GameTest
