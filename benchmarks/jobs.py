"""The problems of the solver benchmark: those of reference.tsv and rules.tsv, and a made-up one."""

import os
import shlex
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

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
# The flags that are the same in every row of a kind, or that only say how to read a file.
_UNSAID = {"end_time", "length", "request", "availability", "columns"}


@dataclass
class Job:
    """What to match and how, and what is known about it."""

    name: str
    data: Path | pd.DataFrame
    options: dict
    row: pd.Series


def folder():
    return Path(os.environ["TEMPOMATCH_DATA"])


def _name(file):
    return next((name for key, name in NAMES.items() if key in file), Path(file).stem)


def plain_jobs():
    rows = pd.read_csv(folder() / "reference.tsv", sep="\t")
    for _, row in rows[rows.best_known.notna()].iterrows():
        options = {name: int(row[name]) for name in ("resolution", "gamma", "delta")}
        name = f"{_name(row.file)}, {row.resolution} s, γ {row.gamma}, Δ {row.delta}"
        yield Job(name, folder() / row.file, options, row)


def ruled_jobs(*kinds):
    rows = pd.read_csv(folder() / "rules.tsv", sep="\t")
    for _, row in rows[rows.kind.isin(kinds)].iterrows():
        home, words = (
            folder() / ("" if row.kind == "contacts" else "scheduling"),
            shlex.split(row["flags"]),
        )
        pairs = zip(words[::2], words[1::2], strict=True)
        options = {flag[2:].replace("-", "_"): value for flag, value in pairs}
        if "availability" in options:
            options["availability"] = home / options["availability"]
        if options.get("weight") == "rating":
            options["columns"] = "source,target,rating,time"
        said = [f"{key} {value}" for key, value in options.items() if key not in _UNSAID]
        name = ", ".join([_name(row.file), *(said if row.kind == "contacts" else [])])
        yield Job(name, home / row.file, options, row)


def wish_jobs(people=1_000, slots=40, wishes=20_000, tables=300):
    """Wishes of weight 1 to 10 between random people, who are free for most slots or for all."""
    rng = np.random.default_rng(0)
    source = rng.integers(people, size=wishes)
    target = (source + rng.integers(1, people, size=wishes)) % people
    data = pd.DataFrame({"source": source, "target": target, "worth": rng.integers(1, 11, wishes)})
    for free in (0.7, 1.0):
        person, slot = np.nonzero(rng.random((people, slots)) < free)
        calendar = pd.DataFrame({"id": person, "start": slot, "end": slot + 1})
        options = {"gamma": 1, "weight": "worth", "availability": calendar, "max_at_once": tables}
        name = f"{people:,} people, free for {free:.0%} of {slots} slots"
        yield Job(name, data, options, pd.Series({"kind": "wishes", "file": "wishes"}))
