"""Game file -> FBX or glTF -> Blender, with its default settings -> game file."""
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from blender import run_in_blender
from described_model import DescribedModel, match_triangles
from numpy.testing import assert_allclose
from product import CORPUS, FIGURES, MODELS, game

REAL_MODELS = [CORPUS / name for name in (
    "sims2/smugtomato/TestMesh.5gd",
    "sims2/lighting-mod/Lamp_Table_Cubic.package",
    "sims3/made/morphs-blender/afBodyDressSunbelt_lod1.simgeom",
    "sims3/made/packages/afBodyDressSunbelt.package",
    "sims3/ts4-human/ymShoes_AnkleWork_Brown.simgeom",
    "skm/built-nuclide/models/weapons/v_bat/v_bat.skm",
    "source/wire/models/fasteroid/computerfan.mdl",
    "source/ppm2/models/props_pony/ppm/cosmetics/ppm2_socks.mdl",
)]
PACKAGES = [MODELS / f"Sims/sims{game_number}.package" for game_number in (2, 3, 4)]
NEW_KEY = "added"


@dataclass(frozen=True)
class Trip:
    model: Path
    via: str
    is_edited: bool

    def __str__(self):
        return f"{self.model.name}-{self.via}" + ("-edited" if self.is_edited else "")

    @property
    def extension(self):
        return {".5gd": ".gmdc", ".simgeom": ".geom"}.get(self.model.suffix, self.model.suffix)

    @property
    def blender_units(self):
        """Blender shows FBX in metres, and glTF in the game's units."""
        return 0.0254 if self.via == "fbx" and self.extension in (".mdl", ".skm") else 1


TRIPS = [Trip(model, via, is_edited) for model in FIGURES + PACKAGES
         for via in ("fbx", "glb") for is_edited in (False, True)]
TRIPS += [Trip(model, via, False) for model in REAL_MODELS for via in ("fbx", "glb")]


def edit_of(original):
    """In the game's units. The heights lie in the widest gaps between vertices, so that rounding cannot matter."""
    heights = np.unique(original.positions[:, :, 1])
    middle = len(heights) // 2
    below, above = (part[np.diff(part).argmax():][:2].mean() for part in (heights[:middle + 1], heights[middle - 1:]))
    return {"above": above, "below": below, "shift": original.size / 16}


@pytest.fixture(scope="module")
def saved(request, tmp_path_factory):
    """Each chosen trip's original, and the file that Blender saved."""
    chosen = {item.callspec.params["trip"] for item in request.session.items if item.module is request.module}
    results, jobs = {}, []
    for trip in (trip for trip in TRIPS if trip in chosen and trip.model.exists()):
        folder, original = tmp_path_factory.mktemp("loop"), DescribedModel(trip.model)
        game("export", trip.model, folder / f"out.{trip.via}")
        edit = {name: length * trip.blender_units for name, length in edit_of(original).items()} | {"key": NEW_KEY}
        jobs.append({"model": folder / f"out.{trip.via}", "saved": folder / f"saved.{trip.via}",
                     "edit": edit if trip.is_edited else None})
        results[trip] = original, jobs[-1]["saved"]
    run_in_blender("resave", jobs)
    return results


def bring_back(trip, saved, folder, *options):
    if trip not in saved:
        pytest.skip("there is no corpus of real game files")
    original, path = saved[trip]
    target = folder / (trip.model.stem + trip.extension)
    warnings = game("export", path, target, *options).stderr
    if trip.via == "glb" and len(original.bones) > 1:
        assert ("Blender turns the axes of bones" in warnings) == (not options)
    # A loose Sims mesh has no skeleton of its own.
    for rig in trip.model.parent.iterdir():
        if rig.suffix in (".cres", ".5cr", ".grannyrig") and not (folder / rig.name).exists():
            (folder / rig.name).symlink_to(rig)
    return original, DescribedModel(target)


def check_surface(trip, original, result, normal_tolerance):
    edit = edit_of(original) if trip.is_edited else {"above": np.inf, "below": -np.inf, "shift": 0}
    heights, shift = original.positions[:, :, 1:2], np.array([edit["shift"], 0, 0])
    positions = original.positions + (heights > edit["above"]) * shift
    normals = [model.corners(lambda mesh: mesh["normals"]) for model in (result, original)]
    picks = match_triangles(np.dstack([result.positions, result.uvs(0), normals[0]]),
                            np.dstack([positions, original.uvs(0), normals[1]]))
    length = 1e-5 * original.size

    assert len(set(picks[0].flat)) == len(positions) == len(result.positions)
    assert_allclose(result.positions, positions[picks], atol=length)
    assert_allclose(result.uvs(0), original.uvs(0)[picks], atol=1e-5)
    if not trip.is_edited:
        assert np.quantile(np.abs(normals[0] - normals[1][picks]), 0.98) < normal_tolerance
    assert result.weighted_bones() == original.weighted_bones()
    for bone in original.weighted_bones():
        assert_allclose(result.weights(bone), original.weights(bone)[picks], atol=2e-4, err_msg=bone)
    for morph in original.morph_names():
        assert_allclose(result.deltas(morph), original.deltas(morph)[picks], atol=10 * length, err_msg=morph)
    # SKM has no morphs, and a package's part has no slot for a new one.
    if trip.is_edited and trip.extension != ".skm" and trip.model not in PACKAGES[1:]:
        assert_allclose(result.deltas(NEW_KEY), ((heights < edit["below"]) * shift)[picks], atol=10 * length)
    assert set(result.morph_names()) <= {*original.morph_names(), NEW_KEY}
    return picks


def check_motion(original, result, tolerance):
    corners = np.array([[*point, 1] for point in original.positions[::len(original.positions) // 8 + 1, 0]]).T
    assert sorted(result.clips) == sorted(original.clips)
    for name, clip in original.clips.items():
        seconds, found = (clip["frames"] - 1) / clip["rate"], result.clips[name]
        assert (found["frames"] - 1) / found["rate"] == pytest.approx(seconds, abs=1 / 24 + 1e-6)
        # Blender resamples all clips at one rate, so only the moments that are frames of both can be exact.
        moments = [frame / clip["rate"] for frame in range(int(clip["frames"]))
                   if frame * found["rate"] / clip["rate"] in range(int(found["frames"]))]
        for bone in original.weighted_bones():
            for moment in moments:
                moved, expected = (model.skinning(bone, name, moment) @ corners for model in (result, original))
                assert_allclose(moved, expected, atol=tolerance * original.size, err_msg=f"{name}, {bone}, {moment}")


def comparable(metadata):
    """Source's game data holds the bounding boxes of sequences, which are computed anew."""
    return {key: len(value) if key.startswith("SOURCE_GAME_DATA") else str(value).replace("\\", "/")
            for key, value in metadata.items()}


@pytest.mark.parametrize("trip", TRIPS, ids=str)
def test_with_a_template_only_the_edit_arrives(trip, saved, tmp_path):
    original, result = bring_back(trip, saved, tmp_path, "--set", f"EXPORT_GAME_TEMPLATE={trip.model}")
    picks = check_surface(trip, original, result, 1e-4)
    for index in range(1, max(len(mesh["uvs"]) for mesh in original.meshes)):
        assert_allclose(result.uvs(index), original.uvs(index)[picks], atol=1e-5, rtol=0)
    for key in ("name", "material"):
        assert [mesh[key] for mesh in result.meshes] == [mesh[key] for mesh in original.meshes]
    assert [name for name in result.morph_names() if name != NEW_KEY] == original.morph_names()
    assert list(result.clips.values()) == list(original.clips.values())
    check_motion(original, result, 1e-3)

    assert result.metadata.get("GAME_BONE_ORDER") == original.metadata.get("GAME_BONE_ORDER")
    assert list(result.bones) == list(original.bones)
    for name, bone in original.bones.items():
        assert (result.bones[name]["parent"], result.bones[name]["metadata"]) == (bone["parent"], bone["metadata"])
        assert_allclose(result.bones[name]["world"], bone["world"], atol=1e-4 * max(1, original.size), err_msg=name)
    if not trip.is_edited:
        assert comparable(result.metadata) == comparable(original.metadata)


@pytest.mark.parametrize("trip", [trip for trip in TRIPS if trip.extension != ".package"], ids=str)
def test_without_a_template_the_model_looks_and_moves_the_same(trip, saved, tmp_path):
    original, result = bring_back(trip, saved, tmp_path)
    # Without a CRES, a Sim is known by the axes of a bone. What counts for the game is the ids.
    result.name_joints_like(original, "SIMS2_JOINT_ID")
    check_surface(trip, original, result, 0.02)
    check_motion(original, result, 5e-3)
    assert not [name for name in result.bones if name not in original.bones]
    for name in original.weighted_bones():
        origins = (np.array(model.bones[name]["world"])[:3, 3] for model in (result, original))
        assert_allclose(*origins, atol=1e-4 * original.size, err_msg=name)
