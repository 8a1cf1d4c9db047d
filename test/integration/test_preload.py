"""The preload library, in programs that were built without us."""
import re
import shutil
import sys
from pathlib import Path

import pytest
from product import PRELOAD, PRELOADED, SKM, STOCK_COMMAND, copy_model_that_warns, count, run

CLIENTS = Path(__file__).parent / "clients"

CTYPES_CLIENT = """
import ctypes, sys
assert "libassimp.so" not in open("/proc/self/maps").read()
assimp = ctypes.CDLL(sys.argv[3], ctypes.RTLD_LOCAL)
assimp.aiImportFile.restype = ctypes.c_void_p
scene = assimp.aiImportFile(sys.argv[1].encode(), 0)
sys.exit(assimp.aiExportScene(ctypes.c_void_p(scene), b"skm", sys.argv[2].encode(), 0) if scene else 1)
"""


@pytest.fixture(scope="module")
def c_client(tmp_path_factory):
    program = tmp_path_factory.mktemp("c") / "c_api"
    run("cc", CLIENTS / "c_api.c", "-o", program, "-lassimp")
    return program


def test_the_stock_command(tmp_path):
    run(STOCK_COMMAND, "export", SKM, tmp_path / "out.ply", status=10)
    done = run(STOCK_COMMAND, "export", copy_model_that_warns(tmp_path / "in"), tmp_path / "out.skm", env=PRELOADED)
    assert "warning: " in done.stderr
    assert count("Faces", tmp_path / "out.skm") == count("Faces", SKM)


def test_the_stock_command_keeps_its_own_log(tmp_path):
    done = run(STOCK_COMMAND, "export", copy_model_that_warns(tmp_path), tmp_path / "out.ply", "-l", env=PRELOADED)
    assert "Info, " in done.stderr and "GameFormats: " in done.stderr


def test_an_fbx_that_the_stock_command_scales_to_metres_keeps_its_size(tmp_path):
    def top_of(model):
        info = run(STOCK_COMMAND, "info", model, env=PRELOADED).stdout
        return [float(word) for word in re.search(r"Maximum point +\((.*)\)", info)[1].split()]

    run(STOCK_COMMAND, "export", SKM, tmp_path / "a.fbx", env=PRELOADED)
    run(STOCK_COMMAND, "export", tmp_path / "a.fbx", tmp_path / "a.skm", "-gs", env=PRELOADED)
    assert top_of(tmp_path / "a.skm") == pytest.approx(top_of(SKM), rel=1e-3)


def test_the_c_api(c_client, tmp_path):
    run(c_client, SKM, "skm", tmp_path / "out.skm", status=1)
    done = run(c_client, SKM, "skm", tmp_path / "out.skm", env=PRELOADED)
    assert (done.stdout, done.stderr) == ("2 meshes, 2 clips\n", "")
    assert count("Faces", tmp_path / "out.skm") == count("Faces", SKM)


def test_the_c_api_does_not_lose_the_cause_of_a_failed_export(c_client, tmp_path):
    done = run(c_client, SKM, "skm", tmp_path / "missing/out.skm", env=PRELOADED, status=2)
    assert "out.skm: the file cannot be created" in done.stderr


def test_the_environment_sets_properties(c_client, tmp_path):
    arguments = (c_client, SKM, "ply", tmp_path / "out.ply")
    assert run(*arguments, env=PRELOADED | {"ASSIMP_IMPORT_GAME_CLIPS": "walk"}).stdout == "2 meshes, 1 clips\n"
    assert "must be an integer" in run(*arguments, env=PRELOADED | {"ASSIMP_IMPORT_GAME_LOD": "top"}).stderr


def test_python_ctypes(tmp_path):
    library = re.search(r"libassimp\.so\S* => (\S+)", run("ldd", STOCK_COMMAND).stdout)[1]
    run(sys.executable, "-c", CTYPES_CLIENT, SKM, tmp_path / "out.skm", library, status=1)
    run(sys.executable, "-c", CTYPES_CLIENT, SKM, tmp_path / "out.skm", library, env=PRELOADED)
    assert count("Faces", tmp_path / "out.skm") == count("Faces", SKM)


def test_a_program_without_assimp_loads_nothing_more():
    done = run("cat", "/proc/self/maps", env=PRELOADED)
    assert PRELOAD.name in done.stdout and done.stderr == ""
    assert "libassimp.so" not in done.stdout and "libassimp_game_hooks.so" not in done.stdout


def test_another_version_of_assimp_is_left_alone(tmp_path):
    run("cc", "-shared", "-fPIC", CLIENTS / "other_assimp.c", "-o", tmp_path / "libassimp.so.6")
    script = "import ctypes; print(ctypes.CDLL('./libassimp.so.6').MakeImporter(), open('/proc/self/maps').read())"
    output = run(sys.executable, "-c", script, env=PRELOADED, cwd=tmp_path).stdout
    assert output.startswith("6 ") and "libassimp_game_hooks.so" not in output


def test_a_copy_without_its_library_says_so(tmp_path):
    shutil.copy(PRELOAD, tmp_path)
    done = run(STOCK_COMMAND, "listext", env={"LD_PRELOAD": str(tmp_path / PRELOAD.name)})
    assert "the game formats are not available" in done.stderr and "*.obj" in done.stdout
