"""Edits of the armature in Blender. The game file must show what Blender showed, at rest and in motion."""
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from blender import run_in_blender
from posed_model import PosedModel
from product import CORPUS, MDL, SKM, game

TOLERANCE = 0.005
EDITS = ["none", "scaled", "turned", "mirrored", "bone-moved", "renamed"]


@dataclass(frozen=True)
class Subject:
    """A model, and the one clip that is imported with it."""
    path: Path
    clip: str
    rate: int
    frames: tuple


FIGURE_MDL, FIGURE_SKM = Subject(MDL, "walk", 30, (3, 7)), Subject(SKM, "walk", 30, (3, 7))
ZOMBIE = Subject(CORPUS / "source/zs/models/player/zombie_classic_hbfix.mdl", "FireWalk", 30, (3, 11))
GRENADE = Subject(CORPUS / "skm/built-nuclide/models/weapons/w_frag/w_frag.skm", "flying", 24, (0,))
CASES = [pytest.param(subject, edit, way_in, way_out, id=f"{subject.path.name}-{edit}-{way_in}-{way_out}")
         for subject, edits in ((FIGURE_MDL, EDITS), (FIGURE_SKM, ["none", "scaled"]),
                                (ZOMBIE, ["none", "bone-moved", "empty-moved", "scale-applied", "rotation-applied"]),
                                (GRENADE, ["scaled", "mirrored"]))
         for edit in edits for way_in in ("fbx", "glb") for way_out in ("fbx", "glb")]


@pytest.fixture(scope="module")
def edited(request, tmp_path_factory):
    """For each chosen subject, edit and way in: the folder with Blender's files, and what Blender showed."""
    chosen = [item.callspec.params for item in request.session.items if item.module is request.module]
    folders, jobs = {}, {}
    for subject, edit, way_in in ((case["subject"], case["edit"], case["way_in"]) for case in chosen):
        if subject.path.exists() and (subject, edit, way_in) not in jobs:
            if (subject, way_in) not in folders:
                folders[subject, way_in] = tmp_path_factory.mktemp("skeleton")
                game("export", subject.path, folders[subject, way_in] / f"in.{way_in}",
                     "--set", f"IMPORT_GAME_CLIPS={subject.clip}", "--set", "IMPORT_GAME_TEXTURES=none")
            folder = folders[subject, way_in]
            jobs[subject, edit, way_in] = {
                "model": folder / f"in.{way_in}", "saved": [folder / f"{edit}.{way}" for way in ("fbx", "glb")],
                "edit": edit, "clip": subject.clip, "rate": subject.rate, "frames": subject.frames}
    shown = run_in_blender("edit_skeleton", list(jobs.values()))
    return {key: (job["model"].parent, moments) for (key, job), moments in zip(jobs.items(), shown)}


@pytest.mark.parametrize("subject, edit, way_in, way_out", CASES)
def test_the_game_file_shows_what_blender_showed(subject, edit, way_in, way_out, edited, tmp_path):
    if not subject.path.exists():
        pytest.skip("there is no corpus of real game files")
    folder, shown = edited[subject, edit, way_in]
    target = tmp_path / subject.path.name
    game("export", folder / f"{edit}.{way_out}", target, "--set", f"EXPORT_GAME_TEMPLATE={subject.path}")
    moments = [(subject.clip, frame / subject.rate) for frame in subject.frames]
    original, result = PosedModel(subject.path, moments), PosedModel(target, moments)

    assert result.gap_to([moment["points"] for moment in shown]) < TOLERANCE
    assert np.sign(result.volume()) == np.sign(original.volume())
    assert result.clips == original.clips
    assert list(result.bones[0]) == list(original.bones[0])
    assert list(result.attachments[0]) == list(original.attachments[0])
    if edit == "scale-applied" and max(map(np.linalg.norm, shown[0]["empties"].values())) > 10 * result.size:
        # Blender itself has thrown the attachments far away, which nobody wants.
        shown = [{"empties": original.attachments[0]}]
    for places, moment in zip(result.attachments, shown):
        for name, place in places.items():
            assert np.linalg.norm(place - moment["empties"][name]) < TOLERANCE * result.size, name
    if edit in ("none", "renamed"):
        companion = target.with_suffix(".vvd" if target.suffix == ".mdl" else ".skp")
        for path in (target, companion):
            assert path.read_bytes() == subject.path.with_name(path.name).read_bytes(), path.name
