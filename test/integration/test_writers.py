"""Blender, three.js and the Khronos validator judge our FBX and glTF, on the scenes of Support/SampleScenes.h."""
import json

import numpy as np
import pytest
from blender import run_in_blender
from product import BUILD, ROOT, run
from pytest import approx

METRES_PER_UNIT = {"figure": 1, "odd": 0.0254, "tripled": 3 * 0.0254, "machine": 1, "skeleton": 0.0254, "props": 1}
FORMATS = ["fbx", "glb", "gltf"]
AWKWARD = 'a "b"\\\nc: é'
# Blender's rows start at the bottom.
TEXELS = [0, 0, 255, 0, 255, 255, 255, 255, 255, 0, 0, 255, 0, 255, 0, 128]


def read_moments(path):
    """The clip, the seconds and the triangles of each line."""
    for line in path.read_text().splitlines():
        clip, seconds, *numbers = line.split()
        yield None if clip == "-" else clip, float(seconds), np.array(numbers, float).reshape(-1, 3, 3)


@pytest.fixture(scope="module")
def all_seen(samples):
    jobs = {(name, extension): {"model": samples / f"{name}.{extension}",
                                "moments": [moment[:2] for moment in read_moments(samples / f"{name}.txt")]}
            for name in METRES_PER_UNIT for extension in FORMATS}
    return dict(zip(jobs, run_in_blender("describe", list(jobs.values()))))


@pytest.fixture(params=FORMATS)
def extension(request):
    return request.param


@pytest.fixture
def seen(all_seen, extension):
    return {name: all_seen[name, extension] for name in METRES_PER_UNIT}


def test_the_validator_finds_no_error(samples, gltf_errors):
    assert gltf_errors(sorted(samples.glob("*.gl*"))) == {}


def test_the_validator_would_find_an_error(samples, gltf_errors, tmp_path):
    broken = tmp_path / "broken.gltf"
    broken.write_text((samples / "odd.gltf").read_text().replace('"JOINTS_1"', '"JOINTS_3"'))
    assert gltf_errors([broken])


@pytest.mark.parametrize("name", ["figure", "odd", "tripled", "machine", "props"])
def test_each_frame_of_each_clip_shows_the_scenes_triangles(samples, seen, name, extension):
    for (clip, seconds, triangles), shown in zip(read_moments(samples / f"{name}.txt"), seen[name]["moments"]):
        # Blender drops a triangle that names a vertex twice.
        expected = triangles[np.any(triangles[:, 0] != triangles[:, 1], axis=1)].reshape(-1, 9)
        found = np.reshape(shown["triangles"], (-1, 9)) / METRES_PER_UNIT[name]
        assert len(found) == len(expected)
        # Between keys, Blender blends quaternions in a straight line, not along the arc.
        tolerance = 0.1 if clip == "swing" and extension != "fbx" and 0 < seconds < 1 else 2e-4
        assert np.abs(found[:, None] - expected).max(axis=2).min(axis=0).max() < tolerance, (clip, seconds)


@pytest.mark.parametrize("name", ["odd", "tripled"])
def test_three_js_shows_a_skin_in_metres(samples, name):
    triangles = next(moment[2] for moment in read_moments(samples / f"{name}.txt") if moment[0] == "swing")
    script = ROOT / "test/integration/pose_in_three.mjs"
    shown = json.loads(run("node", script, BUILD / "npm/node_modules", samples / f"{name}.glb", 0).stdout)
    found = np.array(shown["points"][0]) / METRES_PER_UNIT[name]
    *others, last = np.abs(found[:, None] - triangles.reshape(-1, 3)).max(axis=2).min(axis=1)
    # The cloth's last vertex has six weights, of which three.js takes the four greatest.
    assert (shown["clip"], len(found)) == ("swing", 12) and max(others) < 1e-3 and last < 0.1


def test_the_whole_skeleton_is_one_armature(seen, extension):
    bones = {"root": None, "spine": "root", "neck": "spine", "0": None, "weightless": "0", AWKWARD: "weightless",
             "tail": AWKWARD, "leaf": "0"}
    assert seen["odd"]["armatures"] == {"model": bones | ({} if extension == "fbx" else {"neutral_bone": None})}
    assert seen["odd"]["meshes"]["hat"]["bone"] == "neck"
    assert seen["machine"]["armatures"] == {"model": {"base": None, "arm": "base", "wheel": "arm"}}
    assert seen["props"]["armatures"] == {}


def test_a_skeleton_without_a_mesh_is_an_armature_that_moves(seen):
    assert seen["skeleton"]["armatures"] == {"model": {"hips": None, "neck": "hips", "head": "neck"}}
    rest, _, bowed = (np.divide(moment["joints"]["head"], METRES_PER_UNIT["skeleton"])
                      for moment in seen["skeleton"]["moments"])
    assert rest == approx([0, 60, 0], abs=1e-3)
    assert bowed == approx([0, 50, 10], abs=1e-3)


def test_clips_last_their_true_time(seen):
    assert seen["odd"]["clips"] == approx({"swing": 1, "slow": 0.3, "pose": 0, "wait": 0.5}, abs=1e-5)
    assert seen["machine"]["clips"] == approx({"run": 2 / 15}, abs=1e-5)


def test_a_vertex_keeps_six_weights(seen):
    assert seen["odd"]["meshes"]["cloth"]["weights"][5] == approx(
        {"root": 0.05, "spine": 0.1, "neck": 0.15, "0": 0.2, AWKWARD: 0.2, "tail": 0.3}, abs=1e-6)


def test_morphs_keep_names_order_and_keys(seen):
    first, idle, last = seen["odd"]["meshes"]["cloth"]["morphs"]
    assert [first["name"], idle["name"], last["name"]] == ["zip", "idle", AWKWARD]
    assert first["shifts"] == approx([0, 0, 0, 0, 0.5, 0], abs=1e-5)
    assert idle["shifts"] == approx([0] * 6, abs=1e-5)
    assert last["shifts"] == approx([0.25] * 5 + [0], abs=1e-5)
    assert (first["halfway"], last["halfway"]) == ({"swing": 0}, approx({"swing": 0.5}))


def test_eight_uv_sets_arrive_with_exact_ids(seen):
    uvs = seen["odd"]["meshes"]["cloth"]["uvs"]
    assert uvs[0] == [[0, 0], [1, 0], [0, 0.25], [1, 0.25], [0, 1], [1, 1]]
    assert [layer[0][0] for layer in uvs[1:7]] == [1, 2, 3, 4, 5, 6]
    assert uvs[7] == [[16777210 + vertex, vertex] for vertex in range(6)]


def test_metadata_becomes_custom_properties(seen):
    properties = seen["odd"]["properties"]
    assert properties["model"] == {"GAME_FAMILY": "source", "GAME_METRES_PER_UNIT": approx(0.0254),
                                   "GAME_METADATA_VERSION": 2}
    assert properties["muzzle"] == {"GAME_ATTACHMENT": True, "COUNT": -7, "LENGTH": 1.5, "NOTE": AWKWARD}


def test_only_a_stated_alpha_is_opacity(seen):
    masked, solid, glass = (seen["props"]["meshes"][name]["material"] for name in ("masked", "solid", "glass"))
    opacity, = {source for source in masked["sources"]["Alpha"] if source in masked["texels"]}
    assert masked["texels"][opacity] == TEXELS
    assert any(source.startswith("bumps") for source in masked["sources"]["Normal"])
    for material in solid, glass:
        assert all(min(material["texels"][source][3::4]) == 255
                   for source in material["sources"]["Alpha"] if source in material["texels"])
        paint, = (source for source in material["sources"]["Base Color"] if source.startswith("leaves"))
        assert material["texels"][paint][0::4] == TEXELS[0::4]


def test_sims_colours_arrive_but_tint_nothing(seen, extension):
    prop = seen["props"]["meshes"]["solid"]
    white = [[1, 1, 1, 254 / 255 if extension == "fbx" else 1]]
    assert np.array(prop["colors"]) == approx(np.array(white + [[0, 1, 0, 0.2]]), abs=0.005)
    assert "Col.001" not in prop["material"]["sources"]["Base Color"]


def test_sims_colours_tint_nothing_in_three_js(samples):
    script = ROOT / "test/integration/tint_in_three.mjs"
    tints = json.loads(run("node", script, BUILD / "npm/node_modules", samples / "props.fbx").stdout)
    assert tints["solid"] == approx(1)
