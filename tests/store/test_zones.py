from zoneinfo import available_timezones

import pytest

import tempomatch as tm
from tempomatch.store.bolt import Bolt
from tempomatch.store.zones import neo4j_zone, require_zone
from tempomatch_core.time.kinds import TimeKind


def test_neo4j_takes_every_old_name_without_a_region(driver):
    names = [name for name in available_timezones() - {"localtime"} if "/" not in name]
    statement = "UNWIND $zones AS zone RETURN datetime({timezone: zone}).year"
    assert len(driver.execute_query(statement, zones=[*map(neo4j_zone, names)]).records) > 30


def test_a_zone_that_the_server_lacks_is_refused_only_where_times_are_written_in_it(driver):
    require_zone(Bolt(driver), TimeKind.NUMBER, "localtime")
    with pytest.raises(tm.InputError, match="does not know the zone 'localtime'"):
        require_zone(Bolt(driver), TimeKind.ZONED, "localtime")
