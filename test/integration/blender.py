"""Runs a script of the folder in_blender. Blender takes seconds to start, so one run serves many jobs."""
import json
import tempfile
from pathlib import Path

from product import run

SCRIPTS = Path(__file__).parent / "in_blender"


def run_in_blender(script, jobs):
    """Returns what the script's function `work(job)` gives for each job, in an empty scene. Both travel as JSON."""
    with tempfile.TemporaryDirectory() as folder:
        request, answer = Path(folder, "jobs.json"), Path(folder, "results.json")
        request.write_text(json.dumps(jobs, default=str))
        run("blender", "--background", "--factory-startup", "--python-exit-code", "1", "--python", SCRIPTS / "main.py",
            "--", script, request, answer, env={"PYTHONDONTWRITEBYTECODE": "1"})
        return json.loads(answer.read_text())
