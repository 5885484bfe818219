"""The formats in which candidates and line graphs are saved."""

from os import PathLike
from pathlib import Path

import pandas as pd

from tempomatch.procedures.instance import Instance
from tempomatch_core.errors import InputError
from tempomatch_loaders.formats.static_graphs import GRAPHML_SUFFIX, METIS_SUFFIXES, write_graphml
from tempomatch_loaders.output import TABLE_SUFFIXES, check_writable, write_table

CANDIDATE_SUFFIXES = (*TABLE_SUFFIXES, GRAPHML_SUFFIX)
LINE_GRAPH_SUFFIXES = (*CANDIDATE_SUFFIXES, *METIS_SUFFIXES)


def checked_suffix(path: str | PathLike[str], suffixes: tuple[str, ...]) -> str:
    """The extension of a path that can be written, which must be one of `suffixes`."""
    suffix = Path(path).suffix.lower()
    if suffix not in suffixes:
        raise InputError(f"Cannot write {path}: its name must end in one of {', '.join(suffixes)}.")
    check_writable(path)
    return suffix


def save_candidates(instance: Instance, frame: pd.DataFrame, path: str | PathLike[str]) -> None:
    """Save the candidates' frame as a table, or as a multigraph on the vertices."""
    if checked_suffix(path, CANDIDATE_SUFFIXES) == GRAPHML_SUFFIX:
        edges = frame.assign(source=instance.problem.source, target=instance.problem.target)
        write_graphml(pd.DataFrame({"name": instance.stream.vertices}), edges, path)
    else:
        write_table(frame, path)
