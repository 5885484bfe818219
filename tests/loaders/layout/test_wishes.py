"""Rows with no time, and the weight, request and length of a row."""

import pandas as pd
import pytest

from tempomatch.errors import InputError
from tempomatch_core.options import Options
from tempomatch_loaders.read import open_tidy
from tests.support.files import read, rows, said, saved

BESIDE = {"wishes": True, "availability": []}
IN_WINDOW = {"wishes": True, "start": 0, "end": 9}


@pytest.mark.parametrize("job", [BESIDE, IN_WINDOW])
@pytest.mark.parametrize(
    "content",
    [
        "ann,bob\ncy,dee\n",
        "ann bob\ncy dee\n",
        "mentor,mentee\nann,bob\ncy,dee\n",
        "Guest;Host\nbob;ann\ndee;cy\n",
        "Person 1,Person 2\nann,bob\ncy,dee\n",
        "priority,mentee,mentor\n3,bob,ann\n1,dee,cy\n",
        "host,guest,minutes\nann,bob,30\ncy,dee,45\n",
        "id,sponsor,fellow,priority\n1,ann,bob,3\n2,cy,dee,1\n",
        ",from,to,topic\n0,ann,bob,tax\n1,cy,dee,law\n",
        "from,to,start,end\nann,bob,,\ncy,dee,NA,NA\n",
    ],
)
def test_a_list_of_pairs_is_wishes_whatever_stands_beside_them(load, content, job):
    frame = load(content, **job).frame
    assert frame[["source", "target", "timeless"]].to_numpy().tolist() == [
        ["ann", "bob", True],
        ["cy", "dee", True],
    ]


def test_numbered_people_are_wishes_too(load):
    assert rows(load("5550000001,2\n5550000002,3\n", **BESIDE))[0] == (5550000001, 2, 0, True)


def test_a_window_does_not_turn_unexplained_numbers_into_wishes(load):
    with pytest.raises(InputError, match="nothing shows that column 'x7y' is the time"):
        load("from,to,x7y\na,b,4\nb,c,2\n", **IN_WINDOW)
    assert rows(load("a,b,4\nb,c,2\n", **IN_WINDOW)) == [("a", "b", 4, False), ("b", "c", 2, False)]


@pytest.mark.parametrize(
    "content",
    [
        "host,guest,start,end\na,b,,\na,c,2024-03-13 09:00,2024-03-13 10:30\n",
        "host,guest,from,to\na,b,,\na,c,13.03.2024 09:00,13.03.2024 10:30\n",
        "host,guest,date,from,to\na,b,,,\na,c,2024-03-13,09:00,10:30\n",
    ],
)
def test_a_row_with_empty_times_is_a_wish_among_intervals(load, content):
    frame = load(content, **BESIDE).frame
    assert frame["timeless"].tolist() == [True, False]
    assert (frame["time"][1], frame["end"][1]) == tuple(
        pd.to_datetime(["2024-03-13 09:00", "2024-03-13 10:30"])
    )


@pytest.mark.parametrize("row", ["2024-03-13,,", ",09:00,10:00", "2024-03-13,,10:00"])
def test_half_a_time_is_a_bad_row_and_no_wish(load, row):
    with pytest.raises(InputError, match="line 4"):
        load(
            "host,guest,date,start,end\n" + "a,c,2024-03-13,09:00,10:30\n" * 2 + f"a,b,{row}\n",
            **BESIDE,
        )


@pytest.mark.parametrize(
    "job", [{"availability": []}, {"busy": []}, {"whole_slots": True}, {"length": "slots"}]
)
def test_a_start_and_an_end_are_an_interval_where_the_job_is_about_intervals(load, job):
    content = "source,target,start,end,slots\na,b,1,5,2\n"
    assert load(content, **job).frame["end"].tolist() == [5]
    assert "end" not in load(content).frame


def test_a_row_has_its_weight_request_and_length(load):
    content = "a;b;t;worth;meeting;lasts\nx;y;1;2,5;7;1:30\nx;z;2;-1;NA;3\ny;z;3;0;;45min\n"
    assert rows(load(content, weight="worth", request="meeting", length="lasts")) == [
        ("x", "y", 1, 2.5, 7, "90m"),
        ("x", "z", 2, -1, None, "3"),
        ("y", "z", 3, 0, None, "45m"),
    ]


def test_one_column_can_be_the_target_and_the_request(load):
    assert rows(load("host,guest,time\na,b,1\n", request="guest")) == [("a", "b", 1, "b")]


def test_a_length_can_be_a_timedelta():
    frame = pd.DataFrame({"u": [1], "v": [2], "t": [3], "lasts": pd.to_timedelta(["2h"])})
    assert read(frame, length="lasts").frame["length"].tolist() == ["2h"]


def test_bare_minutes_are_said_to_count_slots(load):
    assert "count slots" in said(load("a,b,t,minutes\nx,y,1,30\n", length="minutes"))


@pytest.mark.parametrize(
    ("option", "cell"),
    [
        ("weight", ""),
        ("weight", "inf"),
        ("weight", "high"),
        ("length", "0"),
        ("length", "1.5"),
        ("length", ""),
        ("length", "1:xx"),
    ],
)
def test_a_bad_weight_or_length_is_a_bad_row(load, option, cell):
    with pytest.raises(InputError, match=f"line 3: the {option} "):
        load(f"a,b,t,own\nx,y,1,2\nx,y,2,{cell}\n", **{option: "own"})


def test_a_load_takes_a_table_without_times_as_wishes_but_no_single_row(tmp_path):
    path = saved(tmp_path, "mentor,mentee,priority\na,b,2\n")
    with open_tidy(path, Options.parse({"weight": "priority"})) as chunks:
        assert [chunk.frame.to_dict("records") for chunk in chunks] == [
            [{"source": "a", "target": "b", "time": 0, "weight": 2, "timeless": True}]
        ]
        assert "each row is a wish" in said(chunks)
    path = saved(tmp_path, "mentor,mentee,time\na,b,2\na,c,\n")
    with pytest.raises(InputError, match="line 3"), open_tidy(path, Options()):
        pytest.fail("chunks were offered")


@pytest.mark.parametrize("weight", ["1e30", "1e-30", str(2**70), "-1,5e300"])
def test_a_weight_may_be_any_finite_number(load, weight):
    tidy = load(f"a;b;t;w\nx;y;1;2\nx;y;2;{weight}\n", weight="w")
    assert tidy.frame["weight"].tolist() == [2, float(weight.replace(",", "."))]
