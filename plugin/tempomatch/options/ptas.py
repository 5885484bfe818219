"""The option of the approximation scheme."""

from tempomatch_loaders.optionset import OptionSet, option


class PtasOptions(OptionSet):
    """The papers' algorithms."""

    epsilon: float | None = option(
        None,
        "For ptas: the share of the optimum that it may miss. "
        "Default: the smallest that its budget allows.",
        metavar="FRACTION",
        ge=1e-6,
        lt=1,
    )
