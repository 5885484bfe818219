import pandas as pd
import pytest

from tempomatch.errors import InputError
from tests.support.files import rows


def gephi(*cells, name="timeset"):
    lines = (f'a,b,Undirected,{at},,"{cell}",2\n' for at, cell in enumerate(cells))
    return f"Source,Target,Type,Id,Label,{name},Weight\n" + "".join(lines)


def times(tidy):
    return [row[2:] for row in rows(tidy)]


def test_each_moment_of_a_timeset_is_a_row_with_the_edges_weight(load):
    tidy = load(gephi("<[2019.0, 2022.0]>", "<[2020.0]>"), weight="Weight")
    assert times(tidy) == [(2019, 2), (2022, 2), (2020, 2)]


def test_moments_may_be_date_times(load):
    tidy = load(gephi("<[2024-03-13T09:00:00.000Z]>"))
    assert times(tidy) == [(pd.Timestamp("2024-03-13T09:00Z"),)]


@pytest.mark.parametrize(
    ("cell", "intervals"),
    [
        ("<[1.0, 2.0]; [4.0, 4.0]>", [(1, 3), (4, 5)]),
        ("<[2007, 2009)>", [(2007, 2009)]),
        ("<(1,10]>", [(2, 11)]),
        ("<[0.5, 1.0]>", [(0.5, 1)]),
        ("<[3.0, Infinity]>", [(3, 99)]),
        ("<[2024-03-13, 2024-03-14]>", [(pd.Timestamp("2024-03-13"), pd.Timestamp("2024-03-15"))]),
    ],
)
def test_an_interval_includes_what_its_brackets_say(load, cell, intervals):
    assert times(load(gephi(cell), end=99)) == intervals


def test_the_options_say_what_two_times_in_a_cell_are(load):
    assert times(load(gephi("<[1, 5]>"), time="timeset")) == [(1,), (5,)]
    assert times(load(gephi("<[1, 5]>"), time="timeset", end_time="timeset")) == [(1, 6)]
    assert times(load(gephi("<[1, 5]>", name="Time Interval"), time=6)) == [(1, 6)]


@pytest.mark.parametrize("cell", ["", "<empty>", "<[1.0, x]>"])
def test_a_bad_timeset_is_a_bad_row_on_its_own_line(load, cell):
    with pytest.raises(InputError, match="line 3: the time"):
        load(gephi("<[1.0, 2.0, 3.0]>", cell))
