from datetime import timedelta

import pandas as pd
import pytest

from tempomatch.errors import InputError
from tempomatch_core.options.quotas import as_quotas
from tempomatch_loaders.vertex_rules import vertex_rules_of


def test_an_empty_cell_leaves_the_option_as_it_is():
    frame = pd.DataFrame(
        {"Name": ["a", "b"], "Capacity": [2, None], "rest": ["", "1h"], "max": ["2/4", None]}
    )
    assert vertex_rules_of(frame, "rules") == (
        ("a", 2, None, as_quotas("2/4")),
        ("b", None, timedelta(hours=1), None),
    )


def test_a_limit_that_a_gap_made_a_float_is_a_count():
    frame = pd.DataFrame({"id": [1, 2], "max": [3, None], "rest": [None, 2]})
    assert vertex_rules_of(frame, "rules") == ((1, None, None, as_quotas(3)), (2, None, 2, None))


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"id": [1]}, "needs the column id, and any of"),
        ({"capacity": [1]}, "needs the column id"),
        ({"id": [1], "rest": [1], "capcity": [2]}, "Did you mean 'capacity'"),
        ({"id": [1, 1], "rest": [1, 2]}, "row 2 lists 1 again"),
        ({"id": ["a", ""], "rest": [1, 2]}, "row 2 has no id"),
        ({"id": [1], "capacity": [-1]}, "the capacity of 1 must be a whole number"),
        ({"id": [1], "max": ["often"]}, "the max of 1 must"),
        ({"id": [1], "rest": [1], "Rest": [2]}, "two columns called rest"),
    ],
)
def test_a_bad_table_is_refused_by_its_cause(columns, cause):
    with pytest.raises(InputError, match=cause):
        vertex_rules_of(pd.DataFrame(columns), "rules")
