from datetime import datetime

import pandas as pd
import pytest

from tempomatch.errors import InputError
from tests.support.files import read, rows

PAIRS = {"source": ["a", "b"], "target": ["b", "c"], "calls": [3, 1]}
DAYS = [datetime(2024, 3, 9), datetime(2024, 3, 10)]


@pytest.fixture
def folder(tmp_path):
    def write(keys, **columns):
        pd.DataFrame(PAIRS | columns).to_parquet(tmp_path / "rows", partition_cols=keys.split())
        return tmp_path / "rows"

    return write


@pytest.mark.parametrize(
    ("keys", "columns", "times"),
    [
        ("date", {"date": ["2024-03-09", "2024-03-10"]}, DAYS),
        ("dt", {"dt": ["03/13/2024 09:00"] * 2}, [datetime(2024, 3, 13, 9)] * 2),
        ("year month day", {"year": 2024, "month": "03", "day": [9, 10]}, DAYS),
        ("week source", {"week": [9, 10]}, [9, 10]),
        ("date", {"date": "2024-03-09", "time": ["00:00", "24:00"]}, DAYS),
        ("date", {"date": "2024-03-01", "created_at": DAYS}, DAYS),
        ("origin", {"origin": "web", "seen": DAYS}, DAYS),
    ],
)
def test_folders_are_columns_that_give_way_to_the_files_own(folder, keys, columns, times):
    assert sorted(rows(read(folder(keys, **columns)))) == list(zip("ab", "bc", times, strict=True))


def test_a_count_is_not_the_time_where_folders_have_none(folder):
    with pytest.raises(InputError, match="no column to read as time"):
        read(folder("region", region=["north", "south"]))


def test_the_folder_for_nulls_holds_bad_rows(folder):
    with pytest.raises(InputError, match=r"__HIVE_DEFAULT_PARTITION__.*the time .* is empty"):
        read(folder("date", date=["2024-03-09", None]))


def test_all_files_are_in_folders_of_the_same_keys(folder):
    pd.DataFrame(PAIRS).to_parquet((path := folder("week", week=1)) / "stray.parquet")
    with pytest.raises(InputError, match="All files of a folder must have the same"):
        read(path)
