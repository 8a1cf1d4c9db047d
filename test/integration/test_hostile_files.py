"""Small files that ask for a lot are refused, with the limit's name, within 1 GB and 5 seconds of the processor."""
import resource
import shutil
import struct
import zlib

import pytest
from product import MDL, SKM, game


def u32(*values):
    return struct.pack(f"<{len(values)}I", *values)


def skm_with_shared_frames(folder):
    bones, frames = 256, 60000
    poses = 28 + 72 * bones + 68 * frames
    (folder / "x.skp").write_bytes(
        b"SKM1" + u32(2, 0, bones, frames, 28, 28 + 72 * bones) + (bytes(64) + u32(0xFFFFFFFF, 0)) * bones
        + (bytes(64) + u32(poses)) * frames + bytes(28 * bones))
    (folder / "animation.cfg").write_text(f"0 {frames}\n" * 100)
    return folder / "x.skp"


def gmdc_with_a_shared_linkage(folder):
    vertices, groups, gmdc = 65535, 16000, 0xAC4F8687
    positions = u32(vertices, 0x5B830781, 0, 2, 3, 12 * vertices) + bytes(12 * vertices) + u32(0)
    linkage = u32(1) + b"\0\0" + u32(vertices, 1, 0, 0, 0)
    group = u32(2, 0) + b"\1g" + u32(3) + struct.pack("<3H", 0, 1, vertices - 1) + u32(0, 0)
    (folder / "x.gmdc").write_bytes(
        u32(0xFFFF0001, 0, 1, gmdc) + b"\x16cGeometryDataContainer" + u32(gmdc, 4)
        + b"\x0bcSGResource" + u32(0, 2) + b"\1x"
        + u32(1) + positions + u32(1) + linkage + u32(groups) + group * groups + u32(0, 0, 0, 0))
    return folder / "x.gmdc"


def package_with_a_zlib_bomb(folder):
    packer, megabytes = zlib.compressobj(9), 1500
    first = packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)
    packed = first + (packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)) * (megabytes - 1)
    header = b"DBPF" + u32(2, 1, *[0] * 6, 1, 0, 36, 0, 0, 0, 3, 96 + len(packed), *[0] * 7)
    index = u32(0, 0x015A1849, 0, 0, 1, 96, len(packed) | 1 << 31, megabytes << 20, 0x15A42)
    (folder / "x.package").write_bytes(header + packed + index)
    return folder / "x.package"


def mdl_with_endless_clips(folder):
    shutil.copytree(MDL.parent, folder, dirs_exist_ok=True)
    data = bytearray(MDL.read_bytes())
    count, table = struct.unpack_from("<2i", data, 180)
    for record in range(table, table + 100 * count, 100):
        struct.pack_into("<i", data, record + 16, 0x7FFFFFFF)
    (folder / MDL.name).write_bytes(data)
    return folder / MDL.name


def skm_with_a_huge_image(folder):
    shutil.copytree(SKM.parent, folder, dirs_exist_ok=True)
    header = bytes([0, 0, 10] + [0] * 9) + struct.pack("<2H2B", 60000, 60000, 32, 0)
    (folder / "cloth.tga").write_bytes(header + b"\xff" * 5000)
    return folder / SKM.name


def set_caps():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (5, 5))


@pytest.mark.parametrize("make, limit, loads", [
    (skm_with_shared_frames, "limit of 768 MiB", False),
    (gmdc_with_a_shared_linkage, "limit of 768 MiB", False),
    (package_with_a_zlib_bomb, "limit of 768 MiB", False),
    (mdl_with_endless_clips, "limit of 768 MiB", False),
    (skm_with_a_huge_image, "limit of 8192", False),
])
def test_the_refusal_is_quick_and_names_the_limit(make, limit, loads, tmp_path):
    done = game("export", make(tmp_path), tmp_path / "out.glb", status=None, preexec_fn=set_caps)
    assert done.returncode >= 0, "a cap ended the command"
    assert limit in done.stderr and "GAME_LIMIT_SCALE" in done.stderr
    assert (done.returncode == 0) == (tmp_path / "out.glb").exists() == loads
