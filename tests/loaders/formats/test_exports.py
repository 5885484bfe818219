"""Delimited text as pandas, Spark, JODIE and Matrix Market's writers save it."""

import io

import pandas as pd
import pytest
from scipy.io import mmwrite
from scipy.sparse import coo_array

from tempomatch.errors import InputError
from tests.support.files import read, rows, said

TABLES = {
    "epochs": [(0, 1, 1700000000), (1, 2, 1700000001)],
    "names": [("a", "b", 1), ("b", "c", 2)],
    "small numbers": [(5, 6, 1), (6, 7, 2), (5, 7, 3)],
    "from zero": [(0, 1, 0), (1, 2, 1), (0, 2, 1)],
}


@pytest.mark.parametrize("index", [False, True])
@pytest.mark.parametrize("edges", TABLES.values(), ids=TABLES)
def test_the_header_that_pandas_makes_up_is_no_edge(load, edges, index):
    layout = "-," * index + "source,target,time"
    assert rows(load(pd.DataFrame(edges).to_csv(index=index), columns=layout)) == edges


@pytest.mark.parametrize("index", [False, True])
def test_such_a_file_or_workbook_needs_no_option(load, tmp_path, index):
    frame = pd.DataFrame(edges := TABLES["epochs"])
    frame.to_excel(path := tmp_path / "edges.xlsx", index=index)
    assert rows(read(path)) == rows(load(frame.to_csv(index=index, sep="\t"))) == edges


@pytest.mark.parametrize("content", ["0,1,2\n1,2,3\n0,2,5\n", "0 1 2\n3 2 1\n"])
def test_an_ordinary_first_edge_from_0_to_1_stays(load, content):
    tidy = load(content, columns="source,target,time")
    assert rows(tidy)[0] == (0, 1, 2)
    assert "is read as an edge" in said(tidy)


@pytest.mark.parametrize("features", [["0.1"] * 2, ["0.1,-0.2,0"] * 2, ["0.1", "0.2,0.3,0.4"]])
def test_a_last_column_that_is_a_list_may_spill_into_more_cells(load, features):
    header = "user_id,item_id,timestamp,state_label,comma_separated_list_of_features"
    content = "{}\n0,0,0.0,0,{}\n1,1,36.0,0,{}\n".format(header, *features)
    assert rows(load(content)) == [(0, 0, 0), (1, 1, 36)]


def test_a_comma_within_another_column_is_still_a_bad_row(load):
    with pytest.raises(InputError, match="line 2: it has 5 cells"):
        load("source,target,time,note\nLee, Ann,bob,1,x\nLee, Ann,cy,2,y\n", time="time")


@pytest.mark.parametrize(
    ("written", "cell"),
    [
        (r'"said \"yes\", twice"', 'said "yes", twice'),
        (r'"\"Al\""', '"Al"'),
        (r'"5\""', '5"'),
        (r'"a\\b \"c\""', r'a\b "c"'),
        ('"one\n\\"two\\""', 'one\n"two"'),
        (r'"C:\data\"', "C:\\data\\"),
        (r'"{""a"": ""\""b\""""}"', r'{"a": "\"b\""}'),
    ],
)
@pytest.mark.parametrize("above", [1, 12_000])
def test_a_quote_may_be_escaped_with_a_backslash(load, written, cell, above):
    tidy = load("source,target,time\n" + "x,y,1\n" * above + f"{written},y,2\nx,y,3\n")
    assert rows(tidy)[-2:] == [(cell, "y", 2), ("x", "y", 3)]


@pytest.mark.parametrize("size", [(4, 4), (4, 6)])
@pytest.mark.parametrize("times", [[7, 9], [1.7e9, 1.8e9]])
def test_the_size_line_of_a_matrix_is_no_edge(load, size, times):
    mmwrite(file := io.BytesIO(), coo_array((times, ([0, 1], [2, 3])), shape=size), comment="calls")
    tidy = load(file.getvalue())
    assert rows(tidy) == [(1, 3, times[0]), (2, 4, times[1])]
    assert tidy.bipartite == (size[0] != size[1])


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("coordinate pattern general\n3 3 1\n1 2\n", "no column to read as time"),
        ("array real general\n1 1\n5\n", "dense matrix"),
        ("coordinate real general\n1 2 0.5\n", "line 2: .* numbers of rows"),
        ("coordinate real general\n3 3 2\n1 2 5\n1 2 x\n1 3 5\n", "line 4: the time 'x'"),
    ],
)
def test_a_matrix_without_times_is_refused(load, rest, cause):
    with pytest.raises(InputError, match=cause):
        load(f"%%MatrixMarket matrix {rest}")


def test_four_numbered_columns_are_a_header_even_above_rows_that_are_numbered_too(load):
    assert rows(load("0,1,2,3\n0,1,6,6\n1,2,4,9\n", columns="-,source,target,time")) == [
        (1, 6, 6),
        (2, 4, 9),
    ]
