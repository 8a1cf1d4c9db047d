"""assimp-game as the stock command's stand-in, and its verb `list`."""
import json
import re
import shutil

import pytest
from product import (COMMAND, FIGURES, GMDC, MDL, ROOT, SKM, STOCK_COMMAND, STOCK_MODELS, copy_model,
                     copy_model_that_warns, count, files_below, game, run)

BOX = STOCK_MODELS / "OBJ/box.obj"


def without_times(text):
    return re.sub(r"approx\. [\d.]+", "", text)


def test_help_and_version():
    assert "--set NAME=VALUE" in game("--help").stdout
    assert game().stdout == game("--help").stdout
    assert re.fullmatch(r"assimp-game \d+\.\d+\.\d+ \(Assimp \d+\.\d+\)\n", game("--version").stdout)
    assert "--update" in game("convert", "--help").stdout
    assert "assimp export <model>" in game("export", "--help").stdout


def test_formats_are_listed_after_all_that_assimp_has():
    ours, stock = (set(run(command, "listext").stdout.strip().split(";")) for command in (COMMAND, STOCK_COMMAND))
    assert ours >= stock | {"*.gmdc", "*.geom", "*.package", "*.skm", "*.skp", "*.vvd"}
    ours, stock = (set(run(command, "listexport").stdout.split()) for command in (COMMAND, STOCK_COMMAND))
    assert ours >= stock | {"gmdc", "geom", "package", "skm", "mdl"}


@pytest.mark.parametrize("arguments, status", [
    (["version"], 0), (["export"], 1), (["frobnicate"], 2), (["info", "missing.obj"], 3), (["knowext", "zzz"], 8),
    (["export", "missing.obj", "out.ply"], 10), (["export", BOX, "missing/out.ply"], 11),
    (["export", BOX, "out.zzz"], 233), (["export", BOX, "out.dat", "-fply", "-tri"], 0)])
def test_output_and_exit_codes_are_the_stock_ones(arguments, status, tmp_path):
    ours, stock = (run(command, *arguments, status=status, cwd=tmp_path) for command in (COMMAND, STOCK_COMMAND))
    assert without_times(ours.stdout) == without_times(stock.stdout)


@pytest.mark.parametrize("name", ["MDL/MDL (HL1)/man.mdl", "MDL/MDL3 (3DGS A4)/minigun.MDL", "MD2/faerie.md2",
                                  "OBJ/box.obj", "STL/triangle.stl", "X/test.x", "PLY/cube.ply"])
@pytest.mark.parametrize("keep_extension", [True, False])
def test_other_formats_load_as_before(name, keep_extension, tmp_path):
    model = STOCK_MODELS / name
    if not keep_extension:
        shutil.copytree(model.parent, tmp_path, dirs_exist_ok=True)
        model = shutil.copy(model, tmp_path / model.stem)
    ours, stock = (run(command, "info", model, status=0 if keep_extension else None)
                   for command in (COMMAND, STOCK_COMMAND))
    assert (ours.returncode, without_times(ours.stdout)) == (stock.returncode, without_times(stock.stdout))


@pytest.mark.parametrize("model", FIGURES, ids=lambda path: path.suffix)
@pytest.mark.parametrize("extension", ["", ".bin", ".package"])
def test_the_content_tells_the_format(model, extension, tmp_path):
    copy = copy_model(model, tmp_path)
    assert count("Faces", copy.rename(copy.with_suffix(extension))) == count("Faces", model) > 0


def test_a_name_inside_a_model_does_not_attract_another_importer(tmp_path):
    copy = copy_model(MDL, tmp_path)
    content = bytearray(copy.read_bytes())
    name = b"solid stl/ f castle.mdl\0"
    content[12:12 + len(name)] = name
    copy.unlink()
    (tmp_path / "figure").write_bytes(content)
    assert count("Faces", tmp_path / "figure") == count("Faces", MDL)


def test_a_vvd_as_the_target_writes_the_trio(tmp_path):
    game("export", SKM, tmp_path / "out.vvd")
    assert {"out.mdl", "out.vvd", "out.dx90.vtx"} <= set(files_below(tmp_path))
    assert count("Faces", tmp_path / "out.mdl") == count("Faces", SKM)


def test_set_reaches_the_importer():
    assert count("Animations", SKM) == 2
    assert count("Animations", SKM, "--set", "IMPORT_GAME_CLIPS=wave") == 1
    assert count("Animations", "--set=import_game_clips=", SKM) == 0


def test_set_reaches_the_exporter(tmp_path):
    def top(model):
        return float(re.search(r"Maximum point +\(\S+ (\S+)", game("info", model).stdout)[1])

    game("--set", "EXPORT_GAME_SCALE=0.5", "export", SKM, tmp_path / "half.skm")
    assert top(tmp_path / "half.skm") == pytest.approx(top(SKM) / 2, rel=1e-4)


@pytest.mark.parametrize("assignment, message", [
    ("IMPORT_GAME_LOD=1.5", 'IMPORT_GAME_LOD must be an integer, not "1.5"'),
    ("IMPORT_GAME_LOD=4294967296", "must be an integer"), ("IMPORT_GAME_LOD=", "must be an integer"),
    ("EXPORT_GAME_SCALE=0,5", "must be a number"), ("EXPORT_GAME_SCALE=1e99", "must be a number"),
    ("EXPORT_GAME_SCALE=nan", "must be a number"), ("IMPORT_GAME_LOD", "needs NAME=VALUE")])
def test_a_bad_value_is_an_error(assignment, message):
    assert message in game("info", SKM, "--set", assignment, status=1).stderr


def test_a_bool_is_true_or_false():
    name = re.search(r"^(\w+) \(bool\)", game("properties").stdout, re.MULTILINE)[1]
    game("info", SKM, "--set", f"{name}=True", "--set", f"{name}=0")
    assert "must be true or false" in game("info", SKM, "--set", f"{name}=maybe", status=1).stderr


def test_an_unknown_property_lists_all_of_the_headers():
    headers = "".join(path.read_text() for path in (ROOT / "include").rglob("*.h"))
    names = sorted(re.findall(r'#define AI_CONFIG_\w+ +"(\w+)"', headers))
    message = game("info", SKM, "--set", "COLOUR=red", status=1).stderr
    assert 'no property "COLOUR"' in message
    assert sorted(re.findall(r"^  (\w+) \(", message, re.MULTILINE)) == names
    assert sorted(re.findall(r"^(\w+) \(", game("properties").stdout, re.MULTILINE)) == names


def test_warnings_need_no_flag(tmp_path):
    done = game("info", copy_model_that_warns(tmp_path))
    assert re.search(r'^assimp-game: warning: .*animation\.cfg: clip "beyond" ', done.stderr, re.MULTILINE)
    assert game("export", BOX, tmp_path / "box.ply").stderr == ""


@pytest.mark.parametrize("content", [b"", b"not a model at all", GMDC], ids=["empty", "foreign", "cut off"])
def test_a_failed_import_names_the_file_and_writes_nothing(content, tmp_path):
    (tmp_path / "bad.gmdc").write_bytes(GMDC.read_bytes()[:300] if content == GMDC else content)
    assert "assimp-game: error: bad.gmdc: " in game("export", "bad.gmdc", "out.fbx", status=10, cwd=tmp_path).stderr
    assert files_below(tmp_path) == ["bad.gmdc"]


def test_a_failed_export_gives_its_cause_once(tmp_path):
    arguments = ("export", SKM, tmp_path / "missing/out.skm")
    assert "out.skm: the file cannot be created" in game(*arguments, status=11).stderr
    assert run("sh", "-c", '"$@" 2>&1', "sh", COMMAND, *arguments, status=11).stdout.count("cannot be created") == 1


def test_list_as_json_gives_values_that_choose():
    clips = [choice for choice in json.loads(game("list", SKM, "--json").stdout) if choice["kind"] == "clip"]
    assert [(clip["name"], clip["detail"]) for clip in clips] == [("walk", "13 frames at 30 a second"),
                                                                  ("wave", "13 frames at 30 a second")]
    assert count("Animations", SKM, "--set", f"{clips[1]['property']}={clips[1]['value']}") == 1


@pytest.mark.parametrize("model", FIGURES, ids=lambda path: path.suffix)
def test_list_has_a_row_for_each_choice(model):
    choices = json.loads(game("list", model, "--json").stdout)
    rows = game("list", model).stdout.splitlines()[1:]
    assert [re.split("  +", row)[:2] for row in rows] == [[choice["kind"], choice["name"]] for choice in choices]


def test_list_keeps_odd_names_text(tmp_path):
    copy = copy_model(SKM, tmp_path)
    (tmp_path / "animation.cfg").write_bytes(b"1 13 0 30 // it's\x1b[2J\xe9\n")
    table = game("list", copy).stdout
    assert "\x1b" not in table and "IMPORT_GAME_CLIPS='it'\\''s" in table
    assert json.loads(game("list", copy, "--json").stdout)[-1]["name"].endswith("é")


def test_list_refuses_other_files():
    assert "no model or package" in game("list", BOX, status=3).stderr
    assert "no such file" in game("list", "missing.skm", status=3).stderr
    assert "FILE is required" in game("list", status=1).stderr
