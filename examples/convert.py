"""Converts a model through the C calls. Usage: convert.py LIBRARY IN FORMAT OUT"""
import ctypes
import sys
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_uint, c_void_p


class GameWarning(ctypes.Structure):
    _fields_ = [("kind", c_char_p), ("text", c_char_p), ("is_loss", c_int), ("count", c_size_t)]


def load(path: str) -> ctypes.CDLL:
    library = ctypes.CDLL(path)
    library.aiGameCreateContext.restype = c_void_p
    library.aiGameReleaseContext.argtypes = [c_void_p]
    library.aiGameImportFile.argtypes = [c_void_p, c_char_p, c_uint]
    library.aiGameImportFile.restype = c_void_p
    library.aiGameExportScene.argtypes = [c_void_p, c_void_p, c_char_p, c_char_p, c_uint]
    library.aiGameGetErrorString.argtypes = [c_void_p]
    library.aiGameGetErrorString.restype = c_char_p
    library.aiGameGetWarningCount.argtypes = [c_void_p]
    library.aiGameGetWarningCount.restype = c_size_t
    library.aiGameGetWarning.argtypes = [c_void_p, c_size_t]
    library.aiGameGetWarning.restype = POINTER(GameWarning)
    return library


def report(library: ctypes.CDLL, context: int) -> None:
    """Prints the warnings of the last import or export, and ends the program if that failed."""
    for index in range(library.aiGameGetWarningCount(context)):
        warning = library.aiGameGetWarning(context, index).contents
        print("loss" if warning.is_loss else "note", f"{warning.kind.decode()}:", warning.text.decode(errors="replace"))
    if error := library.aiGameGetErrorString(context):
        sys.exit(error.decode(errors="replace"))


def main(library_path: str, source: str, format_id: str, target: str) -> None:
    library = load(library_path)
    context = library.aiGameCreateContext()
    try:
        scene = library.aiGameImportFile(context, source.encode(), 0)
        report(library, context)
        library.aiGameExportScene(context, scene, format_id.encode(), target.encode(), 0)
        report(library, context)
    finally:
        library.aiGameReleaseContext(context)


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
