import numpy as np
import pandas as pd
import pytest

from tempomatch_core.time.zones import from_wall, to_wall

ZONES = ["UTC", "Europe/Paris", "America/Sao_Paulo", "Australia/Lord_Howe", "Pacific/Apia"]


def quarter_hours(first_year, years, count):
    steps = np.random.default_rng(first_year).integers(years * 365 * 96, size=count)
    return ((first_year - 1970) * 365 * 96 + steps) * 900


@pytest.mark.parametrize("zone", ZONES)
@pytest.mark.parametrize(
    "instants", [quarter_hours(2011, 2, 200_000), quarter_hours(1975, 55, 900)]
)
def test_the_wall_clock_is_that_of_pandas_and_leads_back_to_the_first_such_instant(zone, instants):
    theirs = pd.to_datetime(instants, unit="s", utc=True).tz_convert(zone).tz_localize(None)
    wall = to_wall(instants, zone)
    assert (wall == theirs.to_numpy("datetime64[s]").astype(np.int64)).all()
    first = from_wall(wall, zone)
    assert (first <= instants).all()
    assert (to_wall(first, zone) == wall).all()


def test_a_skipped_time_begins_when_the_clocks_jump():
    skipped, jump = np.array(["2024-03-31T02:30", "2024-03-31T01:00"], "datetime64[s]").view(int)
    assert from_wall(np.array([skipped]), "Europe/Paris").tolist() == [jump]
