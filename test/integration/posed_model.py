"""A game file as test/programs/pose_model.cpp skins it, and its distance from what another program shows."""
import json

import numpy as np
from product import BUILD, run

METRES_PER_INCH = 0.0254


class PosedModel:
    """Lengths are in metres. Each list has the rest pose first, and then the `moments`, pairs of a clip and seconds."""

    def __init__(self, path, moments=()):
        posed = json.loads(run(BUILD / "bin/pose_model", path, *(part for moment in moments for part in moment)).stdout)
        unit = METRES_PER_INCH if path.suffix in (".mdl", ".skm") else 1
        self.clips = posed["clips"]
        self.points = [np.reshape(shown["corners"], (-1, 3)) * unit for shown in posed["moments"]]
        self.bones, self.attachments = (
            [{name: np.array(place) * unit for name, place in shown[kind].items()} for shown in posed["moments"]]
            for kind in ("bones", "attachments"))
        self.size = float(np.linalg.norm(np.ptp(self.points[0], axis=0)))

    def volume(self):
        """Negative if the model is inside out."""
        return np.linalg.det((self.points[0] - self.points[0].mean(axis=0)).reshape(-1, 3, 3)).sum() / 6

    def gap_to(self, paths):
        """As a share of the size. `paths` has the same few vertices at each moment; each needs a twin throughout."""
        own, paths = np.array(self.points), np.array(paths)
        gaps = [np.linalg.norm(own - path[:, None], axis=2).max(axis=0).min() for path in paths.swapaxes(0, 1)]
        return max(gaps) / self.size
