from datetime import date, datetime, time

import pandas as pd
import pytest
from openpyxl import Workbook

from tempomatch.errors import InputError
from tempomatch_core.options import Options
from tempomatch_core.options.positions import BesideOptions
from tempomatch_loaders.presence import read_presence
from tempomatch_loaders.read import open_tidy
from tests.support.files import saved

NINE, NOON = datetime(2024, 3, 13, 9), datetime(2024, 3, 13, 12)
BOTH = "2024-03-13 09:00,2024-03-13 12:00"


def stays(data, **options):
    frame = read_presence(data, BesideOptions.parse(options)).frame
    return list(frame[["source", "time", "end"]].itertuples(index=False, name=None))


@pytest.mark.parametrize(
    "content",
    [
        f"id,start,end\nann,{BOTH}\n",
        f"ann,{BOTH}\n",
        f"Name,From,To\nann,{BOTH}\n",
        f"Employee Name,Available From,Available Until,Note\nann,{BOTH},remote\n",
        f"started_at,ended_at,person\n{BOTH},ann\n",
        f"wer,frei ab,frei bis\nann,{BOTH}\n",
        "name,start,duration\nann,2024-03-13 09:00,3h\n",
        "Person,Date,From,To\nann,13/03/2024,9:00,12:00\n",
        "Date;Start Time;End Time;Mentor\n13.03.2024;09:00;12:00;ann\n",
        "Fellow,Day,Start,End\nann,2024-03-13,9 AM,12 PM\n",
        "Who,Start Date,Start Time,End Date,End Time\nann,3/13/2024,9:00 AM,3/13/2024,12:00 PM\n",
        "ann,2024-03-13,09:00,12:00\n",
        "ann 2024-03-13 09:00 2024-03-13 12:00\n",
    ],
)
def test_a_calendar_is_read_in_its_usual_layouts(tmp_path, content):
    assert stays(saved(tmp_path, content)) == [("ann", NINE, NOON)]


def test_a_workbook_has_a_date_and_two_clocks(tmp_path):
    book = Workbook()
    for row in (["Who is free"], ["Name", "Date", "From", "To"]):
        book.active.append(row)
    book.active.append(["ann", date(2024, 3, 13), time(9), time(12)])
    book.save(path := tmp_path / "free.xlsx")
    assert stays(path) == [("ann", NINE, NOON)]
    assert stays(pd.read_excel(path, header=1)) == [("ann", NINE, NOON)]


def test_an_id_that_numbers_the_rows_is_not_the_person(tmp_path):
    path = saved(tmp_path, "id,person,start,end\n1,ann,0,2\n2,bob,1,3\n3,ann,4,6\n")
    assert [stay[0] for stay in stays(path)] == ["ann", "bob", "ann"]


def test_an_open_end_lasts_to_the_end_of_the_window(tmp_path):
    path = saved(tmp_path, "id,start,end\nann,2024-03-13 09:00,\n")
    assert stays(path, end=NOON) == [("ann", NINE, NOON)]
    with pytest.raises(InputError, match="no --end is given"):
        stays(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("id,start\nann,1\n", "no column to read as end"),
        ("wer,was,start,end\nann,x,1,2\n", "no column to read as id"),
        ("id,sent_at,read_at,end\nann,1,2,3\n", "the time could be"),
        ("id,start,end\nann,2024-03-13,3\n", "call it duration"),
        ("id,start,end\nann,09:00,12:00\n", "no column has its date"),
    ],
)
def test_a_calendar_is_never_told_to_use_an_option_that_names_a_column(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause) as error:
        stays(saved(tmp_path, content))
    assert "--" not in str(error.value).replace("--skip-bad-rows", "")


def test_visits_come_in_chunks_with_their_place(tmp_path):
    path = saved(tmp_path, "visitor,room,check_in,check_out\nann,7,1,3\n")
    with open_tidy(path, Options.parse({"place": "room"})) as chunks:
        assert [chunk.frame.to_dict("records") for chunk in chunks] == [
            [{"source": "ann", "target": "ann", "time": 1, "end": 3, "place": 7}]
        ]
