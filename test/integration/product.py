"""Where the built product and the test models are, and how to run a command."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ASSIMP_GAME_BUILD", ROOT / "build")).resolve()
COMMAND = BUILD / "bin/assimp-game"
# scripts/windows sets this, to run the tests of the command under Wine.
WINDOWS_COMMAND = os.environ.get("ASSIMP_GAME_WINDOWS_COMMAND")
LAUNCH = ["wine", WINDOWS_COMMAND] if WINDOWS_COMMAND else [COMMAND]
not_on_windows = pytest.mark.skipif(bool(WINDOWS_COMMAND), reason="it needs Linux, or the stock command")
PRELOAD = BUILD / "lib/libassimp_game_preload.so"
PRELOADED = {"LD_PRELOAD": str(PRELOAD)}
STOCK_COMMAND = os.environ.get("ASSIMP_GAME_STOCK_COMMAND", "/usr/bin/assimp")

MODELS = ROOT / "test/models"
CORPUS = Path(os.environ.get("ASSIMP_GAME_CORPUS", ROOT.parent / "shared/corpus"))
STOCK_MODELS = Path("/usr/share/assimp/models")
SKM = MODELS / "SKM/figure.skm"
GMDC = MODELS / "Sims/figure.gmdc"
GEOM = MODELS / "Sims/figure.geom"
MDL = MODELS / "Source/models/figure.mdl"
COMPANIONS = {GMDC: ["figure.cres"], GEOM: ["figure_belly.geom"], MDL: ["figure.vvd", "figure.dx90.vtx"],
              SKM: ["figure.skp", "animation.cfg"]}
FIGURES = list(COMPANIONS)
BOX = STOCK_MODELS / "OBJ/box.obj"


def run(*command, status=0, env=None, **options):
    """Fails unless the command ends with `status`; None accepts any."""
    done = subprocess.run([str(part) for part in command], env=os.environ | (env or {}), capture_output=True,
                          text=True, errors="replace", timeout=600, **options)
    assert status in (None, done.returncode), f"status {done.returncode}\n{done.stdout}\n{done.stderr}"
    return done


def game(*arguments, **options):
    return run(*LAUNCH, *arguments, **options)


def count(what, *arguments):
    """A figure that `assimp-game info` prints."""
    return int(re.search(rf"^{what}: +(\d+)", game("info", *arguments).stdout, re.MULTILINE)[1])


def bounds(*arguments):
    """The lowest and the highest corner that `assimp-game info` prints."""
    corners = re.findall(r"^M..imum point +\((.*)\)", game("info", *arguments).stdout, re.MULTILINE)
    return [[float(number) for number in corner.split()] for corner in corners]


def copy_model(model, folder):
    """Copies a figure with its companions, and returns the copy."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in [model.name, *COMPANIONS[model]]:
        shutil.copy(model.with_name(name), folder)
    return folder / model.name


def copy_model_that_warns(folder):
    copy = copy_model(SKM, folder)
    with open(folder / "animation.cfg", "a") as clips:
        clips.write("500 510 0 30 // beyond\n")
    return copy


def files_below(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def contents_below(folder):
    return {name: (folder / name).read_bytes() for name in files_below(folder)}
