"""The options that choose a solver and limit its effort."""

from tempomatch_core.options.declaration import OptionSet, option


class SearchOptions(OptionSet):
    """The search."""

    algorithm: str = option("auto", "The solver; see `tempomatch algorithms`.", metavar="NAME")
    time_limit: float | None = option(
        None,
        "Seconds that the solver may take. Default: 10, or no limit with a work limit.",
        metavar="SECONDS",
        ge=0,
    )
    work_limit: float | None = option(
        None,
        "Stop after this much work, so that the same seed gives the same pairings. "
        "A unit is roughly a second of one core.",
        metavar="UNITS",
        ge=0,
    )
    gap_limit: float = option(
        0.0, "Stop once the gap is this small: 0.01 is 1 %.", metavar="FRACTION", ge=0, le=1
    )
    seed: int = option(0, "The seed of all random choices.", metavar="N", ge=0, lt=2**63)
    concurrency: int | None = option(
        None, "Threads to use. Default: the cores at hand, up to 4.", metavar="N", ge=1, le=256
    )
