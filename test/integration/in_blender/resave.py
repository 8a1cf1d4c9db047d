"""Opens {"model": PATH, "steps": [{"edit": {"kind": ...}, "saves": [PATH]}]}, with Blender's default settings."""
import bpy
from mathutils import Matrix, Vector


def meshes():
    """Less the shape that newer versions draw bones with."""
    return [thing for thing in bpy.context.view_layer.objects if thing.type == "MESH" and thing.visible_get()]


def select(things):
    for thing in bpy.context.view_layer.objects:
        thing.select_set(thing in things)
    bpy.context.view_layer.objects.active = things[-1]


def in_edit_mode(change):
    select(meshes())
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    change()
    bpy.ops.object.mode_set(mode="OBJECT")


def move(edit):
    """Moves what is above one height sideways, and adds a shape key that does so below another."""
    for thing in meshes():
        shift = thing.matrix_world.inverted().to_3x3() @ Vector((edit["shift"], 0, 0))
        heights = [(thing.matrix_world @ vertex.co).z for vertex in thing.data.vertices]
        if not thing.data.shape_keys:
            thing.shape_key_add(name="Basis")
        added = thing.shape_key_add(name=edit["key"], from_mix=False)
        for index, height in enumerate(heights):
            if height < edit["below"]:
                added.data[index].co += shift
        for points in [thing.data.vertices] + [key.data for key in thing.data.shape_keys.key_blocks]:
            for index, height in enumerate(heights):
                if height > edit["above"]:
                    points[index].co += shift


def shuffle(_):
    """Not the faces: Blender stores normals relative to their order, so sorting those is an edit."""
    in_edit_mode(lambda: bpy.ops.mesh.sort_elements(type="RANDOMIZE", elements={"VERT"}))


def join(_):
    if len(meshes()) > 1:
        select(meshes())
        bpy.ops.object.join()
    meshes()[0].name = "joined"


def split(_):
    in_edit_mode(lambda: bpy.ops.mesh.separate(type="MATERIAL"))


def scale(edit):
    for thing in bpy.context.scene.objects:
        if thing.parent is None:
            thing.matrix_world = Matrix.Diagonal([*edit["factors"], 1]) @ thing.matrix_world


def work(job):
    (bpy.ops.import_scene.fbx if job["model"].endswith(".fbx") else bpy.ops.import_scene.gltf)(filepath=job["model"])
    edits = {"none": lambda _: None, "move": move, "shuffle": shuffle, "join": join, "split": split, "scale": scale}
    for step in job["steps"]:
        edits[step["edit"]["kind"]](step["edit"])
        for path in step["saves"]:
            (bpy.ops.export_scene.fbx if path.endswith(".fbx") else bpy.ops.export_scene.gltf)(filepath=path)
