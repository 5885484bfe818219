"""What cannot be solved in slabs: all that spans the whole stream."""

from collections.abc import Iterable

from tempomatch.store.vertices import GraphStream, require_nodes
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.stream import Stream, VertexRule
from tempomatch_core.options import Options
from tempomatch_core.options.quotas import WrittenQuota

_OF_THE_WHOLE = ("k", "request", "request_property", "prefer", "keep", "keep_run")


def require_local_options(options: Options) -> None:
    """Refuse what the options alone show that no worker can honour."""
    if options.radius is not None or options.algorithm == "ptas":
        raise _no_positions()
    for name in options.given(*_OF_THE_WHOLE):
        raise _spans_the_stream(named(name))
    for name in ("max_per_pair", "max_per_vertex"):
        _require_windows(getattr(options, name), f"in {named(name)}")


def require_local_rules(rules: Iterable[VertexRule], where: str) -> None:
    """Refuse the quotas of single vertices that have no window."""
    for rule in rules:
        _require_windows(rule.quotas, f"of {rule.id} in {where}")


def require_local_stream(stream: Stream) -> None:
    """Refuse what a stream brings along that no worker can honour."""
    if stream.places is not None:
        raise _no_positions()
    if stream.request is not None:
        raise _spans_the_stream(f"Each row has a request (see {named('request')}), and that")
    if stream.timeless is not None:
        raise _spans_the_stream("A wish without a time")
    if stream.beside.kept is not None:
        raise _spans_the_stream("A plan of kept pairings")
    require_local_rules(stream.beside.vertex_rules or (), named("max_property"))


def require_keys(sample: Stream) -> None:
    """Refuse nodes that a write, in a later transaction, could not find again."""
    if isinstance(sample, GraphStream):
        require_nodes(sample)
        if not sample.is_keyed:
            raise InputError(
                f"Some vertices have no {sample.key!r}, and a job on Dask needs it to find their "
                f"nodes again. Name a {named('key')} that all have, "
                f"or leave out {named('scheduler')}."
            )


def _require_windows(quotas: Iterable[WrittenQuota] | None, whose: str) -> None:
    for quota in quotas or ():
        if quota.length is None:
            raise _spans_the_stream(
                f"The quota {quota} {whose}", f"Give it a window, as in {quota}/LENGTH, or leave"
            )


def _spans_the_stream(what: str, way_out: str = "Leave") -> InputError:
    return InputError(
        f"{what} is about the whole stream, which no worker sees. "
        f"{way_out} out {named('scheduler')}."
    )


def _no_positions() -> InputError:
    return InputError(
        f"Positions cannot be matched on Dask. Leave out {named('scheduler')}, "
        f"or load their links first, with {named('radius')}."
    )
