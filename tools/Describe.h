/** @file The verbs that only show something. Each returns its exit code. */
#pragma once

#include "Options.h"

namespace Assimp::Tool {

/// `list`.
int ListChoices(const Options &options);
/// `info`. Scripts read the stock command's figures, so they keep their labels and their order.
int ShowInfo(const Options &options);

int ListProperties(const Options &options);
int ListExtensions(const Options &options);
int KnowExtension(const Options &options);
int ListFormats(const Options &options);
int ShowFormat(const Options &options);
int ShowVersions(const Options &options);

/// For --version.
std::string VersionLine();

} // namespace Assimp::Tool
