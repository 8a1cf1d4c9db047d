"""How the scripts install packages, with stand-ins for the system's tools."""
import shutil

import pytest
from product import ROOT, run

DPKG_QUERY = "printf 'installed:cmake config-files:blender '"


@pytest.fixture
def system(tmp_path):
    for tool in ("dirname", "realpath", "env"):
        (tmp_path / tool).symlink_to(shutil.which(tool))

    def install_packages(command, status=0, **tools):
        for name, body in tools.items():
            tool = tmp_path / name.replace("_", "-")
            tool.write_text(f"#!/bin/sh\n{body}\n")
            tool.chmod(0o755)
        return run(shutil.which("bash"), "-c", f'source "$0"; install_packages {command}', ROOT / "scripts/lib.sh",
                   env={"PATH": str(tmp_path)}, status=status)

    return install_packages


def test_only_what_is_missing_is_installed(system):
    done = system("cmake blender g++", dpkg_query=DPKG_QUERY, apt_get='echo apt-get "$@"', id="echo 0")
    assert done.stdout == ""
    assert done.stderr.endswith("--no-install-recommends blender g++\n")
    assert system("cmake").stderr == ""


def test_a_user_needs_sudo(system):
    done = system("g++", status=1, dpkg_query=DPKG_QUERY, apt_get="exit 9", id="echo 1000")
    assert "ask an administrator to run: apt-get install g++" in done.stderr
    assert "sudo apt-get update" in system("g++", sudo='echo sudo "$@"').stderr


def test_a_failed_installation_stops_the_script(system):
    done = system("g++; echo went on", status=1, dpkg_query=DPKG_QUERY, apt_get="exit 100", id="echo 0")
    assert done.stdout == "" and "could not install g++" in done.stderr


def test_another_system_gets_the_list_when_the_build_fails(system):
    assert system("cmake g++").stderr == ""
    assert "these Debian packages: cmake g++" in system("cmake g++; false", status=1).stderr
