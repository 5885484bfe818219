"""Spell a function's keywords out for `help()`, as keywords.py does for type checkers."""

import inspect
from collections.abc import Callable, Iterable
from inspect import Parameter
from textwrap import fill, indent
from typing import Any, TypeVar, get_args

from tempomatch_core.options.declaration import OptionSet

_Function = TypeVar("_Function", bound=Callable[..., Any])


class _Spelled(str):
    """A type that a signature shows as it is written."""

    def __repr__(self) -> str:
        return self


def showing(groups: Iterable[type[OptionSet]]) -> Callable[[_Function], _Function]:
    """Replace `**options: Unpack[...]` by its keywords, in the signature and the docstring."""
    homes: dict[str, list[type[OptionSet]]] = {}
    for group in groups:
        for name in group.model_fields:
            homes.setdefault(name, []).append(group)

    def decorate(function: _Function) -> _Function:
        signature = inspect.signature(function)
        *parameters, options = signature.parameters.values()
        (keywords,) = get_args(options.annotation)
        lines = [inspect.getdoc(function) or "", "", "Other Parameters", "----------------"]
        for name, own in homes.items():
            types = _Spelled(keywords.__annotations__[name].__forward_arg__)
            defaults = {group.model_fields[name].default for group in own}
            default = defaults.pop() if len(defaults) == 1 else None
            parameters.append(
                Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=types)
            )
            meanings = dict.fromkeys(group.help_of(name) for group in own)
            lines += [name, *(indent(fill(meaning, 92), "    ") for meaning in meanings)]
        function.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        function.__doc__ = "\n".join(lines)
        return function

    return decorate
