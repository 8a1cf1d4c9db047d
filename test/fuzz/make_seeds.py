"""Packs models into inputs for one fuzz target: make_seeds.py TARGET OUT_FOLDER MODEL_FOLDER..."""
from __future__ import annotations

import hashlib
import sys
from pathlib import Path
from typing import Callable, Iterator, Optional

SEPARATOR = b"\xf0<file>\x0f"
EXPORTERS = 8
WITH_TEMPLATE = 8
# Large inputs cost more runs than they find faults.
LARGEST = 80_000

Seed = list[Optional[Path]]


def beside(path: Path, *patterns: str) -> Optional[Path]:
    """The smallest neighbour that fits a pattern, in which {} stands for the file's stem."""
    found = [other for other in path.parent.iterdir() for pattern in patterns
             if other != path and other.match(pattern.format(path.stem))]
    return min(found, key=lambda other: other.stat().st_size, default=None)


def is_sims2_container(path: Path) -> bool:
    return path.read_bytes().startswith((b"DBPF\1", b"Sims2"))


def of_kind(files: list[Path], *suffixes: str) -> Iterator[Path]:
    return (path for path in files if path.suffix.lower() in suffixes)


def containers(files: list[Path]) -> Iterator[Path]:
    return of_kind(files, ".package", ".sims2pack", ".sims3pack")


def material_seeds(files: list[Path]) -> Iterator[Seed]:
    materials = list(of_kind(files, ".vmt"))
    for index, texture in enumerate(of_kind(files, ".vtf")):
        yield [texture, materials[index % len(materials)], materials[0]]


# Each list follows the target's files in Targets.h.
SEEDS: dict[str, Callable[[list[Path]], Iterator[Seed]]] = {
    "gmdc": lambda files: (
        [f, beside(f, "*.5cr", "{}.cres"), beside(f, "*.5an", "{}.anim")] for f in of_kind(files, ".gmdc", ".5gd")),
    "sims2_package": lambda files: ([f] for f in containers(files) if is_sims2_container(f)),
    "geom": lambda files: (
        [f, beside(f, "{}_*.geom", "{}_*.simgeom"), beside(f, "*.grannyrig")]
        for f in of_kind(files, ".geom", ".simgeom")),
    "sims3_package": lambda files: ([f] for f in containers(files) if not is_sims2_container(f)),
    "skm": lambda files: (
        [f, beside(f, "{}.skp"), beside(f, "animation.cfg"), beside(f, "{}.cfg"), beside(f, "*.skin")]
        for f in of_kind(files, ".skm")),
    "source": lambda files: (
        [f, beside(f, "{}.vvd"), beside(f, "{}.dx90.vtx"), beside(f, "{}.ani"), None] for f in of_kind(files, ".mdl")),
    "source_material": material_seeds,
    "image": lambda files: ([f] for f in of_kind(files, ".tga", ".pcx", ".dds", ".png", ".jpg")),
}


def main(target: str, out: Path, folders: list[Path]) -> None:
    files = sorted(path for folder in folders for path in folder.rglob("*") if path.is_file())
    out.mkdir(parents=True, exist_ok=True)
    for seed in SEEDS[target](files):
        content = SEPARATOR.join(path.read_bytes() if path else b"" for path in seed)
        # The first folder's models start with every exporter, the others with a few.
        step = 1 if seed[0] and seed[0].is_relative_to(folders[0]) else EXPORTERS - 1
        if len(content) <= LARGEST:
            for choice in range(0, EXPORTERS + WITH_TEMPLATE, step):
                data = bytes([0, choice]) + content
                (out / hashlib.sha1(data).hexdigest()).write_bytes(data)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), [Path(folder) for folder in sys.argv[3:]])
