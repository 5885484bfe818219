"""The keywords of the public functions, for editors and type checkers.

Written by `make generated` from the options' declarations and groups.py.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypedDict

if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping, Sequence
    from datetime import date, timedelta
    from typing import Any, TypeAlias

    import neo4j.time
    import numpy as np
    from distributed import Client

    from tempomatch_loaders.formats.opening import Data

    Duration: TypeAlias = str | timedelta | np.timedelta64 | neo4j.time.Duration
    Time: TypeAlias = float | str | date | np.datetime64 | neo4j.time.Date | neo4j.time.DateTime


class _PositionOptions(TypedDict, total=False):
    radius: float | None
    id: str | int | None
    coordinates: str | Sequence[str | int] | None
    latitude: str | int | None
    longitude: str | int | None


class _FileOptions(TypedDict, total=False):
    source: str | int | None
    target: str | int | None
    time: str | int | None
    end_time: str | int | None
    duration: str | int | None
    request: str | int | None
    length: str | int | None
    columns: str | Sequence[str | int] | None
    time_format: str | None
    delimiter: str | None
    decimal: Literal[".", ","] | None
    encoding: str | None
    sheet: str | int | None
    max_decompressed: int | None


class _RowOptions(TypedDict, total=False):
    weight: str | int | None
    place: str | int | None
    bipartite: bool | None
    skip_bad_rows: bool | None


class _TimeOptions(TypedDict, total=False):
    timezone: str | None
    time_unit: Literal["s", "ms", "us", "ns"] | None


class _PeriodOptions(TypedDict, total=False):
    start: Time | None
    end: Time | None


class _ModelOptions(TypedDict, total=False):
    gamma: int | Duration | None
    delta: int | Duration | None
    resolution: float | Duration | None


class _Plan(TypedDict, total=False):
    keep: Data | Sequence[Mapping[str, Any]] | None
    keep_run: str | None
    keep_before: Time | None


class _Calendars(TypedDict, total=False):
    whole_slots: bool | None
    availability: Data | Sequence[Mapping[str, Any]] | None
    busy: Data | Sequence[Mapping[str, Any]] | None


class _Limits(TypedDict, total=False):
    max_per_pair: int | str | Sequence[int | str] | None
    max_per_vertex: int | str | Sequence[int | str] | None
    max_at_once: int | None
    capacity: int | None
    rest: int | Duration | None
    vertex_rules: Data | Sequence[Mapping[str, Any]] | None
    keep_direction: bool | None
    prefer: Literal["variety", "fair", "compact"] | None


class _WindowOptions(TypedDict, total=False):
    origin: Time | None


class _PaperOptions(TypedDict, total=False):
    max_states: int | None
    epsilon: float | None


class _SizeOptions(TypedDict, total=False):
    k: int | None


class _SearchOptions(TypedDict, total=False):
    algorithm: str | None
    time_limit: float | None
    work_limit: float | None
    gap_limit: float | None
    seed: int | None
    concurrency: int | None


class _ClusterOptions(TypedDict, total=False):
    scheduler: str | Client | None
    slabs: int | None
    stage: bool | None


class _LineGraphOptions(TypedDict, total=False):
    max_conflicts: int | None


class _KernelOptions(TypedDict, total=False):
    restarts: int | None
    share: bool | None
    seed: int | None


class _SweepOptions(TypedDict, total=False):
    gamma: int | Duration | Iterable[int | Duration] | None
    delta: int | Duration | Iterable[int | Duration] | None
    resolution: float | Duration | Iterable[float | Duration] | None


class _ChartOptions(TypedDict, total=False):
    start: Time | None
    end: Time | None
    vertices: str | Iterable[str | int] | None
    rows: int | None
    skip_gaps: bool | None
    width: int | None
    title: str | None


class _LayoutOptions(TypedDict, total=False):
    relationship_type: str | Sequence[str] | None
    label: str | Sequence[str] | None
    key: str | None
    time_property: str | None
    end_time_property: str | None
    weight_property: str | None
    request_property: str | None
    length_property: str | None


class _LinkOptions(TypedDict, total=False):
    resolution: float | Duration | None
    origin: Time | None


class _OpenEndOptions(TypedDict, total=False):
    start: Time | None
    end: Time | None


class _GraphOptions(TypedDict, total=False):
    query: str | None
    parameters: Mapping[str, Any] | None
    rows: Sequence[Mapping[str, Any]] | None
    capacity_property: str | None
    rest_property: str | None
    max_property: str | None


class _WriteOptions(TypedDict, total=False):
    write: str | None
    write_relationship_type: str | None


class _RunOptions(TypedDict, total=False):
    write: str | None


class Read(_PositionOptions, _FileOptions, _RowOptions, _TimeOptions, _PeriodOptions, total=False):
    pass


class Match(
    _ModelOptions,
    _Plan,
    _Calendars,
    _Limits,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _PaperOptions,
    _SizeOptions,
    _SearchOptions,
    _PositionOptions,
    _FileOptions,
    _RowOptions,
    _ClusterOptions,
    total=False,
):
    pass


class Verify(
    _ModelOptions,
    _Plan,
    _Calendars,
    _Limits,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _PositionOptions,
    _FileOptions,
    _RowOptions,
    total=False,
):
    pass


class Candidates(
    _ModelOptions,
    _Plan,
    _Calendars,
    _Limits,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _PositionOptions,
    _FileOptions,
    _RowOptions,
    total=False,
):
    pass


class LineGraph(
    _ModelOptions,
    _Plan,
    _Calendars,
    _Limits,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _LineGraphOptions,
    _PositionOptions,
    _FileOptions,
    _RowOptions,
    total=False,
):
    pass


class Kernel(
    _ModelOptions,
    _Plan,
    _Calendars,
    _Limits,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _KernelOptions,
    _SizeOptions,
    _PositionOptions,
    _FileOptions,
    _RowOptions,
    total=False,
):
    pass


class Sweep(
    _SweepOptions,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _Plan,
    _Calendars,
    _Limits,
    _PaperOptions,
    _SizeOptions,
    _SearchOptions,
    _PositionOptions,
    _FileOptions,
    _RowOptions,
    total=False,
):
    pass


class Plot(_ChartOptions, total=False):
    pass


class Generate(TypedDict, total=False):
    particles: int | None
    groups: int | None
    side: float | None
    radius: float | None
    speed: float | None
    wind: float | None
    friction: float | None
    slots: int | None
    seed: int | None
    vertices: int | None
    dimension: int | None
    velocity: float | None
    density: int | float | None
    gamma: int | None
    variables: int | None
    clauses: int | None
    rows: int | None
    columns: int | None


class GraphLoad(
    _LayoutOptions,
    _PositionOptions,
    _FileOptions,
    _RowOptions,
    _TimeOptions,
    _LinkOptions,
    _OpenEndOptions,
    total=False,
):
    pass


class GraphRead(
    _GraphOptions,
    _LayoutOptions,
    _RowOptions,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    total=False,
):
    pass


class GraphMatch(
    _ModelOptions,
    _Plan,
    _Calendars,
    _Limits,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _PaperOptions,
    _SizeOptions,
    _SearchOptions,
    _GraphOptions,
    _LayoutOptions,
    _RowOptions,
    _WriteOptions,
    _ClusterOptions,
    total=False,
):
    pass


class GraphVerify(
    _ModelOptions,
    _Plan,
    _Calendars,
    _Limits,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _GraphOptions,
    _LayoutOptions,
    _RowOptions,
    total=False,
):
    pass


class GraphGammaEdges(
    _ModelOptions,
    _Plan,
    _Calendars,
    _Limits,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _GraphOptions,
    _LayoutOptions,
    _RowOptions,
    _RunOptions,
    total=False,
):
    pass


class GraphLineGraph(
    _ModelOptions,
    _Plan,
    _Calendars,
    _Limits,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _LineGraphOptions,
    _GraphOptions,
    _LayoutOptions,
    _RowOptions,
    _RunOptions,
    total=False,
):
    pass


class GraphKernel(
    _ModelOptions,
    _Plan,
    _Calendars,
    _Limits,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _KernelOptions,
    _SizeOptions,
    _GraphOptions,
    _LayoutOptions,
    _RowOptions,
    total=False,
):
    pass


class GraphSweep(
    _SweepOptions,
    _WindowOptions,
    _PeriodOptions,
    _TimeOptions,
    _Plan,
    _Calendars,
    _Limits,
    _PaperOptions,
    _SizeOptions,
    _SearchOptions,
    _GraphOptions,
    _LayoutOptions,
    _RowOptions,
    total=False,
):
    pass


class GraphPairings(_WindowOptions, _PeriodOptions, _TimeOptions, total=False):
    pass
