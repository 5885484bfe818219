import io
import sys
import tracemalloc
from functools import cache

import pandas as pd
import pyarrow as pa
import pytest

import tempomatch as tm
from tempomatch.errors import InputError
from tempomatch.procedures.instance import build
from tempomatch_core.options import Options
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats import container, text
from tempomatch_loaders.read import open_tidy
from tests.support.data import data_file, reference_rows
from tests.support.files import read, saved

HEADER = "source,target,time\n"


@cache
def public_stream(name):
    return tm.read(data_file(name))


@pytest.mark.parametrize("row", reference_rows())
def test_public_data_needs_no_flag_to_give_the_reference_counts(row):
    model = {"resolution": f"{row['resolution']}s", "gamma": row["gamma"], "delta": row["delta"]}
    instance = build(public_stream(row["file"]), Options.parse(model))
    assert (len(instance.edges), len(instance.problem)) == (row["timed_edges"], row["candidates"])


@pytest.mark.parametrize(
    ("usual", "last"),
    [
        ("1,2,3", "007,2,3"),
        ("1,2,3", "1.0,2,3.5"),
        ("1,2,3", '1,2,"3,5"'),
        ("1,2,2024-03-01", "1,2,2024-03-01T09:00:00.000000001"),
        ("1,2,1500-03-01", "1,2,2024-03-01T09:00:00.000000001"),
    ],
)
def test_all_chunks_have_the_types_that_the_last_row_calls_for(tmp_path, usual, last):
    path = saved(tmp_path, HEADER + f"{usual}\n" * 12_000 + last)
    whole = read(path)
    with open_tidy(path, FileOptions()) as chunks:
        frames = [chunk.frame for chunk in chunks]
        assert (chunks.rows, chunks.kind, chunks.notes) == (12_001, whole.kind, whole.notes)
    assert len(frames) > 1
    assert all(frame.dtypes.equals(whole.frame.dtypes) for frame in frames)
    pd.testing.assert_frame_equal(pd.concat(frames, ignore_index=True), whole.frame)
    assert str(whole.frame["time"][0]).startswith(usual[4:])


def test_standard_input_can_be_gone_through_twice(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"a,b,1\nb,c,2\n")))
    counts = []
    with open_tidy("-", FileOptions(), counts.append) as chunks:
        assert [len(chunk.frame) for _ in range(2) for chunk in chunks] == [2, 2]
    assert counts == [2]


def test_a_bad_last_row_stops_the_job_before_any_chunk_is_offered(tmp_path):
    path = saved(tmp_path, HEADER + "1,2,3\n" * 12_000 + "1,2,x\n")
    with pytest.raises(InputError, match="line 12002"), open_tidy(path, FileOptions()):
        pytest.fail("chunks were offered")


def test_memory_does_not_grow_with_the_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "_PIECE", 2**17)
    monkeypatch.setattr(container, "_IN_MEMORY", 2**20)

    def held(count):
        path = saved(tmp_path, HEADER + "100,200,1700000000\n" * count)
        before, peaks = pa.total_allocated_bytes(), []

        def measure(_):
            peaks.append(pa.total_allocated_bytes() - before + tracemalloc.get_traced_memory()[1])

        tracemalloc.start()
        try:
            with open_tidy(path, FileOptions(), measure) as chunks:
                for chunk in chunks:
                    measure(chunk)
        finally:
            tracemalloc.stop()
        return max(peaks)

    assert held(1_000_000) < 2 * held(100_000)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"encoding": "klingon"}, "encoding must be an encoding such as"),
        ({"encoding": "zlib"}, "encoding must be an encoding such as"),
        ({"delimiter": "::"}, "delimiter must be one ASCII character"),
        ({"time_format": "dd/mm/yyyy"}, "strftime codes"),
        ({"end_time": "a", "duration": "b"}, "not both"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        FileOptions.parse(options)


def test_the_public_ratings_are_weights_with_no_layout_given():
    path = data_file("soc-sign-bitcoinotc.csv.gz")
    laid_out = read(path, columns="source,target,rating,time", weight="rating").frame
    assert (laid_out["weight"].min(), laid_out["weight"].max()) == (-10, 10)
    for weight in ("rating", 3):
        pd.testing.assert_frame_equal(read(path, weight=weight).frame, laid_out)
