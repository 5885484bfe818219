from datetime import UTC, date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from neo4j.time import Date, Duration

from tempomatch.errors import InputError
from tempomatch_core.errors import FrontEnd, speaking
from tempomatch_core.options import Options
from tests.support.cli import run


@pytest.mark.parametrize(
    "spelling",
    [
        "90m",
        "1h30m",
        "1.5 hours",
        "PT1H30M",
        "P0M0DT5400S",
        timedelta(minutes=90),
        pd.Timedelta("90min"),
        np.timedelta64(5400, "s"),
        Duration(minutes=90),
    ],
)
def test_a_duration_has_many_spellings(spelling):
    assert Options.parse({"resolution": spelling}).resolution == timedelta(minutes=90)


@pytest.mark.parametrize("spelling", [3, 3.0, "3", "3.0", np.int64(3)])
def test_whole_numbers_are_slot_counts(spelling):
    gamma = Options.parse({"gamma": spelling}).gamma
    assert (gamma, type(gamma)) == (3, int)


@pytest.mark.parametrize(
    ("spelling", "moment"),
    [
        ("2024-03-01", date(2024, 3, 1)),
        (Date(2024, 3, 1), date(2024, 3, 1)),
        ("2024-03-01T09:00Z", datetime(2024, 3, 1, 9, tzinfo=UTC)),
        (np.datetime64("2024-03-01T09:00"), datetime(2024, 3, 1, 9)),
        ("1000000000000000001", 10**18 + 1),
    ],
)
def test_a_moment_has_many_spellings(spelling, moment):
    assert Options.parse({"start": spelling}).start == moment


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"gamma": 0}, "gamma must be greater than 0, not 0."),
        ({"gamma": 2.5}, "whole number of slots"),
        ({"gamma": True}, "must be a number or a duration"),
        ({"resolution": "P1M"}, "months or years"),
        ({"resolution": "1M"}, "months or years"),
        ({"resolution": "soon"}, "such as '20s'"),
        ({"time_limit": -1}, "time_limit must be greater than or equal to 0"),
        ({"timezone": "Mars/Olympus"}, "IANA zone"),
        ({"timelimit": 1}, "Did you mean 'time_limit'"),
    ],
)
def test_a_bad_option_is_named_with_the_reason(values, message):
    with pytest.raises(InputError, match=message):
        Options.parse(values)


def test_every_front_end_gives_the_same_message_in_its_own_spelling():
    with pytest.raises(InputError) as python:
        Options.parse({"gap_limit": 2})
    with speaking(FrontEnd.CYPHER), pytest.raises(InputError) as cypher:
        Options.parse({"gapLimit": 2}, camel=True)
    outcome = run("match", "any.csv", "--gamma", 2, "--gap-limit", 2)
    reason = "must be less than or equal to 1, not 2."
    assert (str(python.value), str(cypher.value)) == (f"gap_limit {reason}", f"gapLimit {reason}")
    assert (outcome.code, outcome.err) == (2, f"Error: --gap-limit {reason}\n")


def test_a_number_as_the_name_of_a_run_is_refused_under_its_own_key():
    with speaking(FrontEnd.CYPHER), pytest.raises(InputError, match=r"^run must be text, not 2024"):
        Options.parse({"run": 2024}, camel=True)
