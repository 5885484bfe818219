"""Weights and rules, as a user gives them."""

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.solvers.table import ALGORITHMS
from tests.support.jobs import all_pairs

TEAM = all_pairs("abcd", 6)
RULES = [
    {"weight": "count"},
    {"max_per_pair": 1},
    {"max_per_vertex": "1/2"},
    {"max_at_once": 1},
    {"capacity": 2},
    {"prefer": "fair"},
    {"keep": TEAM[:1]},
    {"vertex_rules": [{"id": "a", "rest": 1}]},
]


def test_without_weights_the_weights_are_the_counts_and_there_is_no_new_column():
    result = tm.match(TEAM, gamma=1)
    assert (result.total_weight, result.weight_bound) == (result.size, result.upper_bound)
    assert list(result.pairings) == ["source", "target", "start", "end", "slot"]


def test_a_note_names_max_per_pair_when_most_pairings_repeat_and_there_is_no_rule():
    couple = all_pairs("ab", 4)
    assert (
        tm.match(couple, gamma=1).notes[-1].startswith("75% of the pairings repeat a pair. max_per")
    )
    assert "repeat" not in " ".join(tm.match(couple, gamma=2).notes)
    assert "repeat" not in " ".join(tm.match(couple, gamma=1, max_per_pair=4).notes)


def test_a_huge_weight_does_not_blur_the_small_ones_beside_it():
    rows = all_pairs("ab", 4).assign(w=[1e30, 0.25, 0.5, -3])
    assert tm.gamma_edges(rows, gamma=2, weight="w")["weight"].tolist() == [1e30, 0.75, -2.5]
    assert "weigh 0 or less, and are never taken: 1." in " ".join(
        tm.match(rows, gamma=2, weight="w").notes
    )


def test_count_is_a_column_if_one_has_that_name():
    rows = pd.concat([all_pairs("ab", 1)] * 3)
    assert tm.match(rows, gamma=1, weight="count").total_weight == 3
    assert tm.match(rows.assign(count=5), gamma=1, weight="count").total_weight == 15


def test_a_stream_brings_its_columns_and_refuses_those_that_it_lacks():
    rows = all_pairs("ab", 1).assign(w=4, l=2)
    assert tm.match(tm.read(rows, weight="w", length="l")).pairings.iloc[0, 3:].tolist() == [
        2,
        0,
        4,
    ]
    with pytest.raises(tm.InputError, match="read without weight"):
        tm.match(tm.read(rows), gamma=1, weight="w")


def test_rest_alone_is_a_longer_delta_which_every_algorithm_takes():
    result = tm.match(TEAM, gamma=1, rest=2, algorithm="dp-vertices")
    assert (result.size, result.parameters["delta"], result.parameters["rest"]) == (4, 1, 2)


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: next(iter(rule)))
def test_what_cannot_honour_a_rule_refuses_it_by_name_before_reading(rule):
    calls = [(tm.match, {"algorithm": one.name}) for one in ALGORITHMS if not one.takes_rules]
    calls += [(tm.kernel, {"k": 1}), (tm.first_window_kernel, {}), (tm.line_graph, {})]
    for call, options in calls:
        with pytest.raises(tm.InputError, match=f"cannot honour {next(iter(rule))}"):
            call("missing.csv", gamma=1, **options, **rule)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_per_pair": "1/"}, "max_per_pair must be N or N/LENGTH"),
        ({"max_per_pair": "once"}, "max_per_pair must be N or N/LENGTH"),
        ({"max_per_vertex": [1, -1]}, "max_per_vertex must be N or N/LENGTH"),
        ({"max_per_vertex": 1.5}, "max_per_vertex must be N or N/LENGTH"),
        ({"max_per_pair": "1/0"}, "length must be greater than 0"),
        ({"max_per_pair": "1/1mo"}, "months"),
        ({"max_per_pair": "1/90s", "resolution": "1m"}, r"length in max_per_pair \(90s\)"),
        ({"capacity": -1}, "capacity must be a whole number from 0"),
        ({"rest": -1}, "rest must be 0 or more"),
        ({"prefer": "best"}, "prefer must be 'variety', 'fair' or 'compact'"),
        ({"length": "l"}, "leave out gamma"),
        ({"length": "l", "gamma": None, "resolution": "1m"}, r"length \(90s\) must be a whole"),
        ({"length": "w", "gamma": None}, r"iloc\[0\]: the length '1.5'"),
        ({"weight": "gap"}, r"iloc\[0\]: the weight"),
        ({"vertex_rules": [{"id": "a", "capacity": -2}]}, "the capacity of a must be a whole"),
        ({"vertex_rules": [{"id": "a", "max": 1, "capacty": 2}]}, "Did you mean 'capacity'"),
        ({"vertex_rules": [{"id": "a", "max": 1}] * 2}, "row 2 lists a again"),
        ({"keep_before": 3}, "Give the plan too"),
        ({"keep_run": "rota"}, "give them as keep"),
    ],
)
def test_a_bad_rule_is_refused_by_its_cause(options, message):
    with pytest.raises(tm.InputError, match=message):
        tm.match(TEAM.assign(l="90s", w=1.5, gap=float("inf")), **{"gamma": 1} | options)


def test_a_sweep_takes_weights_and_rules():
    table = tm.sweep(TEAM, gamma=[1, 2], max_per_pair=1, weight="count")
    assert table[["size", "total_weight"]].to_numpy().tolist() == [[6, 6], [6, 12]]
    assert table["kernel_ratio"].isna().all()


def test_a_mentor_sees_each_mentee_once_if_that_is_fair():
    rows = pd.DataFrame([("mo", one, slot) for one in "abc" for slot in range(3)])
    result = tm.match(rows, columns="source,target,time", gamma=1, prefer="fair")
    assert sorted(result.pairings["source"]) == ["a", "b", "c"]
    assert result.measures == {"unpaired": 0, "sum_of_squares": 12}


def test_whole_numbers_as_requests_stay_whole_beside_a_row_without_one():
    rows = all_pairs("ab", 2).assign(job=pd.array([2**60 + 1, None], dtype="Int64"))
    assert tm.match(rows, gamma=1, request="job").pairings["request"].tolist() == [2**60 + 1, None]
