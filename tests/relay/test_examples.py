from collections import Counter
from datetime import date

from tests.support.neo4j import ROOT


def april(day):
    return date(2024, 4, day)


ANSWERS = {
    "01-sample-graph": [(18,)],
    "02-write-runs": [("busy", 8, "optimal"), ("rested", 4, "optimal")],
    "03-schedule": [
        ("Ben", april(1), april(2)),
        ("Di", april(3), april(4)),
        ("Ben", april(8), april(9)),
        ("Di", april(10), april(11)),
    ],
    "04-never-paired": [("Flo",)],
    "05-pairings-per-week": [(april(1), 4), (april(8), 4)],
    "07-filtered-subgraph": [(5, "optimal")],
    "08-gamma-edges-by-hand": [(9, 9)],
    "09-free-on-a-day": [("Eve",), ("Flo",)],
    "10-workload": [("Ada", 2), ("Ben", 2), ("Di", 2)],
    "11-session-length": [(1, 17), (2, 8), (3, 1), (4, 0)],
    "12-most-contested": [("Ada", "Ben", april(2), 3)],
    "13-double-bookings": [(0,)],
    "14-visits": [("Ada", "Flo", april(3))],
    "15-weekly-rota": [(april(1), 3), (april(8), 6), (april(15), 9)],
    "16-collected-rows": [(8, 40)],
}


def test_the_examples_give_the_answers_that_can_be_read_off_the_sample_graph(cypher):
    answers = {
        file.stem: [tuple(row.values()) for row in cypher(file.read_text())]
        for file in sorted((ROOT / "cypher" / "examples").glob("*.cypher"))
    }
    # The run "rested" has several optima, which share more or less with "busy".
    counts = Counter(dict(answers.pop("06-compare-runs")))
    assert (counts["both"] + counts["busy"], counts["both"] + counts["rested"]) == (8, 4)
    assert answers == ANSWERS
