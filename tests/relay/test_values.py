import json
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tempomatch.relay.values import decoded, encoded
from tempomatch_cypher.transaction import Node


@pytest.mark.parametrize(
    "value",
    [
        [{"who": Node("4:db:1"), "on": date(2024, 2, 29)}],
        datetime(2024, 1, 1, 9, 0, 0, 5),
        datetime(2024, 1, 1, 9, tzinfo=UTC),
        datetime(2024, 10, 27, 2, 30, fold=1, tzinfo=ZoneInfo("Europe/Paris")),
        {"$node": "4:db:1"},
        {"$$date": {"$date": "2024-01-01"}, "$": 1},
    ],
    ids=repr,
)
def test_a_value_comes_back_as_itself_and_no_map_passes_for_another_kind(value):
    assert repr(json.loads(json.dumps(encoded(value)), object_hook=decoded)) == repr(value)


def test_a_duration_is_a_timedelta_unless_it_has_months():
    assert decoded({"$duration": [0, 1, -1, 500_000_000, ""]}) == timedelta(days=1, seconds=-0.5)
    assert decoded({"$duration": [1, 0, 0, 0, "P1M"]}) == "P1M"
