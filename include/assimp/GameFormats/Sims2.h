/** @file Properties and metadata keys of The Sims 2's formats. */
#pragma once

// Importer properties

/** Whether the picking meshes are loaded too, as "static_hull" and "joint<id>_hull".
 *  Property type: bool. Default value: false. */
#define AI_CONFIG_IMPORT_SIMS2_HULLS "IMPORT_SIMS2_HULLS"

/** Whether the inverse kinematics of a Sim's legs and arms are baked into its clips. Without them the limbs stay stiff.
 *  Property type: bool. Default value: true. */
#define AI_CONFIG_IMPORT_SIMS2_BAKE_IK "IMPORT_SIMS2_BAKE_IK"

/** The recolours of a package's object, one for each group, or that of its outfit: names with * and ?, separated by ';'.
 *  "none" keeps the materials that the mesh's shape names.
 *  Property type: string. Default value: the first of an outfit, and of a package that has no mesh of its own. */
#define AI_CONFIG_IMPORT_SIMS2_RECOLOR "IMPORT_SIMS2_RECOLOR"

// Exporter properties

/** Whether a .cres with the names and parents of the joints is written beside the GMDC.
 *  Property type: bool. Default value: false. */
#define AI_CONFIG_EXPORT_SIMS2_CRES "EXPORT_SIMS2_CRES"

// Metadata

/** Joint node, integer: the id by which a GMDC knows the joint. */
#define AI_METADATA_SIMS2_JOINT_ID "SIMS2_JOINT_ID"

/** Mesh node, string: the resource name of the mesh's GMDC. */
#define AI_METADATA_SIMS2_RESOURCE_NAME "SIMS2_RESOURCE_NAME"

/** Mesh node, string: the name of the mesh's group, which chooses its material in the game. */
#define AI_METADATA_SIMS2_GROUP "SIMS2_GROUP"

/** Mesh node, string: the name of the TXMT that a recolour gave to the mesh's group, if one did. */
#define AI_METADATA_SIMS2_RECOLOR_MATERIAL "SIMS2_RECOLOR_MATERIAL"

/** Mesh node, integer: the group's draw order; -1 for a solid group. */
#define AI_METADATA_SIMS2_DRAW_ORDER "SIMS2_DRAW_ORDER"

/** Mesh node, string: all morphs of the mesh's GMDC in their order, one a line, as "blend group::channel". */
#define AI_METADATA_SIMS2_MORPHS "SIMS2_MORPHS"

/** Mesh node, string: the bytes of those names of the group, its GMDC and its morphs that are not UTF-8, each ended by a line
 *  feed, in hexadecimal. */
#define AI_METADATA_SIMS2_RAW_NAMES "SIMS2_RAW_NAMES"

/** Mesh node, integer: which of the scene's placed GMDCs the mesh belongs to, from 0. */
#define AI_METADATA_SIMS2_PLACEMENT "SIMS2_PLACEMENT"

/** Model node, string: the resource names of a package's loaded models, separated by ';'. */
#define AI_METADATA_SIMS2_MODELS "SIMS2_MODELS"

/** Model node, integer: the level of detail that was chosen from a package, if one was. */
#define AI_METADATA_SIMS2_LOD "SIMS2_LOD"
