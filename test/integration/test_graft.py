"""scripts/graft, on a stand-in for Assimp's tree that has just the lines it looks for."""
import os
import re

import pytest
from product import ROOT, SKM, copy_model, files_below, run

STAND_IN = {
    "code/CMakeLists.txt": """\
ADD_ASSIMP_IMPORTER( IQM
  AssetLib/IQM/IQMImporter.cpp
)
if (NOT ASSIMP_NO_EXPORT)
  ADD_ASSIMP_EXPORTER( OBJ
    AssetLib/Obj/ObjExporter.cpp)
endif()
ADD_ASSIMP_IMPORTER( SMD
  AssetLib/SMD/SMDLoader.cpp
)
  INSTALL( FILES ${PUBLIC_HEADERS} DESTINATION include)
""",
    "code/Common/Assimp.cpp": "#if ASSIMP_NEEDS_STB_IMAGE\n#define STB_IMAGE_IMPLEMENTATION\n#endif\n",
    "code/Common/ImporterRegistry.cpp": """\
#ifndef ASSIMP_BUILD_NO_IQM_IMPORTER
#include "AssetLib/IQM/IQMImporter.h"
#endif
#if (!defined ASSIMP_BUILD_NO_X_IMPORTER)
    out.push_back(new XFileImporter());
#endif
    out.push_back(new MDLImporter());
""",
    "code/Common/Exporter.cpp": """\
#ifndef ASSIMP_BUILD_NO_ASSJSON_EXPORTER
void ExportAssimp2Json();
#endif
#ifndef ASSIMP_BUILD_NO_ASSJSON_EXPORTER
    exporters.emplace_back("assjson");
#endif
""",
    "test/CMakeLists.txt": "add_executable( unit\n    unit/Main.cpp\n)\nadd_subdirectory(headercheck)\n",
    "doc/Fileformats.md": "__Importers__:\n\n- SMD\n\n__Exporters__:\n\n- ASSBIN\n",
}


@pytest.fixture
def tree(tmp_path):
    for name, text in STAND_IN.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


def graft(*arguments, **options):
    return run(ROOT / "scripts/graft", *arguments, **options)


def snapshot(tree):
    return {name: ((tree / name).read_bytes(), (tree / name).stat().st_mtime_ns) for name in files_below(tree)}


def importers(tree):
    return re.findall(r"new (\w+)", (tree / "code/Common/ImporterRegistry.cpp").read_text())


def export_ids(tree):
    return set(re.findall(r'emplace_back\("(\w+)"', (tree / "code/Common/Exporter.cpp").read_text()))


def test_everything_is_copied_and_registered(tree):
    graft(tree)
    for folder in ("code/AssetLib", "include/assimp", "test/unit/AssetLib", "test/models/Sims", "test/models/Source",
                   "test/models/SKM"):
        assert files_below(tree / folder) == files_below(ROOT / folder)
    assert not (tree / "code/Plugin").exists()
    listed = re.findall(r"^ +(AssetLib/\S+)$", (tree / "code/CMakeLists.txt").read_text(), re.MULTILINE)
    assert sorted(listed) == sorted([f"AssetLib/{name}" for name in files_below(ROOT / "code/AssetLib")] + [
        "AssetLib/IQM/IQMImporter.cpp", "AssetLib/Obj/ObjExporter.cpp)", "AssetLib/SMD/SMDLoader.cpp"])
    assert set(re.findall(r"unit/(\S+)", (tree / "test/CMakeLists.txt").read_text())) == {
        "Main.cpp", *files_below(tree / "test/unit")}
    assert sorted(importers(tree)[:5]) == ["GEOMImporter", "GMDCImporter", "SKMImporter", "SimsPackageImporter",
                                           "SourceImporter"]
    assert importers(tree)[5:] == ["XFileImporter", "MDLImporter"]
    assert export_ids(tree) == {"assjson", "gmdc", "5gd", "geom", "simgeom", "package", "mdl", "vvd", "skm"}
    assert (tree / "doc/Fileformats.md").read_text().count("- SKM") == 2


def test_a_second_run_changes_nothing(tree):
    graft(tree)
    before = snapshot(tree)
    assert graft(tree).stdout.startswith("0 files changed")
    assert snapshot(tree) == before


def test_a_list_from_an_earlier_graft_is_brought_up_to_date(tree):
    graft(tree, "skm")
    lists = tree / "code/CMakeLists.txt"
    current = lists.read_text()
    lists.write_text(current.replace("SKM/SKMImporter.cpp", "SKM/OldName.cpp"))
    graft(tree, "skm")
    assert lists.read_text() == current


@pytest.mark.parametrize("options", [[], ["--import-only"]])
@pytest.mark.parametrize("family, folder, ids", [("sims", "Sims", {"gmdc", "5gd", "geom", "simgeom", "package"}),
                                                 ("source", "Source", {"mdl", "vvd"}), ("skm", "SKM", {"skm"})])
def test_a_family_alone_has_all_that_it_includes(tree, family, folder, ids, options):
    graft(*options, tree, family)
    assert {path.name for path in (tree / "code/AssetLib").iterdir()} == {"GameCommon", folder}
    assert export_ids(tree) == (set() if options else ids) | {"assjson"}
    sources = [path for pattern in ("*.cpp", "*.h") for path in tree.rglob(pattern)]
    ours = r'#include ["<]((?:AssetLib/(?!IQM)|Plugin/|Support/|assimp/GameFormats/).*)[">]'
    for source in sources:
        for header in re.findall(ours, source.read_text()):
            assert any((tree / root / header).exists() for root in ("code", "include", "test/unit")), source


def product_lines(tree):
    return {path: path.read_bytes().count(b"\n") for folder in ("code", "include")
            for path in (tree / folder).rglob("*") if path.is_file()}


def test_the_first_pull_request_is_small(tree):
    before = product_lines(tree)
    graft("--import-only", tree, "skm")
    after = product_lines(tree)
    assert len(after) - len(before) <= 40
    assert sum(after.values()) - sum(before.values()) <= 4000


@pytest.mark.parametrize("family", ["sims", "source", "skm"])
def test_importers_come_without_exporters_and_image_decoding(tree, family):
    graft("--import-only", tree, family)
    ours = [name for name in files_below(tree) if name not in STAND_IN and not name.startswith("test/models/")]
    assert [name for name in ours if "/Export/" in name or "Exporter." in name] == []
    assert any(name.startswith("test/unit/AssetLib/") and "/Import/ut" in name for name in ours)
    for name in ours:
        assert not re.search(r"stbi_|\b(DecodeDxt|ToRgba|WritePng|ExportProperties)\b", (tree / name).read_text()), name
    for name in ("code/Common/Assimp.cpp", "code/Common/Exporter.cpp"):
        assert (tree / name).read_text() == STAND_IN[name]


SHOW_MODEL = """
#include <cstdio>
int main(int, char **arguments) {
    Assimp::Importer importer;
    importer.RegisterLoader(new Assimp::SKMImporter());
    const aiScene *scene = importer.ReadFile(arguments[1], 0);
    aiString image;
    scene->mMaterials[0]->GetTexture(aiTextureType_DIFFUSE, 0, &image);
    std::printf("%u clips, %u textures, %s", scene->mNumAnimations, scene->mNumTextures, image.C_Str());
}
"""


def test_the_importer_alone_builds_and_names_its_image(tree):
    graft("--import-only", tree, "skm")
    sources = [ROOT / "code/Plugin/Standalone/DeadlyErrorBase.cpp", *sorted((tree / "code/AssetLib").rglob("*.cpp"))]
    (tree / "main.cpp").write_text("".join(f'#include "{source}"\n' for source in sources) + SHOW_MODEL)
    run(os.environ.get("CXX", "c++"), "-std=c++17", "-Wall", "-Werror", "-Wno-subobject-linkage",
        "-Wno-unknown-warning-option", "-Icode", "-Iinclude", "main.cpp", "-lassimp", "-o", "show", cwd=tree)
    (tree / "game/models").mkdir(parents=True)
    model = copy_model(SKM, tree / "game/models")
    (tree / "game/models/default.skin").write_text("body,red\n")
    (tree / "game/red.tga").write_text("never decoded")
    assert run(tree / "show", model).stdout == "2 clips, 0 textures, ../red.tga"


def test_an_included_table_comes_with_its_importer(tree):
    graft("--import-only", tree, "sims")
    folder = tree / "code/AssetLib/Sims/Sims3/Format"
    assert (folder / "BoneNames.inl").exists()
    assert any('BoneNames.inl"' in source.read_text() for source in folder.glob("*.cpp"))


def test_a_further_importer_leaves_the_earlier_what_it_needs(tree):
    for family in ("skm", "source"):
        graft("--import-only", tree, family)
    assert graft("--import-only", tree, "source", "skm").stdout.startswith("0 files changed")


def test_importers_alone_cannot_follow_a_whole_graft(tree):
    graft(tree, "skm")
    before = snapshot(tree)
    assert "has our exporters already" in graft("--import-only", tree, "source", status=2).stderr
    assert snapshot(tree) == before


def test_families_can_follow_each_other(tree):
    for family in ("skm", "sims", "source"):
        graft(tree, family)
    assert graft(tree).stdout.startswith("0 files changed")


def test_windows_line_ends_stay(tree):
    registry = tree / "code/Common/ImporterRegistry.cpp"
    registry.write_bytes(registry.read_bytes().replace(b"\n", b"\r\n"))
    graft(tree, "skm")
    assert b"new SKMImporter());\r\n" in registry.read_bytes()
    assert b"\n" not in registry.read_bytes().replace(b"\r\n", b"")


@pytest.mark.parametrize("name", STAND_IN)
@pytest.mark.parametrize("is_missing", [True, False])
def test_an_unknown_tree_is_left_as_it_is(tree, name, is_missing):
    (tree / name).write_text("something else\n")
    if is_missing:
        (tree / name).unlink()
    before = snapshot(tree)
    assert re.search(f"not a checkout of Assimp.*{name}", graft(tree, status=1).stderr)
    assert snapshot(tree) == before


def test_an_unknown_family_is_an_error(tree):
    assert "choose from sims, source, skm" in graft(tree, "quake", status=2).stderr
    assert files_below(tree) == sorted(STAND_IN)
