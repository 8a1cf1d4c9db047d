"""What `cmake --install` and the Debian package give, used away from the checkout."""
import re
import shutil

import pytest
from product import BUILD, FIGURES, GEOM, GMDC, ROOT, SKM, copy_model, files_below, game, run


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


@pytest.fixture(scope="module")
def print_pose(prefix, tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    shutil.copytree(ROOT / "examples", folder / "source")
    run("cmake", "-S", folder / "source", "-B", folder, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}",
        "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror")
    run("cmake", "--build", folder)
    return folder / "print_pose"


def check_main_job(prefix, folder):
    model = copy_model(GMDC, folder / "work")
    done = run(prefix / "bin/assimp-game", "export", model.name, "out.fbx", cwd=model.parent, env={"LD_DEBUG": "files"})
    assert (model.parent / "out.fbx").read_bytes().startswith(b"Kaydara FBX Binary")
    assert f"{prefix}/lib" in done.stderr and str(BUILD) not in done.stderr


def numbers_of(label, output):
    return [float(word) for word in re.search(rf"^{label}: (.*)", output, re.MULTILINE)[1].split() if word != "to"]


def test_the_installed_command_does_the_main_job(prefix, tmp_path):
    check_main_job(prefix, tmp_path)


def test_the_debian_package_does_the_main_job(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    [package] = tmp_path.glob("assimp-game_*.deb")
    assert re.search("assimp-utils.*libassimp5", run("dpkg-deb", "--field", package, "Depends").stdout)
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    assert {"include/assimp_game.h", "include/assimp/GameFormats/Common.h", "share/man/man1/assimp-game.1",
            "share/doc/assimp-game/copyright"} <= set(files_below(tmp_path / "root/usr"))
    check_main_job(tmp_path / "root/usr", tmp_path)


def test_the_library_shows_only_its_own_calls(prefix):
    [library] = prefix.rglob("libassimp_game.so")
    symbols = run("nm", "--dynamic", "--defined-only", "--demangle", "--just-symbols", library).stdout.splitlines()
    assert sorted(symbols) == ["Assimp::RegisterGameFormats(Assimp::Exporter&)",
                               "Assimp::RegisterGameFormats(Assimp::Importer&)", "assimp_game_preload_hooks"]


def test_the_manual_page_has_every_option(prefix):
    done = run("man", "--warnings", "--local-file", prefix / "share/man/man1/assimp-game.1", env={"LC_ALL": "C"})
    helps = game("--help").stdout + game("convert", "--help").stdout + game("list", "--help").stdout
    assert set(re.findall(r"--\w+", helps)) == set(re.findall(r"--\w+", done.stdout))
    assert done.stderr == ""


def test_pkg_config_builds_the_example(prefix, tmp_path):
    # A shell would split the flags at the space in the prefix.
    link = tmp_path / "prefix"
    link.symlink_to(prefix)
    [folder] = link.glob("lib*/**/pkgconfig")
    flags = run("pkg-config", "--cflags", "--libs", "assimp_game", env={"PKG_CONFIG_PATH": str(folder)}).stdout.split()
    run("c++", "-std=c++17", ROOT / "examples/PrintPose.cpp", "-o", tmp_path / "print_pose", *flags)
    assert "node pelvis" in run(tmp_path / "print_pose", SKM, env={"LD_LIBRARY_PATH": str(folder.parent)}).stdout


@pytest.mark.parametrize("model", FIGURES, ids=lambda path: path.suffix)
def test_the_example_stands_each_figure_on_the_ground(print_pose, model):
    left, bottom, _, right, top, _ = numbers_of("skinned bounds", run(print_pose, model).stdout)
    # A GEOM holds one mesh, so that figure ends at the neck.
    height = 1.48 if model == GEOM else 1.8
    assert [left / top, bottom / top, right / top] == pytest.approx([-0.61 / height, 0, 0.61 / height], abs=0.01)


def test_the_example_poses_a_clip(print_pose):
    rest, waving = run(print_pose, SKM).stdout, run(print_pose, SKM, "wave", "6").stdout
    # The hand goes from below the shoulder to above it, and takes its skin along.
    assert numbers_of("node tag_hand", rest)[1] < numbers_of("node arm_r", rest)[1]
    assert numbers_of("node tag_hand", waving)[1] > numbers_of("node arm_r", waving)[1]
    assert numbers_of("skinned bounds", waving)[0] < numbers_of("skinned bounds", rest)[0]
    assert "no such clip" in run(print_pose, SKM, "dance", status=1).stderr
