"""Animated scenes from other programs, written as game files and judged by readers that are not Assimp."""
import json
import struct
from pathlib import Path

import numpy as np
import pytest
from described_model import DescribedModel
from numpy.testing import assert_allclose
from posed_model import PosedModel
from product import BUILD, CORPUS, GMDC, MODELS, PRELOADED, STOCK_COMMAND, STOCK_MODELS, game, run

CASES = CORPUS.parent / "cases/foreign"
PRE_ROTATED = CASES / "maya_game_sausage_7500_binary_wiggle.fbx"
needs_cases = pytest.mark.skipif(not CASES.exists(), reason="there is no corpus of real files")


@needs_cases
@pytest.mark.parametrize("extension", ["skm", "mdl"])
@pytest.mark.parametrize("command", ["ours", "stock"])
def test_joints_with_pre_rotations_move_as_ufbx_says(command, extension, tmp_path):
    target = tmp_path / f"sausage.{extension}"
    if command == "ours":
        game("export", PRE_ROTATED, target)
    else:
        run(STOCK_COMMAND, "export", PRE_ROTATED, target, env=PRELOADED)
    poses = json.loads((CASES / "figures.json").read_text())[0]["poses"]
    model = PosedModel(target, [(pose["clip"], pose["seconds"]) for pose in poses])
    for pose, points in zip(poses, model.points[1:]):
        assert_allclose([points.min(axis=0), points.max(axis=0)], [pose["min"], pose["max"]], atol=0.002 * model.size)


@pytest.mark.parametrize("source", [
    STOCK_MODELS / "FBX/huesitos.fbx",
    STOCK_MODELS / "FBX/animation_with_skeleton.fbx",
    STOCK_MODELS / "glTF2/simple_skin/simple_skin.gltf",
    pytest.param(PRE_ROTATED, marks=needs_cases),
], ids=lambda path: path.name)
def test_motion_is_what_three_js_shows(source, tmp_path):
    moments = (0, 0.125, 0.25, 0.5, 0.75)
    script = Path(__file__).with_name("pose_in_three.mjs")
    shown = json.loads(run("node", script, BUILD / "npm/node_modules", source, *moments).stdout)
    target = tmp_path / "model.skm"
    game("export", source, target)
    clips = PosedModel(target).clips
    clip = clips[0] if len(clips) == 1 else shown["clip"].split("|")[-1]
    model = PosedModel(target, [(clip, seconds) for seconds in moments])
    del model.points[0]
    assert np.ptp(shown["points"], axis=0).max() > 0.05 * model.size, "the clip must move the model"
    assert model.gap_to(shown["points"]) < 0.005


@pytest.mark.parametrize("stored", ["figure_mdl.fbx", "figure_mdl.glb", "figure_skm.glb", "figure_gmdc.fbx"])
@pytest.mark.parametrize("has_template", [False, True])
def test_files_with_metadata_version_1_come_back_whole(stored, has_template, tmp_path):
    extension = stored.split("_")[1].split(".")[0]
    original, target = next(MODELS.rglob(f"figure.{extension}")), tmp_path / f"figure.{extension}"
    options = ["--set", f"EXPORT_GAME_TEMPLATE={original}"] if has_template else ["--set", "EXPORT_SIMS2_CRES=1"]
    game("export", MODELS / "Version1" / stored, target, *options)
    moments = [] if extension == "gmdc" else [("walk", 0.2)]
    before, after = PosedModel(original, moments), PosedModel(target, moments)
    assert after.gap_to([points[::11] for points in before.points]) < 1e-3
    assert after.clips == before.clips
    assert list(after.attachments[0]) == list(before.attachments[0])
    if has_template:
        assert target.read_bytes() == original.read_bytes()


@pytest.mark.parametrize("command", ["ours", "stock"])
def test_an_accessor_without_data_is_zeros(command, tmp_path):
    source, target = tmp_path / "in.glb", tmp_path / "out.gmdc"
    game("export", GMDC, source)
    glb = source.read_bytes()
    size, = struct.unpack_from("<I", glb, 12)
    gltf = json.loads(glb[20:20 + size])
    for morph in (morph for mesh in gltf["meshes"] for morph in mesh["primitives"][0].get("targets", [])):
        for accessor in (gltf["accessors"][index] for index in morph.values()):
            accessor.pop("bufferView", None), accessor.pop("sparse", None), accessor.pop("byteOffset", None)
    text = json.dumps(gltf).encode()
    text += b" " * (-len(text) % 4)
    source.write_bytes(glb[:8] + struct.pack("<II", len(glb) - size + len(text), len(text)) + b"JSON" + text
                       + glb[20 + size:])
    if command == "ours":
        game("export", source, target)
    else:
        run(STOCK_COMMAND, "export", source, target, env=PRELOADED)
    before, after = DescribedModel(GMDC), DescribedModel(target)
    assert before.deltas("belly").any() and not after.deltas("belly").any()
    assert after.size == pytest.approx(before.size)
