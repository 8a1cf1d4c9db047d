"""Our CMake project in other people's builds. Only the engine's compiles the library; the others copy objects."""
import re
import shutil
from pathlib import Path

import pytest
from product import BUILD, ROOT, SKM, copy_model_that_warns, run

CLIENTS = Path(__file__).parent / "clients"

# A compiler launcher. It copies the object from the main build if that has one of the same name.
REUSE_OBJECTS = f"""#!/bin/sh
for word; do
    [ "$last" = -o ] && cp "{BUILD}/$word" "$word" 2>/dev/null && exit 0
    last=$word
done
exec "$@"
"""

ASSIMP_CONFIG = """
add_library(assimp::assimp SHARED IMPORTED)
set_target_properties(assimp::assimp PROPERTIES IMPORTED_LOCATION "{library}" IMPORTED_SONAME {library.name}
    INTERFACE_INCLUDE_DIRECTORIES "{headers}")
"""

C_PROJECT = f"""
cmake_minimum_required(VERSION 3.21)
project(client LANGUAGES C CXX)
find_package(assimp_game REQUIRED)
add_executable(game_api "{CLIENTS}/game_api.c")
target_link_libraries(game_api PRIVATE assimp_game::assimp_game)
"""


def main_setting(name):
    found = re.search(rf"^{name}:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)
    return found[1] if found else ""


def libraries_of(program):
    """Where the dynamic linker finds each, by the name before ".so"."""
    found = re.findall(r"(\w+)\.so\S* => (.*) \(", run("ldd", program).stdout)
    return {name: Path(path) for name, path in found}


def build(source, folder, **settings):
    run("cmake", "-S", source, "-B", folder, "-G", "Ninja", *(f"-D{key}={value}" for key, value in settings.items()))
    run("cmake", "--build", folder, "--parallel", "2")
    return folder


@pytest.fixture(scope="module")
def stock_library():
    return libraries_of(BUILD / "bin/assimp-game")["libassimp"]


@pytest.fixture(scope="module")
def stock_headers(stock_library):
    return next(above / "include" for above in stock_library.resolve().parents if (above / "include/assimp").is_dir())


@pytest.fixture(scope="module")
def engine(stock_library, stock_headers, tmp_path_factory):
    headers = "" if stock_headers == Path("/usr/include") else stock_headers
    return build(CLIENTS / "engine", tmp_path_factory.mktemp("engine"), STOCK_LIBRARY=stock_library,
                 EXAMPLES=ROOT / "examples", ASSIMP_GAME_REPOSITORY="unused", FETCHCONTENT_SOURCE_DIR_ASSIMP_GAME=ROOT,
                 CMAKE_UNITY_BUILD="ON", CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES=headers,
                 CMAKE_DISABLE_FIND_PACKAGE_assimp="ON", CMAKE_DISABLE_FIND_PACKAGE_PkgConfig="ON")


@pytest.fixture(scope="module")
def assimp_prefix(stock_library, stock_headers, tmp_path_factory):
    """A copy of Assimp that neither CMake nor the dynamic linker finds by itself."""
    prefix = tmp_path_factory.mktemp("assimp")
    (prefix / "lib/cmake/assimp").mkdir(parents=True)
    library = Path(shutil.copy(stock_library, prefix / "lib"))
    config = ASSIMP_CONFIG.format(library=library, headers=stock_headers)
    (prefix / "lib/cmake/assimp/assimpConfig.cmake").write_text(config)
    return prefix


@pytest.fixture(scope="module")
def install(assimp_prefix, tmp_path_factory):
    """A function that builds us for that Assimp, and installs into a prefix."""
    folder = tmp_path_factory.mktemp("again")
    launcher = folder / "reuse"
    launcher.write_text(REUSE_OBJECTS)
    launcher.chmod(0o755)
    as_before = {name: main_setting(name)
                 for name in ("CMAKE_CXX_COMPILER", "CMAKE_UNITY_BUILD", "CMAKE_EXE_LINKER_FLAGS")}

    def into(prefix, **settings):
        build(ROOT, folder, CMAKE_PREFIX_PATH=assimp_prefix, CMAKE_CXX_COMPILER_LAUNCHER=launcher,
              CMAKE_BUILD_TYPE="None", CMAKE_INSTALL_LIBDIR="lib", ASSIMP_GAME_BUILD_TESTS="OFF",
              **as_before, **settings)
        run("cmake", "--install", folder, "--prefix", prefix)
        return prefix

    return into


def c_client_of(prefix, folder):
    folder.mkdir()
    (folder / "CMakeLists.txt").write_text(C_PROJECT)
    client = build(folder, folder / "build", CMAKE_PREFIX_PATH=prefix) / "game_api"
    assert "2 meshes, 1 clips" in run(client, SKM, "walk", "glb2", folder / "out.glb").stdout
    return client


def test_beside_a_vendored_assimp_the_engines_logger_gets_our_warnings(engine, tmp_path):
    output = run(engine / "engine", copy_model_that_warns(tmp_path), tmp_path / "out.glb").stdout
    assert "GameFormats: " in output and "2 meshes, call 1" in output
    assert b"assimp-game-formats" in (tmp_path / "out.glb").read_bytes()


def test_beside_a_static_assimp_we_are_static_and_alone(engine):
    ours = [path.name for path in engine.rglob("*") if re.fullmatch(r"libassimp_game.*|assimp-game", path.name)]
    assert sorted(ours) == ["libassimp_game.a", "libassimp_game_core.a"]
    needed = re.findall(r"NEEDED.*\[lib([^.]+)", run("readelf", "--dynamic", engine / "engine").stdout)
    assert {"assimp", "z"} <= set(needed) <= {"assimp", "z", "stdc++", "m", "gcc_s", "c"}
    [archive] = engine.rglob("libassimp_game.a")
    assert not re.search(r" (stbi_|CountCalls)", run("nm", "--extern-only", archive).stdout)


def test_the_example_builds_with_fetch_content(engine):
    assert "skinned bounds" in run(engine / "examples/print_pose", SKM).stdout


def test_an_install_finds_the_assimp_of_another_prefix(install, assimp_prefix, tmp_path):
    prefix = install(tmp_path / "ours", BUILD_SHARED_LIBS="ON", ASSIMP_GAME_BUILD_TOOLS="ON")
    client = c_client_of(prefix, tmp_path / "client")
    for user in "bin/assimp-game", "lib/libassimp_game.so", "lib/libassimp_game_hooks.so", client:
        assert libraries_of(prefix / user)["libassimp"].parent == assimp_prefix / "lib", user
    run(prefix / "bin/assimp-game", "convert", SKM, "--to", "fbx", "--out", tmp_path)
    assert (tmp_path / "figure.fbx").exists()

    # An Assimp in our own prefix comes first, wherever that is moved.
    shutil.copytree(assimp_prefix, prefix, dirs_exist_ok=True)
    moved = prefix.rename(tmp_path / "moved")
    assert libraries_of(moved / "bin/assimp-game")["libassimp"].resolve().parent == moved / "lib"


def test_a_static_install_links_into_a_c_program(install, tmp_path):
    prefix = install(tmp_path / "ours", BUILD_SHARED_LIBS="OFF", ASSIMP_GAME_BUILD_TOOLS="OFF")
    assert [path.name for path in prefix.glob("lib/lib*")] == ["libassimp_game.a"]
    assert "libassimp_game" not in libraries_of(c_client_of(prefix, tmp_path / "client"))
