"""Which charts there are, and the options that say what one shows."""

import re
from typing import Any

from pydantic import field_validator

from tempomatch.errors import InputError
from tempomatch.options.values import Moment
from tempomatch_loaders.optionset import OptionSet, did_you_mean, option

KINDS = ("stream", "schedule", "pairings", "busy", "search", "line-graph", "sweep")
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def require_kind(kind: str) -> None:
    if kind not in KINDS:
        raise InputError(f"Unknown chart {kind!r}. {did_you_mean(kind, KINDS)}")


def drawable(text: str) -> str:
    """Replace the characters that SVG cannot hold. One of them aborts the renderer's process."""
    return _NOT_XML.sub("\N{REPLACEMENT CHARACTER}", text)


class ChartOptions(OptionSet):
    """The chart."""

    start: Moment | None = option(
        None, "Show from this time on. The matching stays the same.", metavar="TIME", flag="--from"
    )
    end: Moment | None = option(None, "Show up to this time.", metavar="TIME", flag="--to")
    vertices: tuple[str, ...] | None = option(
        None, "Show these vertices, with commas between them.", metavar="IDS", max_length=500
    )
    rows: int | None = option(
        None, "The most vertices to show. Default: 24 to 40, by chart.", metavar="N", ge=2, le=500
    )
    width: int = option(800, "The width in pixels.", metavar="N", ge=240, le=4000)
    title: str | None = option(None, "A title of your own.", metavar="TEXT", max_length=200)

    @field_validator("vertices", mode="before")
    @classmethod
    def _ids_as_text(cls, ids: Any) -> tuple[str, ...]:
        if isinstance(ids, str):
            return tuple(ids.split(","))
        try:
            return tuple(map(str, ids))
        except TypeError:
            raise ValueError("must be a list of ids") from None
