"""assimp-game export."""
import json
import math
import re
import shutil
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from product import (BOX, CORPUS, GMDC, MDL, MODELS, SKM, STOCK_COMMAND, STOCK_MODELS, bounds, contents_below,
                     copy_model, copy_model_that_warns, count, files_below, game, not_on_windows, run)

STOCK_STEPS = ("-ptv -gsn -dn -gn -jiv -rrm -fd -slm -lbw -vds -icl -sbpt -lh -fuv -fwo -tuv -guv -fid -fixn -tri -cts "
               "-fi -og -om -db -sbc -embtex -gs -cfast -cdefault -cfull --config=fast --left-handed --flip-uv").split()


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def steps_in(log):
    """The post-processing steps that announce themselves in a verbose log."""
    return re.findall(r"T\d+: (\w+(?:Process|Step)\w*) begin", log)


@not_on_windows
@pytest.mark.parametrize("arguments", [["out.ply", "-tri", step] for step in STOCK_STEPS] + [
    ["out.dat", "-fPLY", "-tri"], ["out.dat", "--format=stlb"], ["out.ply", "-fzzz"], ["-fstl"], ["-.ply"], [".ply"],
    ["out.ply", "-rx=0.5", "--rotation-y=1", "-rz=-2"], ["out.stl", "-fobj", "-fply", "-tri", "-tri"]], ids=" ".join)
def test_the_stock_arguments_do_what_they_do_there(arguments, tmp_path):
    results = []
    for name, command in ("ours", game), ("stock", lambda *words, **options: run(STOCK_COMMAND, *words, **options)):
        (tmp_path / name).mkdir()
        shutil.copy(BOX, name)
        log = command("export", "box.obj", *arguments, "-l", "-v", cwd=name).stderr
        results.append((contents_below(tmp_path / name), steps_in(log)))
    assert results[0] == results[1] and len(results[0][0]) == 2


@pytest.mark.parametrize("extension", ["ply", "obj", "glb"])
def test_joined_polygons_do_not_crash_assimp(extension):
    game("export", BOX, f"out.{extension}", "-jiv")
    assert count("Faces", f"out.{extension}") == 12 and bounds(f"out.{extension}") == [[-0.5] * 3, [0.5] * 3]


def test_an_extension_as_the_format_replaces_the_targets(tmp_path):
    game("export", BOX, "out.dat", "-fdae")
    assert "format-unknown" in game("export", BOX, "out.ply", "-fzzz").stderr
    assert files_below(tmp_path) == ["out.dae", "out.ply"]


def test_the_input_is_not_replaced_for_want_of_a_target(tmp_path):
    shutil.copy(BOX, "box")
    assert "OUT is required" in game("export", "box", "-fstl", status=1).stderr
    assert (tmp_path / "box").read_bytes() == BOX.read_bytes()


def test_the_log_has_import_and_export(tmp_path):
    model = copy_model_that_warns(tmp_path / "in")
    assert game("export", model, "out.glb", "-l").stderr.count('"beyond"') == 1
    assert '"beyond"' in game("export", model, "out.ply", "-lo").stderr
    log = (tmp_path / "assimp-log.txt").read_text()
    assert '"beyond"' in log and "format-holds-less" in log


def test_a_success_is_one_line(tmp_path):
    done = game("export", BOX, "new/deeper/BOX.PLY")
    assert (done.stdout, done.stderr) == ("wrote new/deeper/BOX.PLY: 1 mesh, 12 triangles\n", "")
    assert (tmp_path / "new/deeper/BOX.PLY").read_bytes().startswith(b"ply")
    line = game("export", SKM, "a.skm").stdout
    assert re.fullmatch(rf"wrote a.skm, a.skp.*: .* {count('Faces', SKM)} triangles, \d+ bones, 2 clips\n", line)
    assert "clips" not in game("export", SKM, "a.gmdc").stdout


@pytest.mark.parametrize("target, start, others", [
    ("a.FBX", b"Kaydara", []), ("a.Glb", b"glTF\2", []), ("a.simpe", b"\1\0\xff\xff", []),
    ("a.vvd", b"IDSV", ["a.mdl", "a.dx90.vtx"]), ("a.dx90.vtx", b"\7\0\0\0", ["a.mdl", "a.vvd"]),
    ("a.MDL", b"IDST", ["a.vvd", "a.dx90.vtx"])])
def test_the_extension_chooses_the_format(target, start, others, tmp_path):
    game("export", SKM, target)
    assert (tmp_path / target).read_bytes().startswith(start) and set(others) <= set(files_below(tmp_path))
    assert count("Faces", target) == count("Faces", SKM)


def test_unicode_names_and_replacing_files(tmp_path):
    shutil.copytree(MODELS / "Source", "Мои моды")
    for _ in range(2):
        assert "wrote 出力/фигура.fbx" in game("export", "Мои моды/models/figure.mdl", "出力/фигура.fbx").stdout
        game("export", "出力/фигура.fbx", "出力/фигура.mdl", "--template", "Мои моды/models/figure.mdl")
    assert count("Faces", "出力/фигура.mdl") == count("Faces", MDL)
    assert not [name for name in files_below(tmp_path) if name.endswith(".tmp")]


def test_a_material_name_need_not_be_utf8(tmp_path):
    copy = copy_model(MDL, tmp_path)
    assert b"cloth\0" in MDL.read_bytes()
    copy.write_bytes(MDL.read_bytes().replace(b"cloth\0", b"cl\xf6t\xff\0"))
    assert "wrote" in game("export", copy, "out.glb").stdout


@pytest.mark.parametrize("source, target", [("figure.mdl", "figure.mdl"), ("figure.vvd", "./figure.mdl"),
                                            ("figure.mdl", "figure.dx90.vtx")])
def test_a_target_that_is_the_input_is_its_template(source, target, tmp_path):
    copy_model(MDL, tmp_path)
    clips = count("Animations", MDL)
    game("export", source, target, "--clips", "")
    assert count("Animations", "figure.mdl") == clips > 1
    game("export", source, "other.mdl", "--clips", "")
    assert count("Animations", "other.mdl") < clips


@pytest.mark.skipif(not CORPUS.exists(), reason=f"there is no corpus in {CORPUS}")
def test_export_in_place_keeps_the_body_models_that_were_not_loaded(tmp_path):
    for path in (CORPUS / "source/acf/models/bombs/gbu").glob("gbu12.*"):
        shutil.copyfile(path, path.name)
    everything = ["gbu12.mdl", "--raw", "--set", "IMPORT_SOURCE_BODY=*"]
    faces = count("Faces", *everything)
    game("export", "gbu12.mdl", "gbu12.mdl")
    assert count("Faces", *everything) == faces > count("Faces", "gbu12.mdl", "--raw")


def test_a_package_can_be_its_own_target():
    shutil.copy(MODELS / "Sims/sims2.package", "a.package")
    game("export", "a.package", "a.package")
    assert count("Faces", "a.package") == count("Faces", MODELS / "Sims/sims2.package")


@pytest.mark.parametrize("extension", ["skm", "obj", "fbx"])
def test_scale_multiplies_lengths_in_any_format(extension):
    game("export", SKM, f"whole.{extension}")
    game("export", SKM, f"half.{extension}", "--scale", "0.5")
    assert bounds(f"half.{extension}")[1] == pytest.approx([x / 2 for x in bounds(f"whole.{extension}")[1]], rel=1e-4)


def test_set_reaches_the_exporter():
    game("--set", "EXPORT_GAME_SCALE=0.5", "export", SKM, "half.skm")
    assert bounds("half.skm")[1][1] == pytest.approx(bounds(SKM)[1][1] / 2, rel=1e-4)


def test_a_rotation_turns_the_model():
    game("export", SKM, "lying.ply", f"-rx={math.pi / 2}")
    assert bounds("lying.ply")[1][2] == pytest.approx(bounds(SKM)[1][1], rel=1e-4)


def test_strict_writes_nothing_where_something_is_lost(tmp_path):
    warning = game("export", MDL, "in/a.stl").stderr
    assert re.search(r"without the scene's \d+ bones, .*clips.*\[loss: format-holds-less]", warning)
    assert "format-holds-less" in game("export", MDL, "out/a.stl", "--strict", status=11).stderr
    assert "clip-dropped" in game("export", MDL, "out/a.gmdc", "--strict", status=11).stderr
    assert "allows no loss" in game("export", copy_model_that_warns(tmp_path / "in"), "out/a.glb", "--strict",
                                    status=10).stderr
    assert not (tmp_path / "out").exists()
    game("export", BOX, "out/a.stl", "--strict")


@pytest.mark.parametrize("form, start", [("png", b"\x89PNG"), ("dds", b"DDS ")])
def test_obj_has_its_textures_beside_it(form, start, tmp_path):
    game("export", MDL, "out/my figure.obj", "--textures", form)
    assert set(re.findall(r"map_Kd (.*)", (tmp_path / "out/my figure.mtl").read_text())) == {f"my_figure_cloth.{form}"}
    assert (tmp_path / f"out/my_figure_cloth.{form}").read_bytes().startswith(start)


def test_collada_has_its_textures_beside_it(tmp_path):
    game("export", MDL, "фигура.dae")
    images = {unquote(image.text) for image in ElementTree.parse("фигура.dae").findall(".//{*}image/{*}init_from")}
    assert files_below(tmp_path) == ["фигура.dae", *images] == ["фигура.dae", "фигура_cloth.png"]


def test_the_textures_of_other_formats_are_unpacked_too(tmp_path):
    game("export", STOCK_MODELS / "glTF2/BoxTextured-glTF-Binary/BoxTextured.glb", "box.obj")
    [name] = re.findall(r"map_Kd (.*)", (tmp_path / "box.mtl").read_text())
    assert (tmp_path / name).read_bytes().startswith(b"\x89PNG")


def test_the_report_tells_success_and_failure(tmp_path):
    def report(*arguments, status):
        game("export", *arguments, "--report", "report.json", status=status)
        [model] = json.loads((tmp_path / "report.json").read_text())["models"]
        return model

    assert report(BOX, "a.obj", status=0) == {
        "input": str(BOX), "status": "converted", "outputs": ["a.obj", "a.mtl"], "warnings": [], "error": None,
        "counts": {"meshes": 1, "triangles": 12, "bones": 0, "morphs": 0, "clips": 0}}
    assert report("missing.skm", "a.glb", status=10)["error"] == "missing.skm: there is no such file"
    assert report(SKM, "a.zzz", status=233)["status"] == "failed"


@pytest.mark.parametrize("content", [b"", b"not a model at all", GMDC], ids=["empty", "foreign", "cut off"])
def test_a_failed_import_names_the_file_and_writes_nothing(content, tmp_path):
    (tmp_path / "bad.gmdc").write_bytes(GMDC.read_bytes()[:300] if content == GMDC else content)
    assert "assimp-game: error: bad.gmdc: " in game("export", "bad.gmdc", "new/out.fbx", status=10).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["bad.gmdc"]


def test_a_failed_export_gives_its_cause_once(tmp_path):
    (tmp_path / "file").write_text("in the way")
    done = game("export", SKM, "file/out.skm", status=11)
    assert done.stdout == "" and done.stderr.count("file: the folder cannot be made") == 1


@not_on_windows
def test_a_device_can_be_the_target():
    assert game("export", BOX, "/dev/stdout", "-fstl").stdout.startswith("solid")
