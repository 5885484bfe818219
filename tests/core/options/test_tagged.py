import json
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import neo4j.time
import numpy as np
import pandas as pd
import pytest

from tempomatch_core.errors import FrontEnd, InputError, speaking
from tempomatch_core.options import GraphOptions
from tempomatch_core.options.tagged import tagged, untagged

AUTUMN = datetime(2024, 10, 27, 2, 30, tzinfo=ZoneInfo("Europe/Paris"), fold=1)


def through_json(value):
    return untagged(json.loads(json.dumps(tagged(value), allow_nan=False)))


@pytest.mark.parametrize(
    "value",
    [
        {"who": ["O'Brien", 1, 2.5, True, None], "day": [date(2024, 3, 1)]},
        datetime(2024, 3, 1, 9, 0, 0, 1),
        datetime(2024, 3, 1, tzinfo=UTC),
        AUTUMN,
        timedelta(days=400, microseconds=1),
        timedelta(minutes=-90),
    ],
)
def test_a_value_comes_back_from_json_as_it_was(value):
    assert repr(through_json(value)) == repr(value)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (np.arange(2), [0, 1]),
        (np.float64(0.5), 0.5),
        (np.datetime64("2024-03-01"), date(2024, 3, 1)),
        (np.datetime64("2024-03-01T09:00:00.000000000"), datetime(2024, 3, 1, 9)),
        ([float("nan"), pd.NaT], [None, None]),
        (neo4j.time.Date(2024, 3, 1), date(2024, 3, 1)),
        (neo4j.time.Duration(days=1, hours=2), timedelta(hours=26)),
    ],
)
def test_the_values_of_numpy_pandas_and_the_driver_become_pythons(given, expected):
    assert through_json(given) == expected


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("{who: 1}", "must be a map"),
        ({"a": neo4j.time.Duration(months=1)}, "without months"),
        ({"a": {"$duration": "P1M"}}, "no months"),
        ({"a": {"$date": "soon"}}, "ISO text"),
        ({"a": float("inf")}, "finite"),
    ],
)
def test_parameters_that_cannot_be_stored_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        GraphOptions.parse({"parameters": given})


def test_in_cypher_a_map_does_not_pass_for_a_node():
    with speaking(FrontEnd.CYPHER), pytest.raises(InputError, match="a node itself"):
        GraphOptions.parse({"rows": [{"source": {"$node": "4:x:0"}}]})
