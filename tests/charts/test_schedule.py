import pandas as pd

import tempomatch as tm
from tests.support.charts import notes_of, texts_of


def drawn(rows, columns=("source", "target", "time"), view=None, **options):
    result = tm.match(pd.DataFrame(rows, columns=columns), algorithm="greedy", **options)
    chart = tm.plot(result, "schedule", **view or {})
    return chart, chart.spec["datasets"]["bars"]


def test_a_bar_has_its_own_length_and_its_vertex_its_own_rest():
    rows = [("a", "b", 0, 3, 3), ("c", "d", 0, 9, 9), ("e", "f", 0, 1, 1)]
    options = {"end_time": "end", "length": "length", "vertex_rules": [{"id": "a", "rest": 2}]}
    _, bars = drawn(rows, ["source", "target", "start", "end", "length"], **options)
    ends = {bar["vertex"]: (bar["x2"], bar["x3"]) for bar in bars}
    assert [ends[vertex] for vertex in "abce"] == [(3, 5), (3, 3), (9, 9), (1, 1)]


def test_pairings_that_hold_a_vertex_at_once_get_a_lane_each():
    rows = [("a", "b", 0), ("a", "c", 0), ("a", "b", 1)]
    chart, bars = drawn(rows, gamma=1, capacity=2)
    assert len({(bar["row"], bar["x"]) for bar in bars}) == len(bars) == 6
    assert chart.spec["params"][0]["value"] == ["a", "a", "b", "c"]


def test_a_kept_pairing_is_drawn_and_marked_though_it_is_no_candidate():
    plan = [{"source": "a", "target": "z", "start": -4, "end": -1}]
    chart, bars = drawn([("a", "b", 0)], gamma=1, keep=plan)
    own = [(bar["with"], bar["x"], bar["x2"], bar["kept"]) for bar in bars if bar["vertex"] == "a"]
    assert sorted(own) == [("b", 0, 1, "no"), ("z", -4, -1, "yes")]
    assert "Outlined pairings were kept" in notes_of(chart)
    chart.to_altair()


def test_one_id_on_both_sides_is_two_rows_that_say_which():
    chart, bars = drawn([(1, 1, 0), (2, 1, 1)], gamma=1, bipartite=True)
    assert {"1 (source)", "1 (target)", "2"} <= set(texts_of(chart))
    assert {(bar["vertex"], bar["as"]) for bar in bars if bar["x"] == 1} == {
        ("2", "source"),
        ("1 (target)", "target"),
    }


def test_a_name_shrinks_with_its_bar_but_never_to_another_name():
    def labels(slots):
        rows = [("Ann Lee", "Bo Lund", 0), ("Ann Moss", "Ben Low", slots - 1)]
        chart, bars = drawn(rows, gamma=1)
        return {bar["with"]: bar["label"] for bar in bars}, notes_of(chart)

    wide, notes = labels(4)
    assert list(wide) == list(wide.values())
    assert "Zoom in" not in notes
    narrow, notes = labels(38)
    assert narrow == {"Ann Lee": "AL", "Ann Moss": "AM", "Bo Lund": "Bo", "Ben Low": ""}
    assert "The colour of a bar tells the partner. Zoom in" in notes


def test_a_long_name_is_cut_only_where_the_rest_still_tells_it():
    rows = [("mission-alpha", "antenna-north", 0), ("mission-gamma", "dish-in-the-south", 10)]
    _, bars = drawn(rows, gamma=1)
    assert {bar["label"] for bar in bars} == {"", "antenna-…", "dish-in-…"}


def test_visits_are_drawn_as_pairings_of_the_visitors():
    rows = [("a", "gym", 0, 2), ("b", "gym", 1, 3)]
    _, bars = drawn(rows, ["person", "place", "start", "end"], place="place", gamma=1)
    assert [(bar["vertex"], bar["with"], bar["x"]) for bar in bars] == [
        ("a", "b", 1),
        ("b", "a", 1),
    ]
