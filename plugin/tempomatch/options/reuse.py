"""An option that belongs to two groups."""

from copy import copy
from typing import Any

from tempomatch_loaders.optionset import OptionSet


def option_of(group: type[OptionSet], name: str) -> Any:
    """The declaration that `group` has for `name`, to use in another group."""
    return copy(group.model_fields[name])
