import json
from dataclasses import replace

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.charts.stream import MOST_ARCS
from tempomatch.procedures.result import instance_of
from tempomatch.solvers.search import Progress
from tests.support.charts import MARKUP, notes_of, texts_of

KINDS = ["stream", "schedule", "pairings", "busy", "search", "line-graph"]


def rows(chart, table):
    return chart.spec["datasets"][table]


@pytest.mark.parametrize("kind", KINDS)
def test_every_chart_is_valid_vega_lite_and_renders_with_its_figures(small, kind):
    chart = tm.plot(small, kind)
    chart.to_altair().to_dict(validate=True)
    assert "2 pairings, at most 3 possible · gamma 2, delta 2, resolution 1" in texts_of(chart)


def test_a_large_schedule_and_one_with_rests_are_valid_vega_lite(large):
    for options, legend in [({}, "pairings per 50 slots"), ({"end": 50}, "resting")]:
        chart = tm.plot(large, "schedule", **options)
        chart.to_altair().to_dict(validate=True)
        assert legend in texts_of(chart)


def test_the_stream_picks_out_exactly_the_timed_edges_of_the_pairings(small):
    chart = tm.plot(small)

    def arcs(table):
        return sorted((arc["x"][0], arc["row"][0], arc["row"][2]) for arc in rows(chart, table))

    assert arcs("used") == [(10, 0, 1), (11, 0, 1), (12, 0, 2), (13, 0, 2)]
    assert arcs("idle") == [(11, 1, 2), (14, 0, 2)]
    assert {"Ada", "Bo", "Cy"} <= set(texts_of(chart))
    assert "excerpt" not in notes_of(chart)


def test_the_schedule_has_a_bar_at_each_end_of_each_pairing(small):
    bars = rows(tm.plot(small, "schedule"), "bars")
    assert sorted((bar["vertex"], bar["with"], bar["x"], bar["x2"]) for bar in bars) == [
        ("Ada", "Bo", 10, 12),
        ("Ada", "Cy", 12, 14),
        ("Bo", "Ada", 10, 12),
        ("Cy", "Ada", 12, 14),
    ]


def test_the_line_graph_has_a_dot_for_each_candidate_and_a_curve_for_each_conflict(small):
    chart = tm.plot(small, "line-graph")
    assert [dot["kind"] for dot in rows(chart, "dots")] == ["pairing", "pairing", "candidate"]
    assert [(curve["x"][0], curve["x"][2]) for curve in rows(chart, "curves")] == [(12, 13)]


def test_a_line_graph_is_drawn_without_a_matching(small):
    chart = tm.plot(tm.line_graph(instance_of(small).stream, gamma=2))
    assert [dot["kind"] for dot in rows(chart, "dots")] == ["candidate"] * 3


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("options", [{}, {"rows": 500, "width": 4000}])
def test_a_large_matching_gives_a_small_chart(large, kind, options):
    assert len(json.dumps(tm.plot(large, kind, **options).spec)) < 1_000_000


def test_a_large_stream_says_how_much_of_it_is_shown(large):
    chart = tm.plot(large, "stream")
    shown = len(rows(chart, "used")) + len(rows(chart, "idle"))
    assert 0 < shown <= MOST_ARCS
    assert f"{shown} of {large.timed_edges:,} timed edges, 24 of 300 vertices" in notes_of(chart)
    assert f"An excerpt of {large.candidates:,} candidates" in notes_of(
        tm.plot(large, "line-graph")
    )


def test_counting_in_bins_loses_no_pairing(large):
    schedule, over_time = tm.plot(large, "schedule", rows=300), tm.plot(large, "pairings")
    assert sum(cell["pairings"] for cell in rows(schedule, "cells")) == 2 * large.size
    assert sum(cell["pairings"] for cell in rows(over_time, "bins")) == large.size
    assert "counted per 200 slots" in notes_of(schedule)


def test_vertices_that_do_not_fit_share_a_last_bar(large):
    load = pd.concat([large.pairings["source"], large.pairings["target"]]).value_counts()
    chart = tm.plot(large, "busy", rows=5)
    *busiest, others = rows(chart, "rows")
    assert [bar["pairings"] for bar in busiest] == load.head(5).tolist()
    assert others["vertex"] == "mean of 295 others"
    assert others["pairings"] == pytest.approx(load.iloc[5:].mean(), abs=0.05)
    assert "The 5 busiest of 300 vertices." in notes_of(chart)


def test_a_window_and_a_list_of_vertices_choose_what_is_shown(large):
    chart = tm.plot(large, "schedule", start=100, end=200, vertices=[7, 9])
    window = large.pairings.query("end > 100 and start < 200")
    assert len(rows(chart, "bars")) == window[["source", "target"]].isin([7, 9]).sum().sum()
    assert {bar["vertex"] for bar in rows(chart, "bars")} == {"7", "9"}
    assert f"from 100 up to 200: {len(window):,} of the pairings" in notes_of(chart)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "search"])
def test_an_empty_window_gives_a_chart_that_says_so(small, kind):
    assert any(text.endswith("to show.") for text in texts_of(tm.plot(small, kind, start=99)))


def test_a_long_search_is_thinned_and_keeps_its_last_figures(small):
    history = tuple(Progress(step / 100, step, 9000 - step) for step in range(2000))
    chart = tm.plot(replace(small, history=history), "search")
    assert "500 of 2,000 changes" in notes_of(chart)
    assert rows(chart, "steps")[-1] == {"seconds": 19.99, "size": 1999, "upper_bound": 7001}


@pytest.mark.parametrize(
    ("model", "axis"),
    [
        ({"gamma": [1, 2]}, "gamma"),
        ({"delta": [1, 2]}, "delta"),
        ({"gamma": [1, 2], "delta": [2, 3]}, "gamma / delta"),
    ],
)
def test_a_sweep_is_a_heat_map_of_what_varies(small, model, axis):
    cells = tm.sweep(instance_of(small).stream, resolution=[1, 2], algorithm="greedy", **model)
    chart = tm.plot(cells)
    chart.to_altair().to_dict(validate=True)
    assert axis in texts_of(chart)
    sizes = {(cell["resolution"], cell["column"]): cell["size"] for cell in rows(chart, "cells")}
    assert list(sizes.values()) == cells["size"].tolist()


@pytest.mark.parametrize("kind", ["stream", "schedule", "busy"])
def test_names_are_drawn_as_text(kind):
    names = [MARKUP, "'+datum+\"", "__proto__", "a\\b"]
    frame = pd.DataFrame({"source": names[:2], "target": names[2:], "time": 1})
    assert set(names) <= set(texts_of(tm.plot(tm.match(frame, gamma=1, algorithm="greedy"), kind)))


@pytest.mark.parametrize("kind", ["schedule", "line-graph"])
def test_a_long_name_is_shortened_between_characters(kind):
    frame = pd.DataFrame({"source": "a" + "😀" * 100, "target": "b", "time": range(8)})
    chart = tm.plot(tm.match(frame, gamma=1, algorithm="greedy"), kind)
    assert any(text.endswith("😀…") for text in texts_of(chart))


def test_a_control_character_in_a_name_is_drawn_as_a_placeholder():
    frame = pd.DataFrame({"source": ["a\x01b"], "target": "c", "time": 1})
    chart = tm.plot(tm.match(frame, gamma=1, algorithm="greedy"), title="\x02")
    assert {"a\ufffdb", "\ufffd"} <= set(texts_of(chart))


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (["shedule"], {}, "Did you mean 'schedule'"),
        (["sweep"], {}, "no sweep chart of a matching"),
        (["busy"], {"vertices": ["Zed"]}, "no vertex 'Zed'"),
        (["busy"], {"widht": 500}, "Did you mean 'width'"),
        (["busy"], {"start": 5, "end": 1}, "start .* is after end"),
    ],
)
def test_a_bad_request_is_explained(small, arguments, options, message):
    with pytest.raises(tm.InputError, match=message):
        tm.plot(small, *arguments, **options)


def test_a_search_and_a_sweep_with_weights_show_the_weight():
    frame = pd.DataFrame({"source": "a", "target": [*"bc"], "time": 1, "worth": [0.25, 0.5]})
    result = tm.match(frame, gamma=1, weight="worth", algorithm="milp")
    chart = tm.plot(result, "search")
    assert "1 pairing of weight 0.5, optimal" in notes_of(chart)
    assert {"total weight", "weight bound"} <= set(texts_of(chart))
    assert (rows(chart, "end")[0]["total_weight"], rows(chart, "end")[0]["weight_bound"]) == (
        0.5,
        0.5,
    )
    assert [bar["weight"] for bar in rows(tm.plot(result, "busy"), "rows")] == [0.5, 0.5, 0]
    cells = tm.sweep(frame, gamma=[1, 2], weight="worth", algorithm="greedy")
    assert [cell["label"] for cell in rows(tm.plot(cells), "cells")] == ["0.5", "0"]
    with pytest.raises(tm.InputError, match="no line-graph chart of a matching with weights"):
        tm.plot(result, "line-graph")


def test_the_stream_follows_own_lengths_and_pairings_that_point_backwards():
    frame = pd.DataFrame({"source": "b", "target": "a", "start": [0, 5], "end": [3, 7]})
    offers = frame.assign(length=[3, 2], request="once")
    result = tm.match(
        offers, end_time="end", length="length", request="request", algorithm="greedy"
    )
    (pairing,) = result.pairings.itertuples()
    assert pairing.source == "b"
    used = sorted(arc["x"][0] for arc in rows(tm.plot(result), "used"))
    assert used == list(range(pairing.start, pairing.end))


def test_what_cannot_be_plotted_is_refused(small):
    with pytest.raises(tm.InputError, match="Cannot plot a str"):
        tm.plot("contacts.csv")
    with pytest.raises(tm.InputError, match="A sweep has rows with the columns"):
        tm.plot(small.pairings)
