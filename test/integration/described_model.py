"""A model as test/programs/describe_scene.cpp prints it, and ways to compare two."""
import json

import numpy as np
from product import BUILD, run


class DescribedModel:
    def __init__(self, path):
        described = json.loads(run(BUILD / "bin/describe_scene", path).stdout)
        self.metadata, self.meshes, self.bones = described["metadata"], described["meshes"], described["bones"]
        self.clips = {clip["name"]: clip for clip in described["clips"]}
        self.positions = self.corners(lambda mesh: mesh["positions"])
        self.size = float(np.linalg.norm(np.ptp(self.positions.reshape(-1, 3), axis=0)))

    def corners(self, values_of):
        """Triangle, corner, component. `values_of` gives a value for each vertex of a mesh."""
        return np.concatenate([np.array(values_of(mesh), float)[mesh["triangles"]] for mesh in self.meshes])

    def name_joints_like(self, other, key):
        """Each bone that has the metadata `key` takes the name of the bone of `other` with the same value."""
        names = {bone["metadata"][key]: name for name, bone in other.bones.items() if key in bone["metadata"]}
        renamed = {name: names.get(bone["metadata"].get(key), name) for name, bone in self.bones.items()}
        self.bones = {renamed[name]: bone for name, bone in self.bones.items()}
        for mesh in self.meshes:
            mesh["weights"] = {renamed[name]: weights for name, weights in mesh["weights"].items()}

    def morph_names(self):
        return list(dict.fromkeys(morph["name"] for mesh in self.meshes for morph in mesh["morphs"]))

    def deltas(self, name):
        def of_mesh(mesh):
            target = next((morph for morph in mesh["morphs"] if morph["name"] == name), mesh)
            return np.subtract(target["positions"], mesh["positions"])

        return self.corners(of_mesh)

    def weighted_bones(self):
        return sorted({bone for mesh in self.meshes for bone in mesh["weights"]})

    def weights(self, bone):
        return self.corners(lambda mesh: mesh["weights"].get(bone, [0] * len(mesh["positions"])))

    def uvs(self, index):
        return self.corners(lambda mesh: (mesh["uvs"][index:] or [np.zeros_like(mesh["positions"])])[0])

    def skinning(self, bone, clip, seconds):
        """The matrix by which the bone moves its vertices. It does not depend on how the bone's own axes are turned."""
        world = self.bones[bone]["frames"][clip][round(seconds * self.clips[clip]["rate"])]
        return world @ np.linalg.inv(self.bones[bone]["world"])


def match_triangles(found, expected):
    """For each triangle of `found`, indices that pick the nearest of `expected`, corner by corner.

    Both are arrays of triangle, corner, component, and start with the position."""
    def keys_of(triangles):
        return triangles[:, :, :3].mean(axis=1) @ (0.48, 0.6, 0.64)

    order = np.argsort(keys_of(expected))
    keys, reach = keys_of(expected)[order], 1e-4 * np.abs(expected[:, :, :3]).max()
    turns = np.array([[0, 1, 2], [1, 2, 0], [2, 0, 1]])
    triangles, corners = [], []
    for triangle, key in zip(found, keys_of(found)):
        near = order[np.searchsorted(keys, key - reach):np.searchsorted(keys, key + reach)]
        assert len(near), f"no triangle was at {triangle}"
        gaps = np.abs(expected[near][:, turns] - triangle).sum(axis=(2, 3))
        best, turn = np.unravel_index(gaps.argmin(), gaps.shape)
        triangles.append([near[best]])
        corners.append(turns[turn])
    return np.array(triangles), np.array(corners)
