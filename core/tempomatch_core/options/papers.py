"""The options of the papers' algorithms."""

from tempomatch_core.options.declaration import OptionSet, option, option_of
from tempomatch_core.options.search import SearchOptions


class _SizeOptions(OptionSet):
    """The papers' algorithms."""

    k: int | None = option(
        None,
        "Decide whether there is a matching of this size (fpt-size and the kernel).",
        metavar="N",
        ge=1,
        lt=2**62,
    )


class PaperOptions(_SizeOptions):
    """The papers' algorithms."""

    max_states: int = option(
        1_000_000,
        "The most states that an exponential solver may hold at once, at about 300 bytes each.",
        metavar="N",
        ge=1,
    )
    epsilon: float | None = option(
        None,
        "For ptas: the share of the optimum that it may miss. "
        "Default: the smallest that its budget allows.",
        metavar="FRACTION",
        ge=1e-6,
        lt=1,
    )


class KernelOptions(_SizeOptions):
    """A smaller kernel."""

    restarts: int = option(
        0, "Also try this many random tie-breaks of the greedy.", metavar="N", ge=0
    )
    share: bool = option(False, "Prefer the candidates that serve both of their ends.")
    seed: int = option_of(SearchOptions, "seed")
