import numpy as np
import pandas as pd
import pytest

import tempomatch as tm


@pytest.fixture(scope="session")
def small():
    """Ada works with Bo from 10 and with Cy from 12. Bo's edge with Cy at 11 is left over."""
    rows = [("Ada", "Bo", 10), ("Ada", "Bo", 11), ("Bo", "Cy", 11)]
    rows += [("Ada", "Cy", 12), ("Ada", "Cy", 13), ("Ada", "Cy", 14)]
    frame = pd.DataFrame(rows, columns=["source", "target", "time"])
    return tm.match(frame, gamma=2, algorithm="greedy")


@pytest.fixture(scope="session")
def large():
    rng = np.random.default_rng(0)
    source, target = rng.integers(0, 300, (2, 200_000))
    frame = pd.DataFrame({"source": source, "target": target})
    return tm.match(frame.assign(time=rng.integers(0, 5000, 200_000)), delta=3, algorithm="greedy")
