"""Windows: the same as a file's, by index, and in slabs."""

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.store import slabs
from tempomatch.store.bolt import Bolt
from tempomatch.store.source import GraphSource
from tempomatch_core.options import Options
from tests.support.graphs import Watched, contacts, cypher, link, value

LINK = {"relationship_type": "LINK"}
EPOCH = pd.Timestamp("1970-01-01")
KINDS = {
    "integer": (lambda time: time, 2),
    "float": (lambda time: time / 10, 0.2),
    "date": (lambda time: (EPOCH + pd.Timedelta(days=time)).date(), "2d"),
    "local": (lambda time: EPOCH + pd.Timedelta(milliseconds=700 * time), "1s"),
    "zoned": (lambda time: (EPOCH + pd.Timedelta(hours=time)).tz_localize("Asia/Kolkata"), "2h"),
}
WINDOWS = [(None, None), (-7, None), (None, 3), (-5, 11), (4, 4), (-90, -80), (80, 90), (-90, 90)]


@pytest.fixture(autouse=True)
def _small_types_count_as_large(monkeypatch):
    monkeypatch.setattr(slabs, "ANY_PLAN_WILL_DO", 0)


def recording(driver):
    seen = []
    return GraphSource(Watched(driver, lambda *call: seen.append(call))), seen


def rows_of(stream):
    ends = (stream.vertices[end].tolist() for end in (stream.source, stream.target))
    return sorted(zip(*ends, stream.time.tolist(), strict=True))


def operators(driver, text, parameters):
    with Bolt(driver).begin() as transaction:
        return set(transaction.run(f"EXPLAIN {text}", parameters)[0]["operators"])


def drop_the_time_index(driver):
    named = "SHOW RANGE INDEXES YIELD name, properties WHERE properties = ['time'] RETURN name"
    cypher(driver, "DROP INDEX $name", name=value(driver, named))


@pytest.mark.parametrize("intervals", [False, True], ids=["points", "intervals"])
@pytest.mark.parametrize("kind", KINDS)
def test_file_and_database_give_the_same_candidates_for_any_window(
    db, monkeypatch, kind, intervals
):
    monkeypatch.setattr(slabs, "SLAB", 120)
    as_time, resolution = KINDS[kind]
    rows, layout = contacts(), {}
    if intervals:
        rows["until"], layout = (rows["time"] + rows.index % 6).map(as_time), {"end_time": "until"}
    rows["time"] = rows["time"].map(as_time)
    db.load(rows, **layout)
    for window in WINDOWS:
        start, end = (None if bound is None else as_time(bound) for bound in window)
        job = {"gamma": 2, "resolution": resolution, "start": start, "end": end}
        expected = tm.gamma_edges(rows, **layout, **job)
        found = db.gamma_edges(**LINK, **job)
        assert found.to_numpy().tolist() == expected.to_numpy().tolist(), window


@pytest.mark.parametrize("kind", ["integer", "date", "local", "zoned"])
def test_a_window_seeks_the_index_with_either_end_open(db, kind):
    as_time, _ = KINDS[kind]
    rows = contacts()
    db.load(rows.assign(time=rows["time"].map(as_time)))
    for window in ({"start": as_time(3)}, {"end": as_time(3)}):
        source, seen = recording(db.driver)
        source.read(Options.parse(LINK | window))
        ((text, parameters),) = [call for call in seen if "$limit" in call[0]]
        plan = operators(db.driver, text, parameters)
        assert "DirectedRelationshipIndexSeekByRange" in plan
        assert not plan & {"Sort", "Top"}


def test_a_dense_graph_without_an_index_is_scanned_and_not_tried_pair_by_pair(db):
    db.load(contacts(rows=3_000, vertices=5))
    drop_the_time_index(db.driver)
    source, seen = recording(db.driver)
    source.read(Options.parse(LINK | {"start": 3}))
    plans = [operators(db.driver, *call) for call in seen if not call[0].startswith("EXPLAIN")]
    assert any("DirectedRelationshipTypeScan" in plan for plan in plans)
    assert not any("Expand(Into)" in plan for plan in plans)


@pytest.mark.parametrize("times", [40, 2], ids=["spread out", "crowded"])
@pytest.mark.parametrize("indexed", [True, False], ids=["indexed", "not indexed"])
def test_slabs_lose_and_double_no_row(db, monkeypatch, times, indexed):
    rows = contacts(times=times)
    db.load(rows)
    if not indexed:
        drop_the_time_index(db.driver)
    monkeypatch.setattr(slabs, "SLAB", 50)
    source, seen = recording(db.driver)
    assert rows_of(source.read(Options.parse(LINK))) == sorted(rows.itertuples(index=False))
    assert sum("collect(id(" in text for text, _ in seen) >= len(rows) / 50


def test_a_narrow_window_of_a_large_type_says_that_it_did_not_look_for_missing_times(
    db, monkeypatch
):
    monkeypatch.setattr(slabs, "ALWAYS_SCANNED", 10)
    db.load(contacts())
    assert db.read(**LINK, start=0, end=2).notes == ()
    link(db.driver, "null")
    (note,) = db.read(**LINK, start=0, end=2).notes
    assert "with no 'time' are in no window" in note
    assert "1 of the type LINK with no 'time'" in db.inspect(start=0, end=2)["notes"][0][0]
    with pytest.raises(tm.InputError, match="1 of the type LINK with no 'time'"):
        db.read(**LINK)
