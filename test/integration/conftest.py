"""Fixtures for the tests of FBX and glTF."""
import json
from pathlib import Path

import pytest
from product import BUILD, run


@pytest.fixture(scope="session")
def samples(tmp_path_factory):
    """The folder that test/programs/write_sample_scenes.cpp has filled."""
    folder = tmp_path_factory.mktemp("samples")
    run(BUILD / "bin/write_sample_scenes", folder)
    return folder


@pytest.fixture(scope="session")
def gltf_errors():
    """A function from paths to the Khronos validator's errors, for those files that have any."""
    def validate(paths):
        modules = {"NODE_PATH": str(BUILD / "npm/node_modules")}
        report = run("node", Path(__file__).parent / "validate_gltf.js", *paths, env=modules)
        errors = json.loads(report.stdout)
        assert len(errors) == len(paths) > 0
        return {path: found for path, found in errors.items() if found}

    return validate
