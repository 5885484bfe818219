import pandas as pd
import pytest

from tempomatch.errors import InputError
from tests.support.files import read, said


def first_time(load, name, cells, **options):
    tidy = load(f"u;v;{name}\n" + "".join(f"a;b;{cell}\n" for cell in cells.split()), **options)
    return tidy.frame["time"][0], said(tidy)


@pytest.mark.parametrize("job", [{"resolution": "1d"}, {"gamma": "2d"}])
@pytest.mark.parametrize(
    ("name", "cell", "iso"),
    [
        ("time", "20240313095900", "2024-03-13T09:59"),
        ("time", "20240313095900250", "2024-03-13T09:59:00.25"),
        ("logged", "202403130959", "2024-03-13T09:59"),
        ("time", "19991231", "1999-12-31"),
        ("date", "2024031309", "2024-03-13T09:00"),
        ("Order Date", "45364", "2024-03-13"),
        ("datetime", "45364,45833", "2024-03-13T11:00"),
    ],
)
def test_a_date_in_digits_is_a_date_if_the_job_has_durations(load, name, cell, iso, job):
    time, notes = first_time(load, name, cell, **job)
    assert time == pd.Timestamp(iso)
    assert "--time-unit s says otherwise" in notes


def test_a_frame_may_hold_such_dates_as_floats():
    frame = pd.DataFrame({"u": [1], "v": [2], "time": [20240313095900.0]})
    assert read(frame, resolution="1m").frame["time"][0] == pd.Timestamp("2024-03-13T09:59")


@pytest.mark.parametrize(
    ("cells", "resolution"), [("45364 45400", "1h"), ("45364,41667 45900,5", "1m")]
)
def test_day_numbers_under_another_name_are_asked_about(load, cells, resolution):
    with pytest.raises(InputError, match=r"--time-format spreadsheet.*--time-unit s"):
        first_time(load, "t", cells, resolution=resolution)


@pytest.mark.parametrize(
    ("cells", "job"),
    [
        ("20240313", {"resolution": 1}),
        ("20240313", {"resolution": "1h", "time_unit": "s"}),
        ("36000 50000", {"resolution": "1h"}),
        ("45364 " * 9_000 + "70000", {"resolution": "1d"}),
        ("1700000000", {"resolution": "1d"}),
        ("20240313 20240377 20249000", {"resolution": "1h"}),
    ],
    ids=["no duration", "a unit", "seconds of a day", "a late row", "an epoch", "no dates"],
)
def test_other_numbers_stay_numbers(load, cells, job):
    assert first_time(load, "time", cells, **job)[0] == int(cells.split()[0])
