"""Blender's entry for blender.py. Its last arguments are a module's name, the jobs' file and the results' file."""
import importlib
import json
import sys
from pathlib import Path

import bpy
import numpy

numpy.bool = bool  # Blender 3.4's glTF add-on needs this alias, which NumPy 1.24 dropped
sys.path.insert(0, str(Path(__file__).parent))

script, request, answer = sys.argv[-3:]
work = importlib.import_module(script).work
results = []
for job in json.loads(Path(request).read_text()):
    print("job:", job, flush=True)
    bpy.ops.wm.read_factory_settings(use_empty=True)
    results.append(work(job))
Path(answer).write_text(json.dumps(results))
