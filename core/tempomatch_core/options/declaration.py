"""How options are declared and validated, whichever front end they come from."""

from collections.abc import Iterable, Mapping
from copy import copy
from difflib import get_close_matches
from inspect import get_annotations
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic.alias_generators import to_camel
from pydantic_core import ErrorDetails

from tempomatch_core.errors import InputError


def option(
    default: Any,
    description: str,
    *,
    metavar: str = "",
    flag: str = "",
    key: str = "",
    **constraints: Any,
) -> Any:
    """Declare an option. `flag` and `key` replace its usual command-line and Cypher spelling."""
    spellings: dict[str, Any] = {"metavar": metavar, "flag": flag, "key": key}
    return Field(default, description=description, json_schema_extra=spellings, **constraints)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest of the `known` words, or else lists them."""
    by_letters = {_letters(name): name for name in known}
    if nearest := get_close_matches(_letters(word), by_letters, n=1):
        return f"Did you mean {by_letters[nearest[0]]!r}?"
    return f"Choose from: {', '.join(by_letters.values())}."


def _letters(word: str) -> str:
    return word.replace("_", "").replace("-", "").casefold()


class OptionSet(BaseModel):
    """A group of options. Groups combine by inheritance."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def parse(
        cls, values: Mapping[str, Any], *groups: type["OptionSet"], camel: bool = False
    ) -> Self:
        """Validate `values`, in which None stands for the default.

        Only the options of `groups` are accepted, if any are given. With `camel` the keys are
        spelled as in Cypher and HTTP, otherwise as in Python.
        """
        names = {
            cls.key_of(name) if camel else name: name
            for group in groups or (cls,)
            for name in group.model_fields
        }
        for key in values:
            if key not in names:
                raise InputError(f"Unknown option {key!r}. {did_you_mean(key, names)}")
        given = {names[key]: value for key, value in values.items() if value is not None}
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            raise InputError(_sentence(error.errors()[0])) from None

    @classmethod
    def flag_of(cls, name: str) -> str:
        """The option's spelling on the command line."""
        return cls._declared(name, "flag") or "--" + name.replace("_", "-")

    @classmethod
    def key_of(cls, name: str) -> str:
        """The option's spelling in Cypher and HTTP."""
        return cls._declared(name, "key") or to_camel(name)

    @classmethod
    def metavar_of(cls, name: str) -> str:
        """What help texts call the option's value."""
        return cls._declared(name, "metavar") or "TEXT"

    @classmethod
    def title_of(cls, name: str) -> str:
        """The heading of the option in help texts: the first line of the group that declares it."""
        group = next(base for base in reversed(cls.mro()) if name in get_annotations(base))
        return (group.__doc__ or "").partition("\n")[0].rstrip(".")

    @classmethod
    def _declared(cls, name: str, spelling: str) -> str:
        extra = cls.model_fields[name].json_schema_extra
        return str(extra[spelling]) if isinstance(extra, dict) else ""


def option_of(group: type[OptionSet], name: str) -> Any:
    """The declaration that `group` has for `name`, to use in another group."""
    return copy(group.model_fields[name])


def _sentence(error: ErrorDetails) -> str:
    """Word one of pydantic's findings. Validators of single fields raise "must be ..."."""
    reason = error["msg"].removeprefix("Value error, ").replace("Input should", "must")
    if not error["loc"]:
        return reason
    reason = reason.split(", unable to parse")[0].split(", got a")[0]
    if not reason.startswith("must"):
        return f"{error['loc'][0]} cannot be {error['input']!r}: {reason}"
    return f"{error['loc'][0]} {reason}, not {_shown(error['input'])}."


def _shown(value: Any) -> str:
    """Show "0" from a command line as 0 from Python is shown, so the messages are the same."""
    try:
        float(value)
    except (TypeError, ValueError):
        return repr(value)
    return str(value)
