#pragma once

#include "AssetLib/GameCommon/Image/Dxt.h"
