import numpy as np
import pandas as pd
import pytest

from tempomatch_core.errors import InputError
from tempomatch_core.options.positions import PositionFileOptions
from tempomatch_loaders.trajectories import EARTH_RADIUS, chord, read_trajectories


@pytest.fixture
def read(tmp_path):
    def read_text(text, **options):
        (path := tmp_path / "positions.csv").write_text(text)
        return read_trajectories(path, PositionFileOptions.parse({"radius": 1} | options))

    return read_text


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("id,time,x,y\n", {}),
        ("Agent,Frame,pos_x,pos_y\n", {}),
        ("driver_id,t,x1,x2\n", {}),
        ("who,time,x,y\n", {}),
        ("a,b,east,north\n", {"id": "a", "time": "b", "coordinates": ["east", "north"]}),
        ("", {"columns": "id,time,x,y"}),
        ("", {"id": 1, "time": 2, "coordinates": "3,4"}),
    ],
)
def test_columns_are_found_by_name_or_as_they_are_given(read, header, options):
    found = read(header + "7,0,0.5,1\n7,1,2,3\n", **options)
    assert found.rows.frame.to_numpy().tolist() == [[7, 7, 0], [7, 7, 1]]
    assert found.point.tolist() == [[0.5, 1], [2, 3]]


def test_a_column_that_numbers_the_rows_is_not_taken_for_the_id(read):
    found = read("id,vehicle_id,time,x\n1,bus,0,0\n2,bus,1,0\n")
    assert found.rows.frame["source"].tolist() == ["bus", "bus"]
    assert "'vehicle_id'" in found.rows.notes[0]


@pytest.mark.parametrize(
    ("one", "other", "degrees"),
    [((0, 179.5), (0, -179.5), 1), ((89, 0), (89, 180), 2), ((0, 350), (0, 80), 90)],
)
def test_distance_on_the_globe_is_by_great_circle(one, other, degrees):
    frame = pd.DataFrame([one, other], columns=["lat", "lon"]).assign(id=[1, 2], time=0)
    points = read_trajectories(frame, PositionFileOptions(radius=1)).point
    metres = np.radians(degrees) * EARTH_RADIUS
    assert np.linalg.norm(points[0] - points[1]) == pytest.approx(chord(metres))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("1,0,0.5,1\n", {}, "no header.*--columns time,id,x,y"),
        ("source,target,time\na,b,0\n", {}, "do not show the coordinates.*--coordinates"),
        ("id,time,x,lat,lon\n1,0,0,0,0\n", {}, "both latitude and longitude, and column 'x'"),
        ("bus,user,time,x\n1,1,0,0\n1,1,1,0\n", {}, "'bus' or column 'user'. Say which with --id"),
        ("id,time,x\n1,0,0\n", {"coordinates": "x,x"}, "two roles"),
        ("id,time,x\n1,0,0\n1,1,\n", {}, "line 3: the coordinate 1 .* is empty"),
        ("id,time,lat,lon\n1,5,120,0\n", {}, "latitude of 1 at the time 5 is 120"),
        ("id,time,x\n1,5,1e200\n", {}, "too large"),
        ("", {"radius": 0}, "radius must be greater than 0"),
        ("", {"radius": None, "id": "a"}, "give --radius too"),
        ("", {"source": "a"}, "source names a column of edges"),
        ("", {"coordinates": "x", "latitude": "y"}, "not both"),
    ],
)
def test_what_cannot_be_read_as_positions_is_explained(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_positions_off_the_globe_can_be_skipped_and_are_counted(read):
    found = read("id,time,lat,lon\n1,0,91,181\n2,0,50,3\n", skip_bad_rows=True)
    assert found.rows.frame["source"].tolist() == [2]
    assert len(found.point) == 1
    assert "Skipped 1 bad position" in found.rows.notes[-1]
