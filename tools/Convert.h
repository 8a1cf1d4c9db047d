/** @file The verbs that write models. Each returns its exit code. */
#pragma once

#include "Options.h"

namespace Assimp::Tool {

int Export(const Options &options);
int Convert(const Options &options);

} // namespace Assimp::Tool
