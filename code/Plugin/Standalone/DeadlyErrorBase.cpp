#include <assimp/Exceptional.h>

// Debian's library hides this constructor, which every `throw DeadlyImportError` needs.
// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is Assimp's.
__attribute__((weak)) DeadlyErrorBase::DeadlyErrorBase(Assimp::Formatter::format f) :
        runtime_error(std::string(f)) {}
