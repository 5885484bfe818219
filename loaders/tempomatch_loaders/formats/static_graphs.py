"""Static graphs as GraphML and METIS files, written a line at a time."""

import re
from collections.abc import Iterator
from itertools import pairwise
from os import PathLike
from typing import Any
from xml.sax.saxutils import escape

import pandas as pd
from numpy.typing import NDArray

from tempomatch_core.errors import InputError
from tempomatch_loaders.output import iso_times, write_whole

GRAPHML_SUFFIX = ".graphml"
METIS_SUFFIXES = (".metis", ".graph")

_GRAPHML_TYPES = {"i": "long", "f": "double"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_metis(offsets: NDArray[Any], neighbours: NDArray[Any], path: str | PathLike[str]) -> None:
    """Save a symmetric CSR matrix: the counts, then a line of neighbours for each node, from 1."""

    def lines() -> Iterator[str]:
        yield f"{len(offsets) - 1} {len(neighbours) // 2}"
        for first, last in pairwise(offsets.tolist()):
            yield " ".join(map(str, (neighbours[first:last] + 1).tolist()))

    _write_lines(lines(), path)


def write_graphml(nodes: pd.DataFrame, edges: pd.DataFrame, path: str | PathLike[str]) -> None:
    """Save an undirected graph, whose nodes are numbered by the index of `nodes`.

    The first two columns of `edges` hold such numbers. All other columns become attributes.
    """
    ends, attributes = edges.iloc[:, :2], edges.iloc[:, 2:]

    def lines() -> Iterator[str]:
        yield '<?xml version="1.0" encoding="UTF-8"?>'
        yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        yield from _keys("node", nodes)
        yield from _keys("edge", attributes)
        yield '<graph edgedefault="undirected">'
        for number, data in zip(nodes.index, _data("node", nodes), strict=True):
            yield f'<node id="{number}">{data}</node>'
        pairs = ends.itertuples(index=False, name=None)
        for (one, other), data in zip(pairs, _data("edge", attributes), strict=True):
            yield f'<edge source="{one}" target="{other}">{data}</edge>'
        yield "</graph>\n</graphml>"

    _write_lines(lines(), path)


def _keys(owner: str, table: pd.DataFrame) -> Iterator[str]:
    for name, column in table.items():
        kind = _GRAPHML_TYPES.get(column.dtype.kind, "string")
        yield f'<key id="{owner}_{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>'


def _data(owner: str, table: pd.DataFrame) -> Iterator[str]:
    """The data elements of each row."""
    template = "".join(f'<data key="{owner}_{name}">{{}}</data>' for name in table)
    columns = [map(_text, iso_times(column)) for _, column in table.items()]
    for _, *texts in zip(range(len(table)), *columns, strict=True):
        yield template.format(*texts)


def _text(value: object) -> str:
    if _NOT_IN_XML.search(str(value)):
        raise InputError(f"GraphML cannot hold the control character in {value!r}. Save as CSV.")
    return escape(str(value), {"\r": "&#13;"})


def _write_lines(lines: Iterator[str], path: str | PathLike[str]) -> None:
    write_whole(path, lambda file: file.writelines(f"{line}\n".encode() for line in lines))
