from datetime import datetime
from zoneinfo import ZoneInfo, available_timezones

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.store.bolt import Bolt
from tempomatch.store.zones import neo4j_zone, require_zone
from tempomatch_core.time.kinds import TimeKind
from tests.support.graphs import value


def test_neo4j_takes_every_old_name_without_a_region(driver):
    names = [name for name in available_timezones() - {"localtime"} if "/" not in name]
    statement = "UNWIND $zones AS zone RETURN datetime({timezone: zone}).year"
    assert len(driver.execute_query(statement, zones=[*map(neo4j_zone, names)]).records) > 30


def test_a_zone_that_the_server_lacks_is_refused_only_where_times_are_written_in_it(driver):
    require_zone(Bolt(driver), TimeKind.NUMBER, "localtime")
    with pytest.raises(tm.InputError, match="does not know the zone 'localtime'"):
        require_zone(Bolt(driver), TimeKind.ZONED, "localtime")


@pytest.mark.parametrize(
    ("zone", "text"),
    [("Europe/Paris", "+01:00[Europe/Paris]"), ("EST", "-05:00[Etc/GMT+5]")],
)
def test_a_date_time_goes_over_bolt_in_its_zone(driver, zone, text):
    given = {"times": [datetime(2024, 10, 27, 2, 30, fold=1, tzinfo=ZoneInfo(zone))]}
    with Bolt(driver).begin() as transaction:
        (row,) = transaction.run("RETURN toString($times[0]) AS text", given)
    assert row == {"text": f"2024-10-27T02:30:00{text}"}


def test_a_write_in_an_old_zone_is_honoured(db, driver):
    db.load(pd.DataFrame({"source": [1], "target": [2], "time": ["2024-04-02T03:00Z"]}))
    job = {"gamma": 1, "resolution": "1d", "algorithm": "greedy", "timezone": "EST"}
    db.match(relationship_type="LINK", write="plan", **job)
    start = value(driver, "MATCH ()-[pairing:MATCHED]->() RETURN toString(pairing.start)")
    assert start.startswith("2024-04-01T00:00:00-05:00")
