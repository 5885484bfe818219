from datetime import datetime

import pandas as pd
from openpyxl import load_workbook

import tempomatch as tm


def sheet_of(tmp_path, source, time, **options):
    rows = pd.DataFrame({"source": source, "target": source[::-1], "time": time})
    result = tm.match(rows, gamma=1, resolution="1h", keep_direction=True, **options)
    result.save(tmp_path / "plan.xlsx")
    return load_workbook(tmp_path / "plan.xlsx").active


def test_times_are_date_cells_and_text_is_never_a_formula_or_an_error(tmp_path):
    _, row = sheet_of(tmp_path, ["=1+1", "#N/A"], "2024-06-03 09:00").iter_rows()
    assert [(cell.value, cell.data_type) for cell in row[:2]] == [("=1+1", "s"), ("#N/A", "s")]
    assert (row[2].value, row[2].is_date) == (datetime(2024, 6, 3, 9), True)


def test_zoned_times_show_their_wall_clock_and_long_ids_keep_every_digit(tmp_path):
    sheet = sheet_of(tmp_path, [2**62 + 1, 7], "2024-06-03 09:00Z", timezone="Asia/Tokyo")
    row = dict(zip(*sheet.values, strict=True))
    assert (row["source"], row["target"]) == (str(2**62 + 1), 7)
    assert (row["start"], row["timezone"]) == (datetime(2024, 6, 3, 18), "Asia/Tokyo")
