/** @file Goes once its last user includes VertexLocator.h. */
#pragma once

#include "AssetLib/GameCommon/Export/VertexLocator.h"
