"""`auto` beside five general solvers, on every problem of reference.tsv that has a known size.

Usage: python -m benchmarks.solver [--seconds 10] [--cores 2] [--only TEXT] [--no-peers]

It needs the extra `benchmark`, and the public data in the folder that TEMPOMATCH_DATA names.
Every answer is verified. The tables go to standard output, as docs/benchmarks.md has them.
"""

import argparse
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import geometric_mean

import pandas as pd

import tempomatch as tm
from benchmarks.peers import PEERS, run_peer
from benchmarks.table import print_table
from tempomatch.procedures.instance import build
from tempomatch_core.options import Options

NAMES = {
    "enron": "Enron",
    "rollernet": "Rollernet",
    "hospital": "hospital",
    "HighSchool": "high school",
    "CollegeMsg": "CollegeMsg",
    "workplace": "workplace",
    "baboons": "baboons",
    "sms": "SMS",
    "soc-sign": "Bitcoin OTC",
}


@dataclass
class Race:
    """One problem, with our result and each peer's answer."""

    row: pd.Series
    greedy: int
    ours: tm.Result
    peers: dict

    @property
    def name(self):
        name = next((name for key, name in NAMES.items() if key in self.row.file), self.row.file)
        return f"{name}, {self.row.resolution} s, γ {self.row.gamma}, Δ {self.row.delta}"

    @property
    def best_peer(self):
        return max((len(answer.chosen) for answer in self.peers.values() if answer), default=0)

    @property
    def peer_proves(self):
        return any(
            answer and answer.upper_bound == self.best_peer for answer in self.peers.values()
        )

    @property
    def seconds_to_best_peer(self):
        """When `auto` first had the best peer's size, or None if it never did."""
        reached = (step.seconds for step in self.ours.history if step.size >= self.best_peer)
        return next(reached, None)


@cache
def stream(name):
    return tm.read(Path(os.environ["TEMPOMATCH_DATA"]) / name)


def race(row, seconds, cores, peers):
    data = stream(row.file)
    model = {name: int(row[name]) for name in ("resolution", "gamma", "delta")}
    ours = tm.match(data, **model, time_limit=seconds, concurrency=cores)
    tm.verify(data, ours.pairings, **model)
    instance = build(data, Options.parse(model))
    answers = {name: run_peer(name, instance.problem, seconds, cores) for name in peers}
    for answer in filter(None, answers.values()):
        tm.verify(data, instance.frame(answer.chosen), **model)
        if len(answer.chosen) > ours.upper_bound:
            raise SystemExit(f"A peer beat the bound on {row.file}, {model}.")
    if ours.upper_bound < row.best_known or ours.size > row.best_bound:
        raise SystemExit(f"The result contradicts reference.tsv on {row.file}, {model}.")
    return Race(row, tm.match(data, **model, algorithm="greedy").size, ours, answers)


def cells(race):
    def sized(size, bound):
        return f"{size:,}" + ("\\*" if size == bound else "")

    ours, reached = race.ours, race.seconds_to_best_peer
    return [
        race.name,
        f"{ours.candidates:,}",
        f"{race.greedy:,}",
        f"**{sized(ours.size, ours.upper_bound)}**",
        f"{ours.upper_bound:,}",
        f"{ours.seconds.solve:.2f}",
        "never" if reached is None else f"{reached:.3f}",
        *(sized(len(a.chosen), a.upper_bound) if a else "–" for a in race.peers.values()),
    ]


def targets(races, seconds):
    def count(chosen, holds):
        return f"{sum(map(holds, chosen))} of {len(chosen)} rows"

    def over_lp(chosen):
        worst = max((r.ours.upper_bound / r.row.lp_bound - 1 for r in chosen), default=0)
        return f"{worst:+.2%} at worst"

    def quickest_peer(race):
        answers = filter(None, race.peers.values())
        return min((a.seconds for a in answers if len(a.chosen) == race.best_peer), default=seconds)

    unproved = [race for race in races if not race.peer_proves]
    proved = [race for race in races if race.row.best_known == race.row.best_bound]
    figure_7 = [race for race in races if race.row.paper == 7]
    with_lp = [race for race in races if pd.notna(race.row.lp_bound)]
    times = [race.seconds_to_best_peer or seconds for race in races]
    ratios = [time / quickest_peer(race) for time, race in zip(times, races, strict=True)]
    enron = [race.ours.seconds.solve for race in figure_7 if "enron" in race.row.file]
    losses = [1 - race.greedy / race.ours.size for race in races]
    return {
        "Size at least the best peer's": count(races, lambda r: r.ours.size >= r.best_peer),
        "Size larger, where no peer has a proof": count(
            unproved, lambda r: r.ours.size > r.best_peer
        ),
        "Time to the best peer's size, geometric mean": f"{geometric_mean(times):.3f} s",
        "The same, over the time that peer ran for": f"{geometric_mean(ratios):.3f}",
        "Proved optimal": count(races, lambda r: r.ours.status == "optimal"),
        "Proved, of the optima known before": count(proved, lambda r: r.ours.status == "optimal"),
        "Slowest Enron row of Figure 7": f"{max(enron, default=0):.2f} s",
        "Bound over the LP's, up to 100,000 candidates": over_lp(
            [race for race in with_lp if race.row.candidates <= 100_000]
        ),
        "Bound over the LP's, on more": over_lp(
            [race for race in with_lp if race.row.candidates > 100_000]
        ),
        "Largest gap in Figure 7": f"{max((race.ours.gap for race in figure_7), default=0):.2%}",
        "Greedy's shortfall from `auto`": (
            f"{pd.Series(losses).median():.1%} in the median, {max(losses):.1%} at most"
        ),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--only", default="", help="only the files with this in their name")
    parser.add_argument("--no-peers", action="store_true")
    arguments = parser.parse_args()
    if not os.environ.get("TEMPOMATCH_DATA"):
        parser.error("TEMPOMATCH_DATA must name the folder that holds reference.tsv")
    rows = pd.read_csv(Path(os.environ["TEMPOMATCH_DATA"]) / "reference.tsv", sep="\t")
    rows = rows[rows.best_known.notna() & rows.file.str.contains(arguments.only, regex=False)]
    peers, races = [] if arguments.no_peers else list(PEERS), []

    def run_all():
        for _, row in rows.iterrows():
            races.append(race(row, arguments.seconds, arguments.cores, peers))
            yield cells(races[-1])

    tm.match(tm.generate("particles"), delta=5, work_limit=0.2)  # Loads the compiled code.
    header = ["problem", "candidates", "greedy", "auto", "bound", "seconds", "to best peer", *peers]
    print_table("Each problem", header, run_all())
    print_table("In all", ["measure", "result"], targets(races, arguments.seconds).items())


if __name__ == "__main__":
    main()
