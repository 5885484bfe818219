"""Small random jobs as a user would give them, and their answers straight from the definitions."""

from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

PEOPLE = "abcde"
STEP, SLOTS = 2, 6


class Meeting(NamedTuple):
    source: str
    target: str
    slot: int
    length: int
    request: object = None
    weight: float = 1

    @property
    def pair(self):
        return frozenset((self.source, self.target))


def meetings_of(frame):
    return [
        Meeting(
            *(row["source"], row["target"], row["slot"], (row["end"] - row["start"]) // STEP),
            None if pd.isna(row.get("request")) else row["request"],
            row.get("weight", 1),
        )
        for row in frame.to_dict("records")
    ]


def frame_of(meetings):
    frame = pd.DataFrame(meetings, columns=Meeting._fields)
    frame = frame.assign(start=frame["slot"] * STEP, end=(frame["slot"] + frame["length"]) * STEP)
    return frame.drop(columns="length")


def _intervals(rng, count):
    start = rng.integers(0, STEP * SLOTS - 1, count)
    return {"start": start, "end": np.minimum(start + rng.integers(1, 9, count), STEP * SLOTS)}


@dataclass
class Job:
    rows: pd.DataFrame
    options: dict

    @classmethod
    def random(cls, seed, rows=6):
        rng = np.random.default_rng(seed)
        ends = np.array([rng.choice(list(PEOPLE), 2, replace=False) for _ in range(rows)])
        frame = pd.DataFrame({"source": ends[:, 0], "target": ends[:, 1], **_intervals(rng, rows)})
        frame["w"] = rng.choice([-1, 0, 1, 2, 2, 3.5, 7], rows)
        frame["r"] = rng.choice(["x", "y", "z", "q", None], rows)
        frame["l"] = rng.integers(1, 3, rows)
        people = sorted(set(ends.ravel()))

        def calendar(count):
            return pd.DataFrame({"id": rng.choice(people, count), **_intervals(rng, count)})

        own = {"id": people[:2], "capacity": [2, None], "rest": [None, 1], "max": ["1/3", None]}
        choices = {
            "weight": "w",
            "request": "r",
            "length": "l",
            "whole_slots": True,
            "keep_direction": True,
            "availability": calendar(5),
            "busy": calendar(1),
            "max_per_pair": rng.choice(["1", "1/3", "2"]).item(),
            "max_per_vertex": ["2", "1/2"][: rng.integers(1, 3)],
            "max_at_once": 1,
            "capacity": 2,
            "rest": 1,
            "delta": 3,
            "vertex_rules": pd.DataFrame(own),
        }
        options = {name: value for name, value in choices.items() if rng.random() < 0.3}
        if "length" not in options:
            options["gamma"] = int(rng.integers(1, 3))
        return cls(frame, options | {"resolution": STEP, "time": "start", "end_time": "end"})

    def candidates(self):
        given, found = self.options, {}
        rows = self.rows.sort_values("start", kind="stable").to_dict("records")
        for row in rows:
            row["r"] = row["r"] if "request" in given and pd.notna(row["r"]) else None
            row["w"] = row["w"] if "weight" in given else 1
        for row in rows:
            length = row["l"] if "length" in given else given["gamma"]
            pair = frozenset((row["source"], row["target"]))
            alike = [r for r in rows if {r["source"], r["target"]} == pair and r["r"] == row["r"]]
            for slot in range(SLOTS):
                ticks = set(range(slot * STEP, (slot + length) * STEP))
                group = [row] if "length" in given else alike
                touched = [r for r in group if ticks & set(range(r["start"], r["end"]))]
                if self._is_linked(touched, pair, slot, length):
                    weight = sum(r["w"] for r in touched) if "weight" in given else 1
                    ends = (touched[0]["source"], touched[0]["target"])
                    one = Meeting(
                        *ends if self._is_directed else sorted(ends), slot, length, row["r"], weight
                    )
                    key = (pair, slot, length, row["r"])
                    found[key] = max(found.get(key, one), one, key=lambda each: each.weight)
        return list(found.values())

    @property
    def _is_directed(self):
        return self.options.keys() & {"keep_direction", "request", "availability", "busy"}

    def _is_linked(self, rows, pair, slot, length):
        given = self.options
        covered = {tick for row in rows for tick in range(row["start"], row["end"])}
        test = all if given.keys() & {"whole_slots", "length", "availability", "busy"} else any
        return all(
            test(tick in covered for tick in ticks)
            and all(self._is_free(person, tick) for person in pair for tick in ticks)
            for ticks in (range(one * STEP, (one + 1) * STEP) for one in range(slot, slot + length))
        )

    def _is_free(self, person, tick):
        def spans(name):
            rows = self.options[name].to_numpy() if name in self.options else ()
            return [start <= tick < end for who, start, end in rows if who == person]

        return any(spans("availability") or [True]) and not any(spans("busy"))

    def rule_of(self, person, name, default):
        own = self.options.get("vertex_rules", pd.DataFrame(columns=["id", name]))
        values = own.loc[own["id"] == person, name].dropna().tolist()
        return (
            values[0]
            if values
            else self.options.get(name.replace("max", "max_per_vertex"), default)
        )

    def loads(self, meeting):
        """Each rule, resource and slot that a meeting uses, with its limit."""
        given, (source, target, slot, length, request, _) = self.options, meeting

        def quotas(rule, who, written):
            for quota in np.atleast_1d(written):
                most, _, window = str(quota).partition("/")
                slots = range(slot, slot + int(window)) if window else ["ever"]
                yield from ((rule, (who, quota), one, int(most)) for one in slots)

        for person in (source, target):
            delta = given.get("delta", given.get("gamma", 1))
            held = max(length + int(self.rule_of(person, "rest", 0)), delta)
            limit = self.rule_of(person, "capacity", 1)
            yield from (("capacity", person, one, limit) for one in range(slot, slot + held))
            yield from quotas("max_per_vertex", person, self.rule_of(person, "max", []))
        yield from quotas("max_per_pair", meeting.pair, given.get("max_per_pair", []))
        for one in range(slot, slot + length):
            yield "pair", meeting.pair, one, 1
            yield "max_at_once", None, one, given.get("max_at_once", 99)
        if request is not None:
            yield "request", request, "ever", 1

    def matchings(self, candidates, kept=()):
        """Every set of the candidates that fits beside the kept meetings."""
        uses = [list(self.loads(one)) for one in candidates]
        load = Counter(use for one in kept for use in self.loads(one))

        def extend(first, chosen):
            yield chosen
            for at in range(first, len(candidates)):
                if all(load[use] < use[3] for use in uses[at]):
                    load.update(uses[at])
                    yield from extend(at + 1, [*chosen, candidates[at]])
                    load.subtract(uses[at])

        return extend(0, [])

    def broken(self, meetings, among=None):
        """The rules that the meetings break, at a resource that one of `among` uses."""
        load = Counter(use for one in meetings for use in self.loads(one))
        uses = {use for one in among or meetings for use in self.loads(one)}
        return {use[0] for use in uses if load[use] > use[3]}


def everyone(people, slots):
    """A calendar in which all are free throughout."""
    return pd.DataFrame({"id": list(people), "start": 0, "end": slots})


def all_pairs(people, slots):
    rows = [(*pair, slot) for pair in combinations(people, 2) for slot in range(slots)]
    return pd.DataFrame(rows, columns=["source", "target", "time"])
