"""`assimp export` picks our writers for game files, and for nothing else."""
import json

import pytest
from product import CORPUS, FIGURES, PRELOADED, STOCK_COMMAND, STOCK_MODELS, run

OUR_NAME = b"assimp-game-formats"


def export(model, target, env=PRELOADED):
    run(STOCK_COMMAND, "export", model, target, env=env)
    return target


@pytest.mark.parametrize("extension", ["fbx", "glb", "gltf"])
@pytest.mark.parametrize("model", FIGURES, ids=lambda model: model.name)
def test_the_extension_alone_picks_our_writer(model, extension, tmp_path):
    assert OUR_NAME in export(model, tmp_path / f"out.{extension}").read_bytes()


@pytest.mark.parametrize("extension", ["fbx", "glb", "gltf"])
def test_other_models_get_the_exporter_that_they_got_before(extension, tmp_path):
    model, target = STOCK_MODELS / "OBJ/box.obj", tmp_path / f"out.{extension}"
    before, after = (export(model, target, env).read_bytes() for env in ({}, PRELOADED))
    # An FBX header has the time of day.
    start = before.index(b"GlobalSettings") if extension == "fbx" else 0
    assert after[start:] == before[start:]


@pytest.mark.skipif(not CORPUS.exists(), reason=f"there is no corpus in {CORPUS}")
@pytest.mark.parametrize("family", ["sims2", "sims3", "source", "skm"])
def test_the_validator_finds_no_error_in_real_models(family, gltf_errors, tmp_path):
    cases = [case for case in json.loads((CORPUS / family / "expected.json").read_text()) if "must_refuse" not in case]
    sample = cases[::max(1, len(cases) // 12)]
    assert gltf_errors([export(CORPUS / family / case["file"], tmp_path / f"{number}.glb")
                        for number, case in enumerate(sample)]) == {}
