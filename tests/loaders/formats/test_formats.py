import gzip
import json
from datetime import date, datetime

import openpyxl
import pandas as pd
import pytest

from tempomatch.errors import InputError, LimitError
from tempomatch_core.time.kinds import TimeKind
from tests.support.files import read, rows

ROWS = [("007", "NA", 10), ("NA", "7", 20)]
FRAME = pd.DataFrame(ROWS, columns=["source", "target", "time"])
RECORDS = FRAME.to_dict("records")
JSON = {
    **{orient: FRAME.to_json(orient=orient) for orient in ("records", "columns", "split", "table")},
    "arrays": json.dumps(ROWS),
    "lists": json.dumps(FRAME.to_dict("list")),
    "indented": json.dumps(RECORDS, indent=2),
    "lines": FRAME.to_json(orient="records", lines=True),
    "lines of arrays": "\n".join(map(json.dumps, ROWS)),
    "node-link": json.dumps({"nodes": [{"id": "NA"}], "links": RECORDS}, indent=1),
    "nested": json.dumps([{"from": {"id": u}, "to": {"id": v}, "at": t} for u, v, t in ROWS]),
}


@pytest.mark.parametrize("content", JSON.values(), ids=JSON)
def test_json_is_read_in_its_usual_shapes(load, content):
    options = (
        {"columns": "source,target,time"} if content[1] != "{" and "time" not in content else {}
    )
    assert rows(load(content, "edges.txt", **options)) == ROWS


def test_a_long_json_array_is_read_piece_by_piece(load):
    records = [{"source": at, "target": 2**63 + at, "time": at} for at in range(6_000)]
    assert rows(load(json.dumps(records)))[-1] == ("5999", str(2**63 + 5999), 5999)


@pytest.mark.parametrize("content", [JSON["indented"][:-12], JSON["records"] + " and more"])
def test_broken_json_is_refused_with_its_line(load, content):
    with pytest.raises(InputError, match=rf"line {content.count(chr(10)) + 1}: .*not valid JSON"):
        load(content)


def test_a_broken_line_of_json_is_a_bad_row(load):
    content = JSON["lines"] + '{"source": 1,\n'
    with pytest.raises(InputError, match="line 3: it is not a JSON object"):
        load(content)
    assert rows(load(content, skip_bad_rows=True)) == ROWS


def test_parquet_keeps_its_types_even_inside_gzip(load):
    assert rows(load(gzip.compress(FRAME.to_parquet()))) == ROWS
    dated = FRAME.assign(time=[date(1900, 1, 1), date(2024, 3, 1)])
    assert load(dated.to_parquet()).kind is TimeKind.DATE
    assert load(dated[:0].astype({"time": "datetime64[s]"}).to_parquet()).kind is TimeKind.LOCAL


def test_parquet_that_is_damaged_or_expands_too_far_is_refused(load):
    with pytest.raises(InputError, match="not a sound Parquet file"):
        load(FRAME.to_parquet()[:-9])
    many = pd.DataFrame({"source": [1] * 200_000, "target": 2, "time": 3})
    with pytest.raises(LimitError, match="--max-decompressed"):
        load(many.to_parquet(), max_decompressed=1)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    book.save(path / "calls.xlsx")
    return path / "calls.xlsx"


def test_a_workbook_may_have_a_cover_sheet_titles_and_margins(tmp_path):
    table = [[None, *row] for row in [["From", "To", "Day"], [7, "007", datetime(2024, 3, 1)]]]
    tidy = read(workbook(tmp_path, cover=[["Report"]], calls=[["Calls"], [], *table]))
    assert rows(tidy) == [("7", "007", datetime(2024, 3, 1))]
    assert tidy.kind is TimeKind.DATE


def test_a_workbook_of_several_tables_asks_which(tmp_path):
    header = ["source", "target", "time"]
    path = workbook(tmp_path, May=[header, [1, 2, 3]], June=[header, [4, 5, 6], [4, None, 7]])
    with pytest.raises(InputError, match=r"'May', 'June'.*--sheet"):
        read(path)
    assert rows(read(path, sheet="may")) == [(1, 2, 3)]
    with pytest.raises(InputError, match=r"row 3: the target .* is empty"):
        read(path, sheet="June")


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"\xd0\xcf\x11\xe0\xa1\xb1", "old or encrypted Excel"), ("<!DOCTYPE html>", "web page")],
)
def test_a_format_that_cannot_be_read_is_named(load, content, cause):
    with pytest.raises(InputError, match=cause):
        load(content)
