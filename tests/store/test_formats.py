"""What users stored with a release opens, whole, in every later one."""

from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from tests.support.graphs import cypher, value

PAIRINGS = [
    ["ann", "bob", date(2024, 3, 1), date(2024, 3, 3), 19783],
    ["bob", "cy", date(2024, 3, 3), date(2024, 3, 5), 19785],
]


@pytest.fixture
def stored(db):
    cypher(db.driver, Path(__file__).with_name("format_1.cypher").read_text())
    return db


@pytest.mark.parametrize("run", ["march", "staged"])
def test_a_run_of_format_1_is_listed_read_verified_and_dropped(stored, run):
    assert stored.runs().set_index("name").loc[run, ["size", "status"]].tolist() == [2, "optimal"]
    assert stored.pairings(run).to_numpy().tolist() == PAIRINGS
    stored.verify(run=run)
    stored.drop_run(run)
    assert value(stored.driver, "MATCH ()-[m:MATCHED]->() RETURN count(m)") == 2


def test_a_type_of_format_1_is_matched_and_loaded_into_by_its_name_alone(stored):
    result = stored.match(relationship_type="CALLED", gamma=2)
    assert result.pairings.to_numpy().tolist() == PAIRINGS
    days = [date(2024, 3, 1), date(2024, 3, 9)]
    rows = pd.DataFrame({"source": "ann", "target": "bob", "time": days})
    assert stored.load(rows, relationship_type="CALLED").created == 1
