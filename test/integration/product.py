"""Where the built product and the test models are, and how to run a command."""
import os
import re
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ASSIMP_GAME_BUILD", ROOT / "build")).resolve()
COMMAND = BUILD / "bin/assimp-game"
PRELOAD = BUILD / "lib/libassimp_game_preload.so"
PRELOADED = {"LD_PRELOAD": str(PRELOAD)}
STOCK_COMMAND = "/usr/bin/assimp"

MODELS = ROOT / "test/models"
STOCK_MODELS = Path("/usr/share/assimp/models")
SKM = MODELS / "SKM/figure.skm"
GMDC = MODELS / "Sims/figure.gmdc"
GEOM = MODELS / "Sims/figure.geom"
MDL = MODELS / "Source/models/figure.mdl"
FIGURES = [GMDC, GEOM, MDL, SKM]


def run(*command, status=0, env=None, **options):
    """Fails unless the command ends with `status`; None accepts any."""
    done = subprocess.run([str(part) for part in command], env=os.environ | (env or {}), capture_output=True,
                          text=True, errors="replace", timeout=600, **options)
    assert status in (None, done.returncode), f"status {done.returncode}\n{done.stdout}\n{done.stderr}"
    return done


def game(*arguments, **options):
    return run(COMMAND, *arguments, **options)


def count(what, *arguments):
    """A figure that `assimp-game info` prints."""
    return int(re.search(rf"^{what}: +(\d+)", game("info", *arguments).stdout, re.MULTILINE)[1])


def copy_model(model, folder):
    """Copies a figure with its companions, and returns the copy."""
    shutil.copytree(model.parent, folder, dirs_exist_ok=True,
                    ignore=lambda _, names: [name for name in names if model.parent.name == "Sims" and not
                                             belongs_to_sims_model(name, model)])
    return folder / model.name


def belongs_to_sims_model(name, model):
    return name.endswith((".gmdc", ".cres")) == (model == GMDC) and not name.endswith(".package")


def copy_model_that_warns(folder):
    copy = copy_model(SKM, folder)
    with open(folder / "animation.cfg", "a") as clips:
        clips.write("500 510 0 30 // beyond\n")
    return copy


def files_below(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
