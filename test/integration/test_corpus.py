"""Real game files against figures from independent readers. Both come with the corpus, beside the checkout."""
import sys

import pytest
from product import CORPUS, PRELOAD, run

CHECKER = CORPUS.parent / "tools/check_corpus.py"


@pytest.mark.skipif(not CHECKER.exists(), reason=f"there is no corpus with its checker in {CORPUS.parent}")
@pytest.mark.parametrize("family", ["sims2", "sims3", "source", "skm"])
@pytest.mark.parametrize("mode", ["import", "roundtrip"])
def test_real_files_have_the_expected_figures(mode, family):
    # The checker reads one file back, but each mesh of a Sims 3 package becomes a GEOM of its own.
    skips = ["--skip=*.package", "--skip=*.sims3pack"] if (mode, family) == ("roundtrip", "sims3") else []
    run(sys.executable, CHECKER, mode, family, "--preload", PRELOAD, *skips)
