"""The formats in which candidates and line graphs are saved."""

from os import PathLike

import pandas as pd

from tempomatch.procedures.instance import Instance
from tempomatch_loaders.formats.static_graphs import GRAPHML_SUFFIX, METIS_SUFFIXES, write_graphml
from tempomatch_loaders.output import TABLE_SUFFIXES, checked_suffix, write_table

CANDIDATE_SUFFIXES = (*TABLE_SUFFIXES, GRAPHML_SUFFIX)
LINE_GRAPH_SUFFIXES = (*CANDIDATE_SUFFIXES, *METIS_SUFFIXES)


def save_candidates(instance: Instance, frame: pd.DataFrame, path: str | PathLike[str]) -> None:
    """Save the candidates' frame as a table, or as a multigraph on the vertices."""
    if checked_suffix(path, CANDIDATE_SUFFIXES) == GRAPHML_SUFFIX:
        listing = instance.listing()
        edges = frame.assign(source=listing.source, target=listing.target)
        write_graphml(pd.DataFrame({"name": instance.stream.vertices}), edges, path)
    else:
        write_table(frame, path)
