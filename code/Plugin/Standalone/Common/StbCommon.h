/** @file Stands in for the header by which Assimp's own tree includes its copy of stb_image.
 *  The functions are private to each file that includes it, so that they clash with no copy of an engine or of Assimp. */
#pragma once

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#include <stb_image.h>
