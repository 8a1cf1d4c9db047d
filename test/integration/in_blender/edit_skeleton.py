"""Opens {"model": PATH, "edit": NAME, "clip": NAME, "saved": [PATH...]}, edits the armature, and saves it with the
default settings. Tells where some vertices and the empties were then, at rest and in the clip, in metres with Y up."""
import math

import bpy
from mathutils import Matrix, Vector

MOST_VERTICES = 60


def objects(kind):
    return [thing for thing in bpy.context.scene.objects if thing.type == kind and thing.visible_get()]


def apply_transforms(**which):
    for thing in bpy.context.view_layer.objects:
        thing.select_set(thing.visible_get())
    bpy.ops.object.transform_apply(**{"location": False, "rotation": False, "scale": False} | which)


def move_bone(armature):
    """The last bone that has weights and a parent, by a tenth of the model's size."""
    weighted = {thing.vertex_groups[entry.group].name
                for thing in objects("MESH") for vertex in thing.data.vertices for entry in vertex.groups}
    size = max(thing.dimensions.length for thing in objects("MESH")) / armature.scale.x
    bpy.ops.object.mode_set(mode="EDIT")
    bone = [bone for bone in armature.data.edit_bones if bone.name in weighted and bone.parent][-1]
    for connected in [bone, *bone.children]:
        connected.use_connect = False
    bone.translate(Vector((size / 10, 0, 0)))
    bpy.ops.object.mode_set(mode="OBJECT")


def move_empty(_armature):
    empty = next(thing for thing in objects("EMPTY") if thing.parent_bone)
    empty.matrix_world = Matrix.Translation((0.1, 0, 0)) @ empty.matrix_world


def transform(matrix):
    def edit(armature):
        armature.matrix_world = matrix @ armature.matrix_world
    return edit


EDITS = {
    "none": lambda armature: None,
    "scaled": transform(Matrix.Scale(1.1, 4)),
    "turned": transform(Matrix.Rotation(math.radians(30), 4, "Z")),
    "mirrored": transform(Matrix.Scale(-1, 4, (1, 0, 0))),
    "bone-moved": move_bone,
    "empty-moved": move_empty,
    "scale-applied": lambda armature: apply_transforms(scale=True),
    "rotation-applied": lambda armature: apply_transforms(rotation=True),
    "renamed": lambda armature: setattr(armature, "name", "rig"),
}


def shown():
    def y_up(point):
        return [point.x, point.z, -point.y]

    graph = bpy.context.evaluated_depsgraph_get()
    meshes = [thing.evaluated_get(graph) for thing in objects("MESH")]
    points = [thing.matrix_world @ vertex.co for thing in meshes for vertex in thing.data.vertices]
    return {"points": [y_up(point) for point in points[::len(points) // MOST_VERTICES + 1]],
            "empties": {thing.name: y_up(thing.evaluated_get(graph).matrix_world.translation)
                        for thing in objects("EMPTY")}}


def work(job):
    scene = bpy.context.scene
    scene.render.fps = job["rate"]
    (bpy.ops.import_scene.fbx if job["model"].endswith(".fbx") else bpy.ops.import_scene.gltf)(filepath=job["model"])
    armature = bpy.context.view_layer.objects.active = objects("ARMATURE")[0]
    names = (f"{armature.name}|{job['clip']}", f"{job['clip']}_{armature.name}", job["clip"])
    action = armature.animation_data.action = next(bpy.data.actions[name] for name in names if name in bpy.data.actions)
    scene.frame_set(1)
    EDITS[job["edit"]](armature)
    for path in job["saved"]:
        (bpy.ops.export_scene.fbx if path.endswith(".fbx") else bpy.ops.export_scene.gltf)(filepath=path)

    armature.data.pose_position = "REST"
    moments = [shown()]
    armature.data.pose_position = "POSE"
    for frame in job["frames"]:
        scene.frame_set(round(action.frame_range[0]) + frame)
        moments.append(shown())
    return moments
