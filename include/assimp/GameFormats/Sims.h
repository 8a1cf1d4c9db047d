/** @file Properties that The Sims 2, 3 and 4 share. */
#pragma once

// Importer properties

/** The colour that shows where a texture leaves the Sim's skin bare: RRGGBB in hexadecimal, or "none" for the texture with its alpha.
 *  Property type: string. Default value: "D8A888". */
#define AI_CONFIG_IMPORT_SIMS_SKIN_COLOR "IMPORT_SIMS_SKIN_COLOR"
