/** @file Small models that several tests share, and short ways to load them. */
#pragma once

#include "AssetLib/Sims/Dbpf/PackageBuilder.h"
#include "AssetLib/Sims/Sims2/Sims2Files.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"
#include "Support/SceneQueries.h"

#include <assimp/GameFormats/Common.h>
#include <assimp/GameFormats/Sims2.h>
#include <gmock/gmock.h>

namespace Assimp::GameTest::TS2 {

using testing::ElementsAre;
using testing::FloatNear;
using testing::HasSubstr;
using testing::Pair;

/// OneTriangle with three joints. Its vertices follow joint 2; joints 2 and 0; and joint 0. Joint 2 stands at (1, 0, 0).
Gmdc SkinnedTriangle();

/// A triangle on r_foot, with the 65 joints of a Sim; joint N stands at (0, 0, N / 100).
Gmdc SimTriangle();

/// The resources of a package, in order.
struct Package {
    std::vector<PackedResource> resources;

    /// Takes the place of a resource of that name.
    void Put(uint32_t type, const std::string &name, Bytes bytes);
    void Remove(uint32_t type, const std::string &name);

    /// STEM_gmdc, STEM_gmnd and STEM_shpe.
    void PutShape(const std::string &stem, Gmdc gmdc, const TextPairs &parts);

    Bytes Make() const { return MakePackage(Sims::Generation::Sims2, resources); }
};

/// test/models/Sims/sims2.package. "chest_cres" places the skinned groups "box" and "lid", which has the morph "bulge",
/// and, turned and shifted, the rigid "handle", whose GMDC also has the unlisted "spare". "chest-open_anim" moves the lid.
Package Chest();

/// Files in memory, with an importer over them.
class Sims2Test : public testing::Test {
protected:
    const aiScene &Load(const Gmdc &gmdc) { return importer.Load(Put("x.gmdc", gmdc.Make())); }
    const aiScene &Load(const Package &package) { return importer.Load(Put("x.package", package.Make())); }
    std::string ErrorOf(const Gmdc &gmdc) { return importer.ErrorOf(Put("x.gmdc", gmdc.Make())); }
    std::string ErrorOf(const Package &package) { return importer.ErrorOf(Put("x.package", package.Make())); }

    std::string Put(const std::string &path, Bytes bytes) {
        files[path] = std::move(bytes);
        return path;
    }

    Files files;
    Warnings warnings;
    TestImporter importer{ files };
};

/// In the game's axes.
aiVector3D PlaceOf(const aiScene &scene, const std::string &node, const Moment &moment = {});

/// A copy to edit.
std::unique_ptr<aiScene> CopyOf(const aiScene &scene);

/// Drops all metadata, as an editor does.
void Forget(aiScene &scene);

} // namespace Assimp::GameTest::TS2
