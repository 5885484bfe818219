"""Who reads a source: the workers where they can, and otherwise the caller."""

from dataclasses import replace
from os import PathLike

from tempomatch.cluster.graph import survey_of_graph
from tempomatch.cluster.parquet import survey_of_parquet
from tempomatch.cluster.survey import Survey, survey_of_stream
from tempomatch.cluster.workers import Workers
from tempomatch.procedures.cluster.refusals import require_keys, require_local_stream
from tempomatch.procedures.posing.tables import completed
from tempomatch.procedures.source import DataSource, Source, stream_of
from tempomatch.store.bolt import Bolt
from tempomatch.store.source import GraphSource
from tempomatch.store.zones import require_zone
from tempomatch_core.errors import named
from tempomatch_core.options import Options
from tempomatch_loaders.formats.parquet import Dataset


def surveyed(source: Source, options: Options, workers: Workers) -> Survey:
    """The survey of a source, whose sample has been checked and `completed`."""
    survey = _by_workers(source, options, workers)
    if isinstance(survey, str):
        workers.monitor.on_note(f"The stream is read here and sent to the workers, since {survey}.")
        survey = survey_of_stream(source.read(options))
    require_local_stream(survey.sample)
    sample = completed(survey.sample, options)
    if options.write is not None and isinstance(source, GraphSource):
        require_keys(sample)
        require_zone(source.graph, sample.kind, options.timezone)
    return replace(survey, sample=sample)


def _by_workers(source: Source, options: Options, workers: Workers) -> Survey | str:
    """A survey in which the workers read for themselves, or else why they cannot."""
    for name in options.given("place", "availability", "busy"):
        return f"they read no visits or calendars ({named(name)})"
    if isinstance(source, DataSource) and isinstance(source.data, str | PathLike):
        if dataset := Dataset.at(source.data, options):
            return survey_of_parquet(dataset, options, workers, stream_of)
    elif isinstance(source, GraphSource):
        if not isinstance(bolt := source.graph, Bolt) or bolt.reopen is None:
            return "they cannot share a driver of your own (connect with a URI)"
        if options.vertex_rules is not None:
            return f"they do not know the nodes by the ids of {named('vertex_rules')}"
        return survey_of_graph(bolt, bolt.reopen, options) or (
            "they cannot seek in a query, or among times that are text, lists or mixed, "
            "and read only the ends and the times of relationships"
        )
    return "they read only Parquet and Neo4j"
