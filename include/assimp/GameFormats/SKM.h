/** @file Properties and metadata keys of Qfusion's SKM format. */
#pragma once

// Importer properties

/** How the strip of frames is cut into clips: "auto" (by animation.cfg, else by frame names),
 *  "names" (by frame names) or "strip" (all frames as one clip).
 *  Property type: string. Default value: "auto". */
#define AI_CONFIG_IMPORT_SKM_CUT "IMPORT_SKM_CUT"

/** The frames a second of clips whose rate no animation.cfg states.
 *  Property type: float. Default value: 24. */
#define AI_CONFIG_IMPORT_SKM_FRAME_RATE "IMPORT_SKM_FRAME_RATE"

/** The name of a .skin file beside the model, without the extension, that goes before all others.
 *  Property type: string. Default value: none. */
#define AI_CONFIG_IMPORT_SKM_SKIN "IMPORT_SKM_SKIN"

// Metadata

/** Bone node, integer: the bone's flags, if it has any. 1 marks an attachment. */
#define AI_METADATA_SKM_BONE_FLAGS "SKM_BONE_FLAGS"

/** Model node, string: the frames of the clips, one a line, as "first last name". */
#define AI_METADATA_SKM_CLIP_FRAMES "SKM_CLIP_FRAMES"

/** Model node, string: the value of IMPORT_SKM_CUT, unless that was "auto". A template is cut in the same way. */
#define AI_METADATA_SKM_CUT "SKM_CUT"

/** Model node, float: the value of IMPORT_SKM_FRAME_RATE, unless that was 24. It holds for a template too. */
#define AI_METADATA_SKM_FRAME_RATE "SKM_FRAME_RATE"

/** Model node, bool: the names in the files were not UTF-8 but read as Windows-1252, and are written so. */
#define AI_METADATA_SKM_WINDOWS_1252 "SKM_WINDOWS_1252"
