"""Which charts there are, and the options that say what one shows."""

from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import field_validator

from tempomatch_core.errors import InputError
from tempomatch_core.options.declaration import Accepts, OptionSet, did_you_mean, option
from tempomatch_core.options.values import Moment

KINDS = ("stream", "schedule", "pairings", "busy", "search", "line-graph", "sweep")


def require_kind(kind: str) -> None:
    if kind not in KINDS:
        raise InputError(f"Unknown chart {kind!r}. {did_you_mean(kind, KINDS)}")


class ChartOptions(OptionSet):
    """The chart."""

    start: Moment | None = option(
        None, "Show from this time on. The matching stays the same.", metavar="TIME", flag="--from"
    )
    end: Moment | None = option(None, "Show up to this time.", metavar="TIME", flag="--to")
    vertices: Annotated[tuple[str, ...], Accepts("str | Iterable[str | int]")] | None = option(
        None, "Show these vertices, with commas between them.", metavar="IDS", max_length=500
    )
    rows: int | None = option(
        None, "The most vertices to show. Default: 24 to 40, by chart.", metavar="N", ge=2, le=500
    )
    skip_gaps: bool = option(
        False, "Skip long empty times, such as nights, in a schedule, stream or line graph."
    )
    width: int = option(800, "The width in pixels.", metavar="N", ge=240, le=4000)
    title: str | None = option(None, "A title of your own.", metavar="TEXT", max_length=200)

    def with_vertices(self, ids: Sequence[str]) -> Self:
        """These options, showing the vertices with these `ids` too."""
        return self.parse(dict(self) | {"vertices": [*(self.vertices or ()), *ids] or None})

    @field_validator("vertices", mode="before")
    @classmethod
    def _ids_as_text(cls, ids: Any) -> tuple[str, ...]:
        if isinstance(ids, str):
            return tuple(ids.split(","))
        try:
            return tuple(map(str, ids))
        except TypeError:
            raise ValueError("must be a list of ids") from None
