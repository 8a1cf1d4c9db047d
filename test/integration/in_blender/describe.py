"""Opens {"model": PATH, "moments": [[CLIP or None, SECONDS], ...]} and tells what an artist sees, with Y up."""
import bpy


def y_up(point):
    return [point.x, point.z, -point.y]


def objects(kind):
    """Less the mesh that Blender 4 adds as the shape of bones."""
    things = bpy.context.scene.objects
    shapes = {bone.custom_shape for thing in things if thing.pose for bone in thing.pose.bones}
    return [thing for thing in things if thing.type == kind and thing not in shapes]


def actions_of(owner):
    """By clip. The glTF importer keeps them in tracks; the FBX importer calls them OWNER|CLIP."""
    tracks = owner.animation_data.nla_tracks if owner.animation_data else []
    prefix = owner.name + "|"
    return {track.name: track.strips[0].action for track in tracks} | {
        action.name[len(prefix):]: action for action in bpy.data.actions if action.name.startswith(prefix)}


def show(clip, seconds):
    """Picks the clip as an artist would: without clearing the pose that the last one left."""
    for armature in objects("ARMATURE"):
        armature.data.pose_position = "POSE" if clip else "REST"
        armature.animation_data_create().action = actions_of(armature)[clip] if clip else None
    for keys in bpy.data.shape_keys:
        keys.animation_data_create().action = None
        for key in keys.key_blocks:
            key.value = 0
    frame = seconds * bpy.context.scene.render.fps
    bpy.context.scene.frame_set(int(frame), subframe=frame % 1)
    graph = bpy.context.evaluated_depsgraph_get()
    shown = [thing.evaluated_get(graph) for thing in objects("MESH")]
    return {
        "triangles": [[y_up(thing.matrix_world @ thing.data.vertices[v].co) for v in face.vertices]
                      for thing in shown for face in thing.data.polygons],
        "joints": {bone.name: y_up(armature.matrix_world @ bone.head)
                   for armature in objects("ARMATURE") for bone in armature.pose.bones},
    }


def seconds_of(action):
    last = max(curve.keyframe_points[-1].co.x for curve in action.fcurves)
    return last / bpy.context.scene.render.fps


def describe_morphs(keys):
    basis, *morphs = keys.key_blocks
    curves = {(clip, curve.data_path): curve for clip, action in actions_of(keys).items() for curve in action.fcurves}
    return [{
        "name": morph.name,
        "shifts": [(moved.co - rest.co).length for moved, rest in zip(morph.data, basis.data)],
        "halfway": {clip: curve.evaluate(curve.range()[1] / 2) for (clip, path), curve in curves.items()
                    if path == morph.path_from_id("value")},
    } for morph in morphs]


def describe_material(material):
    shader = next(node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED")

    def sources(socket):
        for link in socket.links:
            node = link.from_node
            yield node.image.name if node.type == "TEX_IMAGE" else getattr(node, "layer_name", node.type)
            for further in node.inputs:
                yield from sources(further)

    images = [node.image for node in material.node_tree.nodes if node.type == "TEX_IMAGE"]
    return {
        "name": material.name,
        "alpha": shader.inputs["Alpha"].default_value,
        "sources": {socket.name: list(sources(socket)) for socket in shader.inputs},
        "texels": {image.name: [round(255 * value) for value in image.pixels] for image in images if image.packed_file},
    }


def describe_mesh(thing):
    mesh = thing.data
    corner_of = {loop.vertex_index: loop.index for loop in mesh.loops}
    corners = [corner_of[vertex] for vertex in sorted(corner_of)]
    return {
        "bone": thing.parent_bone,
        "uvs": [[list(layer.data[corner].uv) for corner in corners] for layer in mesh.uv_layers],
        "colors": [list(layer.data[0].color) for layer in mesh.color_attributes],
        "weights": [{thing.vertex_groups[g.group].name: g.weight for g in v.groups} for v in mesh.vertices],
        "morphs": describe_morphs(mesh.shape_keys) if mesh.shape_keys else [],
        "material": describe_material(mesh.materials[0]),
    }


def work(job):
    if job["model"].endswith(".fbx"):
        bpy.ops.import_scene.fbx(filepath=job["model"], anim_offset=0)
    else:
        bpy.ops.import_scene.gltf(filepath=job["model"])
    armatures = objects("ARMATURE")
    return {
        "armatures": {thing.name: {bone.name: bone.parent and bone.parent.name for bone in thing.data.bones}
                      for thing in armatures},
        "clips": {clip: seconds_of(action) for thing in armatures for clip, action in actions_of(thing).items()},
        "properties": {thing.name: dict(thing.items()) for thing in bpy.context.scene.objects},
        "meshes": {thing.data.name: describe_mesh(thing) for thing in objects("MESH")},
        "moments": [show(clip, seconds) for clip, seconds in job["moments"]],
    }
