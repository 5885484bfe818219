import csv
import json
from datetime import date

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.errors import InputError
from tempomatch_loaders.output import (
    TABLE_SUFFIXES,
    check_output,
    read_table,
    write_table,
    write_whole,
)

FORMULAS = ["=1+1", "+44 20", "-x", "@all", "\t=1", "\r=1", " =1"]
IDS = [
    *FORMULAS,
    "'=1",
    "'tis",
    "007",
    "NA",
    "# 1",
    " a ",
    'say "a,b"',
    "a\nb",
    "é",
    str(2**63 + 1),
]


def pairings(source, start=0.1):
    return pd.DataFrame({"source": source, "target": source[::-1], "start": start, "slot": -3})


@pytest.mark.parametrize("suffix", TABLE_SUFFIXES)
@pytest.mark.parametrize("ids", [IDS, [-1, 2**62]])
def test_a_table_reads_back_as_it_was(tmp_path, suffix, ids):
    frame = pairings(ids, start=1289241911.72836)
    write_table(frame, path := tmp_path / f"out{suffix}")
    assert read_table(path).to_dict("list") == frame.to_dict("list")


@pytest.mark.parametrize(("suffix", "delimiter"), [(".csv", ","), (".tsv", "\t")])
def test_text_stays_text_in_a_spreadsheet_and_numbers_stay_numbers(tmp_path, suffix, delimiter):
    write_table(pairings(FORMULAS, start=-0.5), path := tmp_path / f"out{suffix}")
    with path.open(newline="") as file:
        written = list(csv.DictReader(file, delimiter=delimiter))
    assert [row["source"] for row in written] == [f"'{text}" for text in FORMULAS]
    assert {(row["start"], row["slot"]) for row in written} == {("-0.5", "-3")}


@pytest.mark.parametrize(
    ("time", "text"),
    [
        (date(1969, 3, 1), "1969-03-01"),
        (pd.Timestamp("2024-03-01"), "2024-03-01T00:00:00"),
        (pd.Timestamp("2024-03-01 09:00", tz="Europe/Paris"), "2024-03-01T09:00:00+01:00"),
    ],
)
def test_times_are_written_in_iso_form(tmp_path, time, text):
    write_table(pairings([1], time), tmp_path / "out.csv")
    write_table(pairings([1], time), tmp_path / "out.json")
    assert (tmp_path / "out.csv").read_text() == f"source,target,start,slot\n1,1,{text},-3\n"
    assert json.loads((tmp_path / "out.json").read_text())[0]["start"] == text


@pytest.mark.parametrize("suffix", TABLE_SUFFIXES)
@pytest.mark.parametrize("gamma", [1, 2], ids=["some pairings", "no pairing"])
def test_saved_pairings_pass_the_verifier(tmp_path, suffix, gamma):
    data = pd.DataFrame({"source": ["007", "=1"], "target": "7"})
    data["time"] = ["2024-03-01T09:00Z", "2024-03-05T09:00Z"]
    model = {"gamma": gamma, "resolution": "1d", "timezone": "Asia/Tokyo"}
    result = tm.match(data, algorithm="greedy", **model)
    write_table(result.pairings, path := tmp_path / f"out{suffix}")
    saved = read_table(path)
    assert len(saved) == result.size
    tm.verify(data, saved, **model)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def fill_the_disk(file):
        file.write(b"half")
        raise OSError(28, "No space left on device")

    (path := tmp_path / "out.csv").write_text("old")
    with pytest.raises(InputError, match=r"Cannot write .*No space left"):
        write_whole(path, fill_the_disk)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [("out.txt", "must end in one of .csv"), ("no/out.csv", "no folder"), ("dir.csv", "a folder")],
)
def test_a_path_that_cannot_be_written_is_refused_beforehand(tmp_path, name, cause):
    (tmp_path / "dir.csv").mkdir()
    with pytest.raises(InputError, match=cause):
        check_output(tmp_path / name)
