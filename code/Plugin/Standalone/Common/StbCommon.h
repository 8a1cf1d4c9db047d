/** @file Stands in for the header by which Assimp's own tree includes its copy of stb_image. */
#pragma once

#include <stb_image.h>
