"""`auto` beside general solvers, on the problems of reference.tsv and rules.tsv.

Usage: python -m benchmarks.solver [SUITE ...] [--seconds 10] [--cores 2] [--only TEXT]
                                   [--seeds N] [--peers NAME ... | --no-peers]

The suites are plain, rules, forums, compact and wishes; all of them by default. It needs the extra
`benchmark`, and the public data in the folder that TEMPOMATCH_DATA names.
The exact peers run first, and once one has a proof the other peers are not run. A plain problem
that `auto` does not prove gets three seeds. Every answer is verified.
The tables go to standard output, as docs/benchmarks.md has them.
"""

import argparse
import os
from dataclasses import dataclass
from functools import partial
from statistics import geometric_mean

import pandas as pd

import tempomatch as tm
from benchmarks.jobs import Job, plain_jobs, ruled_jobs, wish_jobs
from benchmarks.peers import MOST_ENTRIES, PEERS, is_suited, run_peer
from benchmarks.table import print_table
from tempomatch.procedures.result import chosen_of, instance_of
from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.preload import preload
from tempomatch_core.model.verifier import first_breach

# `prefer="compact"` has so many times the seconds of the other suites.
_TIME_FOR_COMPACT = 3
_NOT_RUN = "·"
_LEGEND = (
    "A star marks a proof, a dash no answer in time, and a dot a peer that was not run: an exact "
    "peer had proved the optimum, the peer cannot express the rules, or it is an exact one and a "
    f"plain problem's matrix has more than {MOST_ENTRIES:,} entries."
)


@dataclass
class Race:
    """One problem, with our result, those of other seeds, and the answer of each peer that ran."""

    job: Job
    greedy: float
    ours: tm.Result
    reruns: list[tm.Result]
    peers: dict

    @property
    def row(self):
        return self.job.row

    @property
    def best_peer(self):
        return max((answer.value for answer in self.peers.values() if answer), default=0)

    @property
    def peer_proves(self):
        return any(answer and answer.bound == self.best_peer for answer in self.peers.values())

    @property
    def seconds_to_best_peer(self):
        """When `auto` first had the best peer's value, or None if it never did."""
        history = self.ours.history
        return next((step.seconds for step in history if step.total_weight >= self.best_peer), None)


def race(job, seconds, cores, peers, seeds=1, **more):
    match = partial(
        tm.match, job.data, **job.options, **more, time_limit=seconds, concurrency=cores
    )
    ours = match()
    reruns = [match(seed=seed) for seed in range(1, seeds if ours.gap else 1)]
    tm.verify(job.data, ours.pairings, **job.options)
    problem, answers = instance_of(ours).problem, {}
    for name in peers:
        is_proved = any(one and one.value == one.bound for one in answers.values())
        if is_suited(name, problem) and (name == "sweep" or not is_proved):
            answers[name] = run_peer(name, problem, seconds, cores)
    theirs = (answer.chosen for answer in answers.values() if answer)
    for chosen in [*map(chosen_of, [ours, *reruns]), *theirs]:
        if first_breach(problem.subset(chosen)) or problem.value(chosen) > ours.weight_bound:
            raise SystemExit(f"An answer breaks a rule or beats the bound on {job.name}.")
    if "best_known" in (row := job.row) and (
        ours.weight_bound < row.best_known
        or ours.total_weight > row.best_bound
        or ours.candidates != row.candidates
    ):
        raise SystemExit(f"The result contradicts what is known about {job.name}.")
    return Race(job, problem.value(greedy(problem).chosen), ours, reruns, answers)


def cells(race, peers, seeds):
    def valued(value, bound):
        return f"{value:,.0f}" + ("\\*" if value == bound else "")

    def of_peer(name):
        if name not in race.peers:
            return _NOT_RUN
        return valued(answer.value, answer.bound) if (answer := race.peers[name]) else "–"

    ours, reached = race.ours, race.seconds_to_best_peer
    reruns = ", ".join(valued(one.total_weight, one.weight_bound) for one in race.reruns)
    return [
        race.job.name,
        f"{ours.candidates:,}",
        f"{race.greedy:,.0f}",
        f"**{valued(ours.total_weight, ours.weight_bound)}**",
        *[reruns] * (seeds > 1),
        f"{ours.weight_bound:,.0f}",
        f"{ours.gap:.2%}" if ours.gap else "",
        f"{ours.seconds.solve:.2f}",
        "never" if reached is None else f"{reached:.3f}" if race.best_peer else "–",
        *map(of_peer, peers),
    ]


def count(races, holds):
    return f"{sum(map(holds, races))} of {len(races)} rows"


def common_targets(races):
    unproved = [race for race in races if not race.peer_proves]
    known = [race for race in races if "best_known" in race.row]
    proved = [race for race in known if race.row.best_known == race.row.best_bound]
    against_peers = {
        "At least the best peer's": count(races, lambda r: r.ours.total_weight >= r.best_peer),
        "Larger, where no peer has a proof": count(
            unproved, lambda r: r.ours.total_weight > r.best_peer
        ),
    }
    against_known = {
        "At least the best known": count(known, lambda r: r.ours.total_weight >= r.row.best_known),
        "Proved, of the optima known before": count(proved, lambda r: r.ours.status == "optimal"),
    }
    return {
        **(against_peers if any(race.peers for race in races) else {}),
        **(against_known if known else {}),
        "Proved optimal": count(races, lambda r: r.ours.status == "optimal"),
    }


def ruled_targets(races, seconds):
    figures = {}
    for kind in dict.fromkeys(race.row.kind for race in races):
        results = [race.ours for race in races if race.row.kind == kind]
        gap, slowest = max(r.gap for r in results), max(r.seconds.solve for r in results)
        figures[f"Largest gap and longest search: {kind}"] = f"{gap:.2%}, {slowest:.2f} s"
    return figures


def plain_targets(races, seconds):
    def over_lp(chosen):
        worst = max((r.ours.upper_bound / r.row.lp_bound - 1 for r in chosen), default=0)
        return f"{worst:+.2%} at worst"

    def quickest_peer(race):
        answers = filter(None, race.peers.values())
        return min((a.seconds for a in answers if a.value == race.best_peer), default=seconds)

    figure_7 = [race for race in races if race.row.paper == 7]
    with_lp = [race for race in races if pd.notna(race.row.lp_bound)]
    times = [race.seconds_to_best_peer or seconds for race in races]
    ratios = [time / quickest_peer(race) for time, race in zip(times, races, strict=True)]
    enron = [race.ours.seconds.solve for race in figure_7 if "enron" in race.row.file]
    losses = [1 - race.greedy / race.ours.size for race in races]
    return {
        "Time to the best peer's size, geometric mean": f"{geometric_mean(times):.3f} s",
        "The same, over the time that peer ran for": f"{geometric_mean(ratios):.3f}",
        "Slowest Enron row of Figure 7": f"{max(enron, default=0):.2f} s",
        "Bound over the LP's, up to 100,000 candidates": over_lp(
            [race for race in with_lp if race.row.candidates <= 100_000]
        ),
        "Bound over the LP's, on more": over_lp(
            [race for race in with_lp if race.row.candidates > 100_000]
        ),
        "Gap of at most 1 %": count(races, lambda r: r.ours.gap <= 0.01),
        "At least the best known, with every seed": count(
            races, lambda r: min(one.size for one in [r.ours, *r.reruns]) >= r.row.best_known
        ),
        "Largest gap in Figure 7": f"{max((race.ours.gap for race in figure_7), default=0):.2%}",
        "Greedy's shortfall from `auto`": (
            f"{pd.Series(losses).median():.1%} in the median, {max(losses):.1%} at most"
        ),
    }


_RULED_PEERS = ["CP-SAT", "HiGHS", "chils"]
# Each suite's title, jobs, peers and summary.
SUITES = {
    "plain": ("Each problem", plain_jobs, list(PEERS), plain_targets),
    "rules": (
        "Weights and rules",
        lambda: ruled_jobs("contacts", "league", "antennas"),
        _RULED_PEERS,
        ruled_targets,
    ),
    "forums": ("Forums", lambda: ruled_jobs("forum"), ["CP-SAT", "HiGHS"], ruled_targets),
    "wishes": ("20,000 weighted wishes at 300 tables", wish_jobs, ["CP-SAT"], ruled_targets),
}


def wanted(jobs, arguments):
    return [job for job in jobs if arguments.only in f"{job.name} {job.row.file}"]


def run_suite(suite, arguments):
    title, jobs, peers, targets = SUITES[suite]
    peers, races = [name for name in peers if name in arguments.peers], []
    seeds = arguments.seeds or (3 if suite == "plain" else 1)
    if not (jobs := wanted(jobs(), arguments)):
        return

    def run_all():
        for job in jobs:
            races.append(race(job, arguments.seconds, arguments.cores, peers, seeds))
            known = [job.row[column] for column in recorded]
            known = ["–" if pd.isna(one) else f"{one:,.0f}" for one in known]
            yield [*cells(races[-1], peers, seeds), *known]

    recorded = ["best_known", "published"] if suite == "rules" else []
    header = ["problem", "candidates", "greedy", "auto", *["other seeds"] * (seeds > 1)]
    header += ["bound", "gap", "seconds", "to best peer", *peers]
    print_table(title, [*header, *(column.replace("_", " ") for column in recorded)], run_all())
    print(f"\n{_LEGEND}")
    figures = common_targets(races) | targets(races, arguments.seconds)
    print_table("In all", ["measure", "result"], figures.items())


def run_compact(arguments):
    def run_all():
        for job in wanted(ruled_jobs("forum"), arguments):
            seconds = _TIME_FOR_COMPACT * arguments.seconds
            ours = race(job, seconds, arguments.cores, [], prefer="compact").ours
            figures = (ours.size, ours.measures["breaks"], int(job.row.published))
            yield [job.name, *figures, f"{ours.seconds.solve:.1f}"]

    header = ["forum", "meetings", "breaks", "published", "seconds"]
    print_table('Forums with `prefer="compact"`', header, run_all())


def main():
    suites = [*SUITES, "compact"]
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(suites))
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--seeds", type=int, help="of `auto`, where it has no proof")
    parser.add_argument("--only", default="", help="only the problems with this in name or file")
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=list(PEERS))
    parser.add_argument("--no-peers", dest="peers", action="store_const", const=[])
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(suites):
        parser.error(f"there is no suite {unknown.pop()}")
    if not os.environ.get("TEMPOMATCH_DATA") and arguments.suites != ["wishes"]:
        parser.error("TEMPOMATCH_DATA must name the folder that holds reference.tsv")
    preload()
    for suite in arguments.suites or suites:
        if suite == "compact":
            run_compact(arguments)
        else:
            run_suite(suite, arguments)


if __name__ == "__main__":
    main()
