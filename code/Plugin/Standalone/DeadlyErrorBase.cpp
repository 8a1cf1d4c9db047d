/** @file Debian's Assimp (5.2.5 and 5.4.3) hides this constructor, which every `throw DeadlyImportError` needs. */
#include <assimp/Exceptional.h>

#ifdef __ELF__
// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is Assimp's.
__attribute__((weak)) DeadlyErrorBase::DeadlyErrorBase(Assimp::Formatter::format f) :
        runtime_error(std::string(f)) {}
#endif
