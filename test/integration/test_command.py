"""assimp-game: its arguments, and the verbs that only show something."""
import json
import re
import shutil

import pytest
from product import (BOX, COMMAND, FIGURES, MDL, MODELS, ROOT, SKM, STOCK_COMMAND, STOCK_MODELS, WINDOWS_COMMAND,
                     bounds, copy_model, copy_model_that_warns, count, files_below, game, not_on_windows, run)


def description(text):
    """What `info` says of a model, less the stock command's progress, and the bounds, which it gets wrong."""
    lines = text[text.find("Memory consumption"):].splitlines() if "Memory consumption" in text else []
    return sorted(line.replace("-0.000000", "0.000000") for line in lines if line and " point   " not in line)


def test_help_and_version():
    assert "--set NAME=VALUE" in game("--help").stdout
    assert game().stdout == game("--help").stdout
    assert re.fullmatch(r"assimp-game \d+\.\d+\.\d+ \(Assimp \d+\.\d+\)\n", game("--version").stdout)
    assert re.search(r"^Version \d+\.\d+ ", game("version").stdout, re.MULTILINE)
    assert "--update" in game("convert", "--help").stdout
    text = game("export", "-?").stdout
    assert "assimp-game export IN OUT" in text and "--template" in text and "-ptv" in text
    assert game("help", "export").stdout == text


@not_on_windows
def test_formats_are_listed_after_all_that_assimp_has():
    ours, stock = (set(run(command, "listext").stdout.strip().split(";")) for command in (COMMAND, STOCK_COMMAND))
    assert ours >= stock | {"*.gmdc", "*.geom", "*.package", "*.skm", "*.skp", "*.vvd"}
    ours, stock = (set(run(command, "listexport").stdout.split()) for command in (COMMAND, STOCK_COMMAND))
    assert ours >= stock | {"gmdc", "geom", "package", "skm", "mdl"}


@pytest.mark.parametrize("arguments, status", [
    (["export"], 1), (["frobnicate"], 2), (["info", "missing.obj"], 3), (["exportinfo"], 5), (["exportinfo", "zzz"], 6),
    (["knowext"], 7), (["knowext", "zzz"], 8), (["info", BOX, "-v", "-s"], 10), (["export", BOX], 233),
    (["export", "missing.obj", "out.ply"], 10), (["export", BOX, "out.ply", "-gn", "-gsn"], 10),
    (["export", BOX, BOX / "out.ply"], 11), (["export", BOX, "out.zzz"], 233)])
def test_exit_codes_are_the_stock_ones(arguments, status, tmp_path):
    done = game(*arguments, status=status, cwd=tmp_path)
    assert files_below(tmp_path) == []
    assert status == 8 or (done.stdout == "" and done.stderr.startswith("assimp-game: error: "))
    if not WINDOWS_COMMAND:
        run(STOCK_COMMAND, *arguments, status=status, cwd=tmp_path)


@not_on_windows
@pytest.mark.parametrize("arguments", [["knowext", "obj"], ["exportinfo", "glb2"]])
def test_short_answers_are_the_stock_ones(arguments):
    assert game(*arguments).stdout == run(STOCK_COMMAND, *arguments).stdout


@not_on_windows
def test_only_the_stock_verbs_need_the_stock_command(tmp_path):
    game("dump", SKM, "out.xml", "--set", "IMPORT_GAME_CLIPS=wave", cwd=tmp_path)
    assert re.findall(r'<Animation name="(\w+)"', (tmp_path / "out.xml").read_text()) == ["wave"]
    # A copy does not find the preload library, so it cannot run the stock command.
    alone = shutil.copy(COMMAND, tmp_path)
    for arguments in [["info", SKM], ["listext"], ["listexport"], ["version"], ["export", SKM, tmp_path / "out.fbx"]]:
        assert run(alone, *arguments).stdout
    assert "libassimp_game_preload" in run(alone, "dump", SKM, status=9, cwd=tmp_path).stderr


@pytest.mark.skipif(not WINDOWS_COMMAND, reason="Linux has the stock command")
def test_the_stock_verbs_say_what_they_need():
    assert "dump needs the assimp command" in game("dump", SKM, status=9).stderr


@pytest.mark.parametrize("arguments, status, message", [
    (["exprot"], 2, 'no verb "exprot"; did you mean export?'), (["frobnicate"], 2, "see assimp-game --help"),
    (["export", SKM, "o.skm", "--templat", SKM], 1, "no option --templat; did you mean --template?"),
    (["export", SKM, "o.skm", "--sett", "A=1"], 1, "did you mean --set?"),
    (["export", SKM, "o.skm", "-pvt"], 1, "did you mean -ptv?"),
    (["export", SKM, "o.skm", "-lod=1"], 1, "did you mean --lod?"),
    (["export", SKM, "o.skm", "--frobnicate"], 1, "see assimp-game export --help"),
    (["export", SKM, "o.skm", "GAME_STRICT=1"], 1, "did you mean --set GAME_STRICT=1?"),
    (["convert", SKM, "GAME_STRICT=1", "-tglb", "-o."], 1, "did you mean --set GAME_STRICT=1?"),
    (["export", SKM, "o.skm", "p.skm"], 1, '"p.skm" is one argument too many'),
    (["export", SKM, "o.skm", "--template"], 1, "--template needs a value"),
    (["export", SKM, "o.skm", "--scale", "-1"], 1, "above 0"), (["export", SKM, "o.skm", "-rx=a"], 1, "needs a number"),
    (["export", SKM, "o.skm", "--textures", "pgn"], 1, "did you mean png?"),
    (["export", SKM, "o.skm", "-cfoo"], 1, "needs fast, default or full"),
    (["export", SKM, "o.fxb"], 233, 'no format "fxb"; did you mean fbx?'),
    (["convert", SKM, "-tglb", "-o.", "--updat"], 1, "did you mean --update?"),
    (["convert", SKM, "-tglb", "-o.", "-j0"], 1, "from 1 to"),
    (["info", SKM, "--set", "IMPORT_GAME_CLIP=a"], 1, "did you mean IMPORT_GAME_CLIPS?"),
    (["info", SKM, "--set", "template=a"], 1, "did you mean EXPORT_GAME_TEMPLATE?")])
def test_a_mistake_is_an_error_that_helps(arguments, status, message, tmp_path):
    assert message in game(*arguments, status=status, cwd=tmp_path).stderr
    assert files_below(tmp_path) == []


@not_on_windows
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
    assert (ours.returncode, description(ours.stdout)) == (stock.returncode, description(stock.stdout))


def test_info_gives_the_bounds_below_all_transforms(tmp_path):
    # The triangle (0 0 0) (1 0 0) (0 1 0), moved by 1 along X in a parent that doubles it.
    data = "data:application/octet-stream;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"
    (tmp_path / "a.gltf").write_text(json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
        "nodes": [{"name": "a", "scale": [2, 2, 2], "children": [1]},
                  {"name": "b", "translation": [1, 0, 0], "mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}], "buffers": [{"uri": data, "byteLength": 36}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}]}))
    assert bounds(tmp_path / "a.gltf", "--raw", "-s") == [[2, 0, 0], [4, 2, 0]]
    assert "T:[1.000000 0.000000 0.000000]" in game("info", tmp_path / "a.gltf", "-r", "-v").stdout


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


def test_set_reaches_the_importer():
    assert count("Animations", SKM) == 2
    assert count("Animations", SKM, "--set", "IMPORT_GAME_CLIPS=wave") == 1
    assert count("Animations", "--set=import_game_clips=", SKM) == 0


def test_an_option_outranks_set_which_outranks_the_environment():
    none = {"ASSIMP_IMPORT_GAME_CLIPS": "", "ASSIMP_IMPORT_GAME_LOD": "bad"}
    wave = ["--set", "IMPORT_GAME_CLIPS=wave", "--set", "IMPORT_GAME_LOD=0"]
    assert "must be an integer" in game("info", SKM, env=none, status=1).stderr
    assert "Animations:         1" in game("info", SKM, *wave, env=none).stdout
    assert count("Animations", SKM, "--clips", "wave", "--clips=wal?", *wave) == 2
    assert count("Animations", SKM, "--clips=") == count("Animations", "--clips", "", SKM) == 0


def test_plain_options_choose(tmp_path):
    assert [count(r"Textures \(embed.\)", MDL, "--textures", form) for form in ("PNG", "none")] == [1, 0]
    alone = copy_model(MDL, tmp_path)
    assert count(r"Textures \(embed.\)", alone) == 0
    assert count(r"Textures \(embed.\)", alone, "--search", tmp_path, "--search", MODELS / "Source") == 1
    assert "LOD 5" in game("info", MDL, "--lod", "5", status=3).stderr
    assert "skin" in game("info", MDL, "--skin", "5", status=3).stderr
    assert "needs a skin's number" in game("info", MDL, "--skin", "red", status=3).stderr
    assert "red.skin" in game("info", SKM, "--skin", "red", status=3).stderr


def test_an_option_without_effect_gets_a_note():
    assert re.search(r"--clips does nothing here.*\[note: option-unused]", game("info", BOX, "--clips", "a").stderr)
    assert "only MDL and SKM have skins" in game("info", MODELS / "Sims/figure.gmdc", "--skin", "1").stderr
    assert "option-unused" not in game("info", MDL, "--skin", "0", "--lod", "0", "--clips", "*").stderr


def test_a_pattern_that_matches_nothing_shows_what_there_is():
    warning = game("info", SKM, "--clips", "wave;wlak").stderr
    assert 'no clip matches "wlak"; the file has walk, wave; did you mean walk?' in warning
    assert "pattern" not in game("info", SKM, "--clips", "W*", "--model", "*").stderr
    package = MODELS / "Sims/sims3.package"
    choices = json.loads(game("list", package, "--json").stdout)
    part = next(choice["value"] for choice in choices if choice["property"] == "IMPORT_GAME_MODEL")
    assert "pattern" not in game("info", package, "--model", part).stderr
    for done in game("info", package, "--model", f"{part};zz"), game("info", package, "--model", "zz", status=3):
        assert f'no model or part matches "zz"; the file has {part}' in done.stderr


@pytest.mark.parametrize("model", [SKM, BOX], ids=lambda path: path.suffix)
def test_a_missing_search_path_shows_what_there_is(model, tmp_path):
    (tmp_path / "Игры/hl2").mkdir(parents=True)
    warning = game("info", model, "--search", "Игры/h2l/materials/", cwd=tmp_path).stderr
    assert 'path "Игры/h2l/materials/" does not exist' in warning and "Игры/ has hl2; did you mean hl2?" in warning
    assert "search-path-missing" not in game("info", model, "--search", "Игры/hl2", cwd=tmp_path).stderr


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
    assert game("info", BOX).stderr == ""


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
    assert "\x1b" not in table
    assert ("IMPORT_GAME_CLIPS=\"it's" if WINDOWS_COMMAND else "IMPORT_GAME_CLIPS='it'\\''s") in table
    assert json.loads(game("list", copy, "--json").stdout)[-1]["name"].endswith("é")


def test_list_refuses_other_files():
    assert "no model or package" in game("list", BOX, status=3).stderr
    assert "no such file" in game("list", "missing.skm", status=3).stderr
    assert "FILE is required" in game("list", status=1).stderr
