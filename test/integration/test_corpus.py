"""Real game files against figures from independent readers. Both come with the corpus, beside the checkout."""
import sys

import pytest
from product import CORPUS, PRELOAD, run

CHECKER = CORPUS.parent / "tools/check_corpus.py"


@pytest.mark.skipif(not CHECKER.exists(), reason=f"there is no corpus with its checker in {CORPUS.parent}")
@pytest.mark.parametrize("family", ["sims2", "sims3", "source", "skm"])
@pytest.mark.parametrize("mode", ["import", "roundtrip"])
def test_real_files_have_the_expected_figures(mode, family):
    run(sys.executable, CHECKER, mode, family, "--preload", PRELOAD)
