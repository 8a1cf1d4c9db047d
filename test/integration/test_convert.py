"""assimp-game convert."""
import json
import os
import pty
import re
import resource
import select
import shutil
import signal
import struct
import subprocess

import pytest
from product import (BOX, GEOM, GMDC, LAUNCH, MDL, MODELS, SKM, STOCK_MODELS, WINDOWS_COMMAND, contents_below,
                     copy_model, copy_model_that_warns, files_below, game, not_on_windows)

# Seconds after which a test takes the command for hung.
PATIENCE = 120


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def convert(*arguments, to="glb", **options):
    return game("convert", *arguments, "--to", to, "--out", "out", **options)


def is_whole_glb(path):
    content = path.read_bytes()
    return content[:12] == struct.pack("<4sII", b"glTF", 2, len(content))


def read_until(screen, text):
    shown = b""
    while text not in shown:
        assert select.select([screen], [], [], PATIENCE)[0], shown
        shown += os.read(screen, 4096)
    return shown


def test_the_tree_is_kept_and_companions_are_not_models(tmp_path):
    for model, folder in [(GMDC, "two"), (GEOM, "three/deep er"), (MDL, "Söurce"), (SKM, "")]:
        copy_model(model, tmp_path / "in" / folder)
    (tmp_path / "in/readme.txt").write_text("o hello")
    (tmp_path / "in/._figure.skm").write_text("attributes")
    if not WINDOWS_COMMAND:  # Wine shows a link as a folder.
        (tmp_path / "in/circle").symlink_to(tmp_path / "in")
    assert convert("in").stdout == "4 converted, 0 failed\n"
    assert files_below(tmp_path / "out") == ["Söurce/figure.glb", "figure.glb", "three/deep er/figure.glb",
                                             "two/figure.glb"]
    assert all(is_whole_glb(path) for path in (tmp_path / "out").rglob("*.glb"))


@pytest.mark.parametrize("extension", ["glb", "gltf", "fbx", "obj", "ply", "skm", "mdl", "gmdc", "geom"])
def test_the_files_are_those_that_export_writes(extension, tmp_path):
    convert(SKM, to=extension)
    (tmp_path / "out").rename("converted")
    (tmp_path / "out").mkdir()
    game("export", SKM, f"out/figure.{extension}")
    names = files_below(tmp_path / "out")
    assert files_below(tmp_path / "converted") == names
    for name in names:
        assert (tmp_path / "converted" / name).read_bytes() == (tmp_path / "out" / name).read_bytes()


def test_named_companions_count_with_their_model_or_stand_for_it():
    assert convert(*MDL.parent.glob("figure.*"), MDL).stdout == "1 converted, 0 failed\n"
    assert convert(MDL.with_suffix(".vvd")).stdout == "1 converted, 0 failed\n"


@pytest.mark.parametrize("name", ["fan2", "fan_2", "fan.old"])
def test_the_companion_of_another_model_is_not_skipped(name, tmp_path):
    for stem in "fan", name:
        for ending in ".mdl", ".vvd", ".dx90.vtx":
            shutil.copy(MDL.with_name("figure" + ending), stem + ending)
    assert convert("fan.mdl", "fan.dx90.vtx", f"{name}.vvd").stdout == "2 converted, 0 failed\n"
    assert files_below(tmp_path / "out") == sorted(["fan.glb", f"{name}.glb"])


def test_patterns_and_brackets_are_names(tmp_path):
    copy_model(SKM, tmp_path / "[a,b]")
    copy_model(GEOM, tmp_path / "Модели")
    assert convert("[a,b]", "Модели/*.geom", "-uj2").stdout == "2 converted, 0 failed\n"
    assert files_below(tmp_path / "out") == ["[a,b]/figure.glb", "figure.glb"]


def test_several_folders_keep_their_names(tmp_path):
    convert(f"{SKM.parent}/", MODELS / "Source")
    assert files_below(tmp_path / "out") == ["SKM/figure.glb", "Source/models/figure.glb"]


def test_rivals_for_a_name_all_get_one(tmp_path):
    other = copy_model(SKM, tmp_path / "other")
    convert(GMDC, SKM, other)
    assert files_below(tmp_path / "out") == ["figure.gmdc.glb", "figure.skm.2.glb", "figure.skm.glb"]


def test_bad_files_do_not_stop_the_rest(tmp_path):
    copy_model_that_warns(tmp_path / "in")
    (tmp_path / "in/cut.skm").write_bytes(SKM.read_bytes()[:100])
    done = convert("in", "missing.skm", "-j1", status=11)
    assert done.stdout == "1 converted, 2 failed\n"
    assert "error: in/cut.skm: " in done.stderr and "error: missing.skm: " in done.stderr
    assert "warning: in/animation.cfg: " in done.stderr and "\r" not in done.stderr
    assert files_below(tmp_path / "out") == ["in/figure.glb"]


def test_a_package_without_a_mesh_fails_only_when_named(tmp_path):
    (tmp_path / "in").mkdir()
    # DBPF 1.1 with an empty index of version 7.
    (tmp_path / "in/tuning.package").write_bytes(struct.pack("<4sII20xIIII48x", b"DBPF", 1, 1, 7, 0, 96, 0))
    assert convert("in").stdout == "0 converted, 1 without a mesh, 0 failed\n"
    assert convert("in/tuning.package", status=11).stdout == "0 converted, 1 failed\n"
    (tmp_path / "in/tuning.package").write_bytes(b"DBPF\1\0\0\0")
    assert convert("in", status=11).stdout == "0 converted, 1 failed\n"


def test_update_skips_until_a_file_of_the_model_changes(tmp_path):
    copy_model(SKM, tmp_path / "in")
    assert convert("in", "--update").stdout == "1 converted, 0 failed\n"
    assert convert("in", "--update").stdout == "0 converted, 1 up to date, 0 failed\n"
    assert convert("in").stdout == "1 converted, 0 failed\n"
    later = (tmp_path / "out/figure.glb").stat().st_mtime + 10
    os.utime("in/figure.skp", (later, later))
    assert convert("in", "--update").stdout == "1 converted, 0 failed\n"


def test_from_takes_other_formats_and_set_applies(tmp_path):
    (tmp_path / "in").mkdir()
    shutil.copy(STOCK_MODELS / "PLY/cube.ply", "in/CUBE.PLY")
    assert "no game model" in convert("in", status=3).stderr
    convert("--from", "obj,ply", "in", to="skm")
    assert {"CUBE.skm", "CUBE.skp"} <= set(files_below(tmp_path / "out"))
    convert(SKM, "--set", "IMPORT_GAME_CLIPS=wave")
    assert b'"wave"' in (content := (tmp_path / "out/figure.glb").read_bytes()) and b'"walk"' not in content


def test_inputs_are_safe_from_outputs(tmp_path):
    copy = copy_model(SKM, tmp_path / "out")
    assert "would replace the input" in convert("out", to="skm", status=11).stderr
    assert copy.read_bytes() == SKM.read_bytes()
    copy_model(SKM, tmp_path)
    assert convert(".", to="skm").stdout == "1 converted, 0 failed\n"


def test_a_side_file_replaces_no_input(tmp_path):
    copy_model(GMDC, tmp_path)
    shutil.copy(GEOM, "figure_1.geom")
    before = contents_below(tmp_path)
    done = game("convert", "figure.gmdc", "figure_1.geom", "--to", "geom", "--out", ".", status=11)
    assert re.search(r"figure.gmdc: its output would replace the input (./)?figure_1.geom", done.stderr)
    assert contents_below(tmp_path) == before


@pytest.mark.parametrize("model, inputs, to", [(MDL, ["figure.vvd"], "mdl"),
                                               (GEOM, ["figure.geom", "other/figure_belly.obj"], "geom")])
def test_the_companions_of_an_input_are_inputs(model, inputs, to, tmp_path):
    copy_model(model, tmp_path)
    (tmp_path / "other").mkdir()
    shutil.copy(BOX, "other/figure_belly.obj")
    before = contents_below(tmp_path)
    assert game("convert", *inputs, "--to", to, "--out", ".", status=11).stdout.startswith("0 converted")
    assert contents_below(tmp_path) == before


def test_a_side_file_replaces_no_output_of_another_job(tmp_path):
    shutil.copy(BOX, "figure_1.obj")
    done = convert(GMDC, "figure_1.obj", to="geom", status=11)
    assert "out/figure_1.geom is an output of figure_1.obj too" in done.stderr
    assert files_below(tmp_path / "out") == ["figure_1.geom"]


def test_models_share_a_side_file_only_if_it_is_the_same(tmp_path):
    for name in "abc":
        shutil.copytree(MODELS / "Source", name)
        for path in list((tmp_path / name / "models").iterdir()):
            path.rename(path.with_name(path.name.replace("figure", name)))
    texture = tmp_path / "c/materials/models/figure/cloth.vtf"
    texture.write_bytes(texture.read_bytes()[:-64] + bytes(range(64)))

    def into_game(*names, **options):
        return game("convert", *(f"{name}/models/{name}.mdl" for name in names), "-uj1", "-tmdl", "-o", "game/models",
                    **options)

    done = into_game("a", "b", "c", status=11)
    assert done.stdout == "2 converted, 1 failed\n" and "cloth.vtf is an output of a/models/a.mdl too" in done.stderr
    before = contents_below(tmp_path / "game")
    assert "may be an output of a model that is up to date" in into_game("a", "b", "c", status=11).stderr
    assert contents_below(tmp_path / "game") == before


def test_a_folder_of_templates_gives_each_model_its_own(tmp_path):
    copy_model(MDL, tmp_path / "originals/props")
    game("convert", "originals", "--to", "fbx", "--out", "edited")
    shutil.copy("edited/props/figure.fbx", "edited/new.fbx")
    done = convert("edited", "--from", "fbx", "--template", "originals", to="mdl", status=11)
    assert done.stdout == "1 converted, 1 failed\n" and "originals/new.mdl" in done.stderr
    assert "props/figure.vvd" in files_below(tmp_path / "out")


def test_the_report_has_each_model(tmp_path):
    copy_model_that_warns(tmp_path / "Мод")
    (tmp_path / "Мод/cut.skm").write_bytes(SKM.read_bytes()[:100])

    def report():
        convert("Мод", "--update", "--report", "logs/report.json", to="gltf", status=11)
        return json.loads((tmp_path / "logs/report.json").read_text())["models"]

    cut, figure = report()
    assert (cut["input"], cut["status"], cut["outputs"], cut["counts"]) == ("Мод/cut.skm", "failed", [], None)
    assert cut["error"].startswith("Мод/cut.skm: ")
    assert (figure["status"], figure["error"], figure["counts"]["clips"]) == ("converted", None, 2)
    assert sorted(figure["outputs"]) == ["out/" + name for name in files_below(tmp_path / "out")]
    [warning] = [warning for warning in figure["warnings"] if warning["kind"] == "texture-missing"]
    assert (warning["severity"], warning["count"]) == ("loss", 2) and '"cloth"' in warning["text"]
    assert report()[1]["status"] == "up to date"


def test_the_report_replaces_no_model(tmp_path):
    copy = copy_model(SKM, tmp_path)
    assert "would replace the model" in convert("--report", copy, GMDC, status=1).stderr
    assert "is the file of --report" in convert(SKM, "--report", "out/figure.skp", to="skm", status=11).stderr
    assert copy.read_bytes() == SKM.read_bytes() and files_below(tmp_path / "out") == ["figure.skp"]


def test_wrong_arguments(tmp_path):
    assert "glb2" in convert(SKM, to="blend", status=1).stderr
    assert "--out is required" in game("convert", SKM, "--to", "glb", status=1).stderr
    (tmp_path / "out").write_text("in the way")
    assert "the folder cannot be made" in convert(SKM, status=11).stderr


@not_on_windows
@pytest.mark.parametrize("extension", ["ply", "glb", "skm"])
def test_a_full_disk_keeps_the_old_file(extension, tmp_path):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    (tmp_path / "out").mkdir()
    (tmp_path / f"out/figure.{extension}").write_text("old")
    # A coverage build must not cut its own records short.
    convert(SKM, to=extension, status=11, preexec_fn=limit_file_size, env={"GCOV_PREFIX": str(tmp_path / "gcov")})
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == ["old"]


@not_on_windows
def test_a_terminal_shows_progress_and_ctrl_c_leaves_whole_files(tmp_path):
    for index in range(20):
        copy_model(SKM, tmp_path / f"in/{index}")
    # Opening a pipe that nothing writes to never ends, so the signal finds the command at work.
    os.mkfifo("endless.mtl")
    (tmp_path / "endless.obj").write_text("mtllib endless.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    screen, terminal = pty.openpty()
    process = subprocess.Popen([*LAUNCH, "convert", "in", "endless.obj", "-tglb", "-oout", "-j2", "--report=r.json"],
                               stdout=terminal, stderr=terminal,
                               preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    os.close(terminal)
    try:
        read_until(screen, b"\r3 of 21 done")
        process.send_signal(signal.SIGINT)
        shown = read_until(screen, b"not reached")
        process.wait(PATIENCE)
    finally:
        process.kill()
        os.close(screen)
    assert process.returncode == -signal.SIGINT
    written = files_below(tmp_path / "out")
    assert f"{len(written)} converted, 0 failed, {21 - len(written)} not reached".encode() in shown
    assert all(is_whole_glb(tmp_path / "out" / name) for name in written)
    statuses = [model["status"] for model in json.loads((tmp_path / "r.json").read_text())["models"]]
    assert (statuses.count("converted"), statuses.count("not reached")) == (len(written), 21 - len(written))


@pytest.mark.skipif(not WINDOWS_COMMAND, reason="it is about the console of Windows")
def test_a_windows_console_shows_any_name_and_ctrl_c_leaves_whole_files(tmp_path):
    models = 300
    for index in range(models):
        copy_model(SKM, tmp_path / f"in/{index}")
    process, screen = pty.fork()
    if process == 0:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        os.execvp(LAUNCH[0], [*LAUNCH, "convert", "Нет.skm", "in", "-tglb", "-oout", "-j1"])
    try:
        read_until(screen, "Нет.skm".encode())
        os.write(screen, b"\x03")
        shown = read_until(screen, b"reached")
    except BaseException:
        os.kill(process, signal.SIGKILL)
        raise
    finally:
        status = os.waitpid(process, 0)[1]
        os.close(screen)
    written = files_below(tmp_path / "out")
    # Wine's console moves the cursor where it could print a space.
    assert re.search(rb"(?<!\d)%d\D+converted" % len(written), re.sub(rb"\x1b\[[\d?;]*\w", b" ", shown))
    assert status != 0 and len(written) < models and all(is_whole_glb(tmp_path / "out" / name) for name in written)
