"""How options are declared and validated, whichever front end they come from."""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass
from difflib import get_close_matches
from inspect import get_annotations
from textwrap import shorten
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from tempomatch_core.errors import FrontEnd, InputError, flag_of, front_end, key_of, named

# A typo changes a letter or two. Below this likeness, a word is another word.
_CLOSE = 0.75
_MOST_LISTED = 60


@dataclass(frozen=True)
class Accepts:
    """In `Annotated`: what a Python caller may pass, where validation converts it."""

    types: str


def option(
    default: Any,
    description: str,
    *,
    metavar: str = "",
    flag: str = "",
    repeats: bool = False,
    aliases: Iterable[str] = (),
    may_be_empty: bool = False,
    **constraints: Any,
) -> Any:
    """Declare an option.

    `flag` replaces its usual flag, and one that `repeats` gives a list. `aliases` are further keys
    in Cypher and HTTP. There an empty text or list is the default, unless it `may_be_empty`.
    """
    spellings: dict[str, Any] = {"metavar": metavar, "flag": flag, "aliases": " ".join(aliases)}
    spellings |= {"repeats": repeats or "", "may_be_empty": may_be_empty or ""}
    return Field(default, description=description, json_schema_extra=spellings, **constraints)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """Offer the nearest of the `known` words if it is close, or else list them."""
    by_letters = {_letters(name): name for name in known}
    letters = _letters(word)
    longer = [name for name in by_letters if len(letters) > 3 and name.startswith(letters)]
    nearest = get_close_matches(letters, by_letters, n=1, cutoff=_CLOSE)
    if nearest or len(longer) == 1:
        return f"Did you mean {by_letters[(nearest or longer)[0]]!r}?"
    names = [name[:40] for name in by_letters.values()]
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return f"Choose from: {', '.join(names[:_MOST_LISTED])}{more}."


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
        aliases = {key: name for name in names.values() for key in cls._aliases(name) if camel}
        given: dict[str, Any] = {}
        keys: dict[str, str] = {}
        for key, value in values.items():
            if (name := names.get(key) or aliases.get(key)) is None:
                raise InputError(f"Unknown option {key!r}. {did_you_mean(key, names | aliases)}")
            if not cls._is_default(name, value):
                if keys.setdefault(name, key) != key:
                    raise InputError(f"{keys[name]} and {key} are one option. Give only one.")
                given[name] = value
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            raise InputError(cls._sentence(error.errors()[0])) from None

    @classmethod
    def help_of(cls, name: str) -> str:
        """What the option means, with its default."""
        field = cls.model_fields[name]
        is_implied = field.default is None or field.default is False
        return f"{field.description}{'' if is_implied else f' Default: {field.default}.'}"

    @classmethod
    def flag_of(cls, name: str) -> str:
        """The option's spelling on the command line."""
        return cls._declared(name, "flag") or flag_of(name)

    @classmethod
    def key_of(cls, name: str) -> str:
        """The option's spelling in Cypher and HTTP."""
        return key_of(name)

    @classmethod
    def metavar_of(cls, name: str) -> str:
        """What help texts call the option's value."""
        return cls._declared(name, "metavar") or "TEXT"

    @classmethod
    def repeats(cls, name: str) -> bool:
        """Whether the option's flag may be given several times."""
        return bool(cls._declared(name, "repeats"))

    def given(self, *names: str) -> list[str]:
        """Those of these options that ask for something: they are neither None nor False."""
        values = {name: getattr(self, name, None) for name in names}
        return [name for name, value in values.items() if value is not None and value is not False]

    @classmethod
    def title_of(cls, name: str) -> str:
        """The heading of the option in help texts: the first line of the group that declares it."""
        group = next(base for base in reversed(cls.mro()) if name in get_annotations(base))
        return (group.__doc__ or "").partition("\n")[0].rstrip(".")

    @classmethod
    def _aliases(cls, name: str) -> list[str]:
        return cls._declared(name, "aliases").split()

    @classmethod
    def _is_default(cls, name: str, value: Any) -> bool:
        """A dashboard sends an empty field as empty text, or as an empty list."""
        if isinstance(value, str | list) and front_end() in (FrontEnd.CYPHER, FrontEnd.HTTP):
            return not value and (value == "" or not cls._declared(name, "may_be_empty"))
        return value is None

    @classmethod
    def _sentence(cls, error: ErrorDetails) -> str:
        """Word one of pydantic's findings. Validators of single fields raise "must be ..."."""
        reason = error["msg"].removeprefix("Value error, ").replace("Input should", "must")
        if not error["loc"]:
            return reason
        name = str(error["loc"][0])
        name = cls.flag_of(name) if front_end() is FrontEnd.COMMAND_LINE else named(name)
        reason = reason.split(", unable to parse")[0].split(", got a")[0]
        reason = reason.replace("a valid string", "text")
        if not reason.startswith("must"):
            return f"{name} cannot be {error['input']!r}: {reason}"
        return f"{name} {reason}, not {_shown(error['input'])}."

    @classmethod
    def _declared(cls, name: str, spelling: str) -> str:
        extra = cls.model_fields[name].json_schema_extra
        return str(extra[spelling]) if isinstance(extra, dict) else ""


def option_of(group: type[OptionSet], name: str) -> Any:
    """The declaration that `group` has for `name`, to use in another group."""
    return copy(group.model_fields[name])


def _shown(value: Any) -> str:
    """Show "0" from a command line as 0 from Python is shown, so the messages are the same."""
    try:
        float(value)
    except (TypeError, ValueError):
        return shorten(repr(value), 200)
    return str(value)
