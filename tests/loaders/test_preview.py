import pandas as pd
import pytest

from tempomatch_core.options import FileOptions
from tempomatch_loaders.preview import preview, shape_of
from tests.support.files import saved


def test_a_preview_has_the_first_rows_and_their_roles_and_parses_no_others(tmp_path):
    path = saved(tmp_path, "when,to,from\n" + "5,b,a\n" * 20_000 + 'x,"y\n')
    seen = preview(path, FileOptions(), rows=2)
    assert (seen.columns, seen.rows) == (("when", "to", "from"), (("5", "b", "a"),) * 2)
    assert (seen.roles, seen.error) == ({"source": 2, "target": 1, "time": 0}, None)


def test_rows_are_shown_where_the_roles_are_not_clear(tmp_path):
    seen = preview(saved(tmp_path, "from,to,calls\na,b,3\n"), FileOptions())
    assert (seen.rows, seen.roles) == ((("a", "b", "3"),), {})
    assert "no column to read as time" in seen.error


def test_the_sheets_are_listed_before_and_after_one_is_chosen(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "two.xlsx") as book:
        for name in ("May", "June"):
            pd.DataFrame({"from": ["a"], "to": ["b"], "time": [1]}).to_excel(book, sheet_name=name)
    asked, chosen = preview(path, FileOptions()), preview(path, FileOptions(sheet="June"))
    assert asked.sheets == chosen.sheets == ("May", "June")
    assert ("--sheet" in asked.error, chosen.error) == (True, None)


def test_calendars_visits_and_positions_have_roles_of_their_own(tmp_path):
    path = saved(tmp_path, "name,room,start,end,x\nann,7,1,2,0.5\n")
    assert preview(path, FileOptions(), reading="calendar").roles == {"id": 0, "time": 2, "end": 3}
    assert preview(path, FileOptions(place="room")).roles["place"] == 1
    assert preview(path, FileOptions(radius=1)).roles == {"id": 0, "time": 2, "coordinate 1": 4}


@pytest.mark.parametrize(
    ("content", "shape"),
    [
        ("person,place,start,end\nann,gym,1,2\n", ("visits", {"place": "place"})),
        ("visitor,Room ID,arrival,departure,note\na,7,1,2,x\n", ("visits", {"place": "Room ID"})),
        ("user,venue,checkin,checkout\n1,7,1,2\n", ("visits", {"place": "venue"})),
        ("who,room,in,out\na,7,1,2\n", ("visits", {"place": "room"})),
        ("no,badge,location,entry_time,exit_time\n1,5,x,1,2\n", ("visits", {"place": "location"})),
        ("user,pal,room,start,end\na,b,x,1,2\nb,a,x,1,2\n", ("intervals", {"end_time": "end"})),
        ("id,start,end\n1,0,8\n", ("calendar", {})),
        ("name,start,end,note\nann,0,8,remote\n", ("calendar", {})),
        ("name,date,from,to\nann,2024-03-13,09:00,10:00\n", ("calendar", {})),
        ("name,place,from,to\nann,gym,2024-03-13,2024-03-14\n", ("visits", {"place": "place"})),
        ("mentor,student,start,end\na,b,1,2\n", ("intervals", {"end_time": "end"})),
        ("user,pal,start,end\na,b,1,2\nb,a,1,2\n", ("intervals", {"end_time": "end"})),
        ("source,target,room,start,end\na,b,7,1,2\n", ("intervals", {"end_time": "end"})),
        ("source,target,time\na,b,1\n", None),
        ("a,b,1\n", None),
    ],
)
def test_a_table_is_known_by_its_shape(tmp_path, content, shape):
    found = shape_of(saved(tmp_path, content), FileOptions())
    assert (found and (found.kind, found.options)) == shape
