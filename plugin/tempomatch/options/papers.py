"""The options of the papers' algorithms."""

from tempomatch_loaders.optionset import OptionSet, option


class PaperOptions(OptionSet):
    """The papers' algorithms."""

    k: int | None = option(None, "The size of matching to decide.", metavar="N", ge=1)
