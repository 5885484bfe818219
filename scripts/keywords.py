"""Write plugin/tempomatch/api/keywords.py from the options' own declarations."""

import subprocess
import sys
from collections.abc import Iterator
from inspect import get_annotations
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from tempomatch.api import groups
from tempomatch_core.options.declaration import Accepts, OptionSet

MODULE = Path(__file__).parents[1] / "plugin/tempomatch/api/keywords.py"
INTRODUCTION = '''\
"""The keywords of the public functions, for editors and type checkers.

Written by `make generated` from the options' declarations and groups.py.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypedDict

if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping, Sequence
    from datetime import date, timedelta
    from os import PathLike
    from typing import Any, TypeAlias

    import neo4j.time
    import numpy as np
    from distributed import Client

    from tempomatch_loaders.formats.opening import Data

    Duration: TypeAlias = str | timedelta | np.timedelta64 | neo4j.time.Duration
    Time: TypeAlias = float | str | date | np.datetime64 | neo4j.time.Date | neo4j.time.DateTime
'''


def accepted(annotation: Any) -> str:
    """The types that a caller may pass for a declared one."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        stated = [mark.types for mark in arguments[1:] if isinstance(mark, Accepts)]
        return stated[-1] if stated else accepted(arguments[0])
    if origin in (Union, UnionType):
        return " | ".join(accepted(one) for one in arguments if one is not NoneType)
    return f"Literal{list(arguments)}" if origin is Literal else annotation.__name__


def declared(group: type[OptionSet]) -> Iterator[tuple[type[OptionSet], str, str]]:
    """Each option of a group, with the class that declares it and the types that it takes."""
    for base in group.mro()[: group.mro().index(OptionSet)]:
        for name, annotation in get_annotations(base).items():
            if name in group.model_fields:
                yield base, name, accepted(annotation)


def typed_dict(name: str, bases: list[str], fields: dict[str, str]) -> str:
    body = "".join(f"    {key}: {types} | None\n" for key, types in fields.items()) or "    pass\n"
    return f"class {name}({', '.join(bases) or 'TypedDict'}, total=False):\n{body}"


def module() -> str:
    """A class for each class of options, and one for each function, which inherits from those."""
    parts, functions = {}, []
    for job in filter(str.isupper, vars(groups)):
        homes: dict[str, dict[str, str]] = {}
        for base, name, types in (one for group in getattr(groups, job) for one in declared(group)):
            homes.setdefault("_" + base.__name__.strip("_"), {})[name] = types
        fields: dict[str, list[str]] = {}
        for name, types in (field for home in homes.values() for field in home.items()):
            fields.setdefault(name, []).append(types)
        title = job.title().replace("_", "")
        if all(len(types) == 1 for types in fields.values()):
            parts |= {home: typed_dict(home, [], own) for home, own in homes.items()}
            functions.append(typed_dict(title, list(homes), {}))
        else:  # A TypedDict cannot inherit a key twice.
            merged = {name: " | ".join(dict.fromkeys(types)) for name, types in fields.items()}
            functions.append(typed_dict(title, [], merged))
    text = "\n\n".join([INTRODUCTION, *parts.values(), *functions])
    for step in (["check", "--fix", "--select", "F401,I"], ["format"]):
        command = [sys.executable, "-m", "ruff", *step, "--quiet", "--stdin-filename", str(MODULE)]
        text = subprocess.check_output(command, input=text, encoding="utf-8")
    return text


if __name__ == "__main__":
    MODULE.write_text(module(), encoding="utf-8")
