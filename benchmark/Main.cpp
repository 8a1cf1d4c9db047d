/** @file Chooses the models and the work that are measured. */
#include "AssetLib/GameCommon/Core/Messages.h"
#include "Comparisons.h"
#include "Models.h"

#include <iostream>

namespace Assimp::Benchmark {

namespace {

void RegisterModel(const std::string &name, const std::function<std::string()> &path, const std::string &format) {
    const auto add = [other = OtherBuild()](const std::string &row, const std::function<std::unique_ptr<Job>(const Build &)> &make) {
        const auto makeOwn = [=] { return make(OwnBuild()); };
        AgainstBaseline(row, makeOwn);
        if (other) {
            AgainstOther("other_build/" + row, makeOwn, [make, build = *other] { return make(build); });
        }
    };
    add("import/" + name, [=](const Build &build) { return MakeImportJob(path(), "none", "*", build); });
    for (const std::string &target : { format, std::string("glb2"), std::string("fbx") }) {
        add(Game::Concat("export/", name, "/", target), [=](const Build &build) { return MakeExportJob(path(), target, false, build); });
    }
    AgainstOther(
            "template/" + name, [=] { return MakeExportJob(path(), format, true); }, [=] { return MakeExportJob(path(), format); });
}

void RegisterCorpus() {
    const std::pair<const char *, const char *> models[] = {
        { "sims2/smugtomato/TestMesh.5gd", "gmdc" },
        { "sims3/ts4-pets/ahbodyComplete_lod0.simgeom", "geom" },
        { "source/tardis/models/molda/toyota_ext/exterior.mdl", "mdl" },
        { "skm/built-nuclide/models/weapons/v_rifle/v_rifle.skm", "skm" },
        { "source/pony/models/ppm/pony_anims.mdl", "mdl" },
    };
    for (const auto &[file, format] : models) {
        const auto path = [name = file] { return GameTest::CorpusFile(name); };
        RegisterModel(path().substr(path().rfind('/') + 1), path, format);
    }
    const std::string character = GameTest::CorpusFile("source/vsh/models/player/vsh_rewrite/graymann/graymann.mdl");
    AgainstBaseline("import/graymann.mdl/no_clips", [character] { return MakeImportJob(character, "none", ""); });
    RegisterTextures(character);
    RegisterTextures(GameTest::CorpusFile("sims3/made/packages/afBodyDressSunbelt.package"));
    RegisterTextures(GameTest::CorpusFile("sims2/lighting-mod/Lamp_Table_Cubic.package"));
}

void RegisterGrowth(GeneratedModels &models, const std::string &format, Growth growth) {
    const auto path = [&models, format, growth](unsigned times) { return models.Path(format, growth, times); };
    const std::string name = format + "/" + NameOf(growth);
    AgainstOther(
            "tenfold/import/" + name, [=] { return MakeImportJob(path(10)); }, [=] { return MakeImportJob(path(1)); });
    const bool alsoWriters = format == "mdl";
    for (const std::string &target : alsoWriters ? std::vector<std::string>{ format, "glb2", "fbx" } : std::vector{ format }) {
        AgainstOther(
                "tenfold/export/" + target + "/" + NameOf(growth), [=] { return MakeExportJob(path(10), target); },
                [=] { return MakeExportJob(path(1), target); });
    }
}

void RegisterAll(GeneratedModels &models) {
    AgainstBaseline("import/stock/mrfixit.iqm", [] { return MakeImportJob(GameTest::StockModel("IQM/mrfixit.iqm")); });
    for (const std::string format : { "gmdc", "geom", "skm", "mdl" }) {
        RegisterModel(
                "figure." + format, [&models, format] { return models.Path(format, Growth::Vertices, 10); }, format);
    }
    if (GameTest::HasCorpus()) {
        RegisterCorpus();
    } else {
        std::cerr << "There is no corpus of real game files: only generated models are measured.\n";
    }
    for (const std::string format : { "gmdc", "geom", "skm", "mdl" }) {
        RegisterGrowth(models, format, Growth::Vertices);
        RegisterGrowth(models, format, Growth::Bones);
        if (format != "skm") {
            RegisterGrowth(models, format, Growth::Morphs);
        }
        if (format == "skm" || format == "mdl") {
            RegisterGrowth(models, format, Growth::Frames);
        }
    }
    RegisterGrowth(models, "package", Growth::Entries);
    RegisterBatches();
}

} // namespace

} // namespace Assimp::Benchmark

int main(int argc, char **argv) {
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
        return 2;
    }
    Assimp::Benchmark::KeepFreedMemory();
    Assimp::Benchmark::GeneratedModels models;
    Assimp::Benchmark::RegisterAll(models);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
