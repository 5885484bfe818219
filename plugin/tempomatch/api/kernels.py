"""The Python front end for the kernels."""

from typing import Unpack

import pandas as pd

from tempomatch.api import groups, keywords
from tempomatch.api.signatures import showing
from tempomatch.procedures import kernel as kernels
from tempomatch.procedures.source import Data, DataSource
from tempomatch_core.options import Options


@showing(groups.KERNEL)
def kernel(data: Data, /, **options: Unpack[keywords.Kernel]) -> kernels.Kernel:
    """Answer whether there is a matching of size `k`, or reduce the stream to an equivalent one.

    Give `k`, and `gamma`, `delta` or both. `restarts` and `share` look for a smaller kernel.

    Examples
    --------
    >>> import pandas as pd, tempomatch as tm
    >>> star = pd.DataFrame({"source": 0, "target": range(1, 101), "time": 0})
    >>> small = tm.kernel(star, delta=2, k=2)
    >>> small.answer, len(small.edges)
    ('reduced', 3)
    """
    parsed = Options.parse(options, *groups.KERNEL)
    return kernels.kernel(DataSource(data), parsed)


@showing(groups.CANDIDATES)
def first_window_kernel(data: Data, /, **options: Unpack[keywords.Candidates]) -> pd.DataFrame:
    """The few candidates of the first `delta` slots that some largest matching makes do with.

    The columns are source, target, start, end (exclusive) and slot.
    """
    parsed = Options.parse(options, *groups.CANDIDATES)
    return kernels.first_window(DataSource(data), parsed)[1]
