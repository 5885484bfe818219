"""A column is the time only on evidence that it is one."""

import numpy as np
import pandas as pd
import pytest

from tempomatch.errors import InputError
from tests.support.files import rows, said

_RANDOM = np.random.default_rng(3)
_SOURCE = np.sort(_RANDOM.integers(1, 13, 40))
COLUMNS = {
    "u": _SOURCE,
    "v": (_SOURCE + _RANDOM.integers(0, 11, 40)) % 12 + 1,
    "running": np.arange(40),
    "year": _RANDOM.integers(2015, 2025, 40),
    "small": _RANDOM.integers(2, 15, 40),
    "rising": np.sort(_RANDOM.integers(100, 900, 40)),
    "falling": np.sort(_RANDOM.integers(1, 90, 40))[::-1],
    "count": _RANDOM.geometric(0.6, 40),
    "one": np.ones(40, dtype=int),
    "share": _RANDOM.random(40).round(3),
    "epoch": _RANDOM.integers(1_700_000_000, 1_700_090_000, 40),
    "serial": _RANDOM.integers(10**18, 2 * 10**18, 40),
    "word": ["Undirected"] * 40,
}


def table(header, kinds):
    frame = pd.DataFrame(dict(enumerate(COLUMNS[kind] for kind in kinds.split())))
    return (f"{header}\n" if header else "") + frame.to_csv(index=False, header=False)


@pytest.mark.parametrize(
    ("header", "kinds", "time"),
    [
        ("Source,Target,Type,Id,Weight,Year", "u v word running one year", "year"),
        ("Id,Source,Target,wave", "running u v small", "small"),
        ("edge_id,ego,alter,survey_wave", "running u v small", "small"),
        (",ego,alter,round", "running u v small", "small"),
        ("no,giver,getter,Jahr", "running u v year", "year"),
        ("from,to,rownum,anno", "u v running year", "year"),
        ("from,to,secs", "u v rising", "rising"),
        ("from,to,eventtime", "u v small", "small"),
        ("from,to,year,created", "u v year epoch", "epoch"),
        ("from,to,tweet_id,posted", "u v serial epoch", "epoch"),
        ("from,to,day_count,week", "u v count small", "small"),
        ("start_station_id,end_station_id,started", "u v epoch", "epoch"),
        ("V1,V2,V3", "u v small", "small"),
        ("_c0,_c1,_c2", "u v epoch", "epoch"),
        ("", "running u v epoch", "epoch"),
    ],
)
def test_the_real_time_is_found_beside_columns_that_are_none(load, header, kinds, time):
    assert rows(load(table(header, kinds))) == list(
        zip(COLUMNS["u"], COLUMNS["v"], COLUMNS[time], strict=True)
    )


@pytest.mark.parametrize(
    ("header", "kinds"),
    [
        ("Source,Target,Type,Id,Label,Weight", "u v word running word one"),
        ("source,target,calls", "u v count"),
        ("source,target,n", "u v rising"),
        ("source,target,papers", "u v falling"),
        ("source,target,closeness", "u v small"),
        ("source,target,seq", "u v running"),
        ("source,target,message_id", "u v serial"),
        ("source,target,birth_year", "u v year"),
        ("giver,getter,closeness", "u v small"),
        ("row,giver,getter", "running u v"),
        ("", "u v running"),
        ("", "running u v"),
        ("", "u v count"),
        ("", "u v one"),
        ("", "u v share"),
        ("", "u v running small"),
    ],
)
def test_without_evidence_of_a_time_it_stops_and_shows_the_first_rows(load, header, kinds):
    with pytest.raises(InputError, match=r"--time|--columns") as error:
        load(table(header, kinds))
    assert len(str(error.value).partition("It begins:\n")[2].splitlines()) == 3 + bool(header)


@pytest.mark.parametrize("weight", ["rating", 3])
def test_a_weight_is_found_in_a_table_without_a_header(load, weight):
    tidy = load(table("", "u v small epoch"), weight=weight)
    assert tidy.frame["weight"].tolist() == COLUMNS["small"].tolist()
    assert tidy.frame["time"].tolist() == COLUMNS["epoch"].tolist()


def test_a_weight_is_not_guessed_among_several_columns(load):
    with pytest.raises(InputError, match=r"no column 'rating'.*a number from 1 to 5"):
        load(table("", "u v small count epoch"), weight="rating")


def test_a_name_in_the_layout_is_a_weight_only_with_the_option(load):
    content, layout = "a,b,2.5,7\n", "source,target,weight,time"
    assert "--weight weight" in said(plain := load(content, columns=layout))
    assert rows(plain) == [("a", "b", 7)]
    assert rows(load(content, columns=layout, weight="weight")) == [("a", "b", 7, 2.5)]


@pytest.mark.parametrize(
    "content",
    [
        "user_id,item_id,timestamp,state_label\n1,7,5,0\n2,8,5,0\n3,7,6,0\n",
        "own_number,other_number,time,city,carrier\n1,7,5,x,y\n7,1,5,x,z\n",
    ],
)
def test_ids_may_run_in_order_or_be_called_numbers(load, content):
    assert rows(load(content))[0] == (1, 7, 5)


def test_a_label_does_not_stand_in_for_a_missing_source(load):
    with pytest.raises(InputError, match="no column to read as source"):
        load(table("Target,Type,Id,Year", "v word running year"))


@pytest.mark.parametrize(
    "content",
    [
        '"","ego","alter"\n"1",1,3\n"2",1,7\n"3",2,1\n',
        "u,v,month,day\na,b,3,9\nb,c,4,9\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 2\n2 1 0.5\n3 1 0.25\n",
    ],
    ids=["R's row names", "the day of a month", "a matrix of shares"],
)
def test_even_a_few_rows_can_show_that_a_column_is_no_time(load, content):
    with pytest.raises(InputError, match=r"--time|--columns"):
        load(content)
