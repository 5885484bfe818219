"""Load a file, a frame, or the links between positions, into Neo4j."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path

from tempomatch.procedures.links import read_links
from tempomatch.store.transaction import Graph
from tempomatch_core.errors import InputError, named, setting
from tempomatch_core.options import Options
from tempomatch_core.options.rows import COUNT
from tempomatch_loaders.formats.opening import Data
from tempomatch_loaders.graph.load import Loaded, load_chunks
from tempomatch_loaders.read import open_tidy
from tempomatch_loaders.tidy import Tidy

OnProgress = Callable[[str, int, int | None], None]


def load(
    connect: Callable[[], Graph],
    data: Data,
    options: Options,
    on_progress: OnProgress = lambda step, rows, total: None,
) -> Loaded:
    """Check every row, and only then `connect` and load those that the graph lacks."""

    def into_graph(chunks: Iterable[Tidy], rows: int, notes: tuple[str, ...]) -> Loaded:
        first = next((chunk for chunk in chunks if len(chunk.frame)), None)
        if first is None:
            raise InputError(" ".join(["There is no timed edge to load.", *notes]))
        like = replace(first, frame=first.frame.head(1).copy())
        del first
        _require_a_use(like, options)
        path = Path(data) if isinstance(data, str | PathLike) and str(data) != "-" else None
        done = load_chunks(
            connect(), chunks, like, options, lambda done: on_progress("loading", done, rows), path
        )
        return replace(done, notes=(*notes, *done.notes))

    if options.radius is not None:
        links = read_links(data, options)
        return into_graph([links], len(links.frame), links.notes)
    for name in sorted(options.model_fields_set & {"resolution", "origin"}):
        raise InputError(
            f"In a load, {named(name)} is for positions ({named('radius')}). Timed edges are "
            "loaded with their own times, so give it when you match."
        )
    with open_tidy(data, options, lambda rows: on_progress("checking", rows, None)) as chunks:
        return into_graph(chunks, chunks.rows, chunks.notes)


def _require_a_use(like: Tidy, options: Options) -> None:
    if options.weight == COUNT and "weight" not in like.frame:
        raise InputError(
            f"Each row is loaded, repeats too, so give {setting(weight=COUNT)} when you match."
        )
    if "place" in like.frame:
        for name in options.given("weight", "request", "length", "bipartite"):
            raise InputError(f"The rows are visits, so {named(name)} has no use. Leave it out.")
    if "end" not in like.frame:
        for name in options.given("start", "end"):
            raise InputError(
                f"In a load, {named(name)} closes open intervals, and these rows are moments. "
                "Give it when you match."
            )
