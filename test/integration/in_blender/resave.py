"""Opens {"model": PATH, "saved": PATH, "edit": None or {...}} and saves it, all with Blender's default settings."""
import bpy
from mathutils import Vector


def edit_mesh(thing, edit):
    """Moves what is above one height sideways, and adds a shape key that does so below another."""
    shift = thing.matrix_world.inverted().to_3x3() @ Vector((edit["shift"], 0, 0))
    heights = [(thing.matrix_world @ vertex.co).z for vertex in thing.data.vertices]
    if not thing.data.shape_keys:
        thing.shape_key_add(name="Basis")
    added = thing.shape_key_add(name=edit["key"], from_mix=False)
    for index, height in enumerate(heights):
        if height > edit["above"]:
            for points in [thing.data.vertices] + [key.data for key in thing.data.shape_keys.key_blocks]:
                points[index].co += shift
        if height < edit["below"]:
            added.data[index].co += shift


def work(job):
    is_fbx = job["model"].endswith(".fbx")
    (bpy.ops.import_scene.fbx if is_fbx else bpy.ops.import_scene.gltf)(filepath=job["model"])
    for thing in bpy.context.scene.objects:
        if job["edit"] and thing.type == "MESH":
            edit_mesh(thing, job["edit"])
    (bpy.ops.export_scene.fbx if is_fbx else bpy.ops.export_scene.gltf)(filepath=job["saved"])
