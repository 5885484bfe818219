"""A known table in random ordinary layouts is read as that table, or refused by its cause."""

import io
import random
import re

import pandas as pd
import pytest

from tempomatch.errors import InputError
from tests.support.files import rows, suggested

PAIRS = [
    ("Source", "Target"),
    ("from", "to"),
    ("ego", "alter"),
    ("user_a", "user_b"),
    ("caller_id", "callee_id"),
    ("giver", "getter"),
]
FIRST = pd.Timestamp("2024-03-13")
# For each way to write a step: the names of its columns, their cells, and the time that is meant.
TIMES = {
    "steps": (["time", "t", "wave", "round", "zork"], lambda step: ([step], step)),
    "years": (["Year", "yr"], lambda step: ([1990 + step], 1990 + step)),
    "epochs": (["ts", "sent"], lambda step: ([time := 17 * 10**8 + 20 * step], time)),
    "ISO": (["date", "logged"], lambda step: ([(time := _hours(step)).isoformat()], time)),
    "day first": (["when"], lambda step: ([f"{(time := _hours(step)):%d/%m/%Y %H:%M}"], time)),
    "date and clock": (
        ["Date,Time", "Start Date,Start Time"],
        lambda step: ([f"{(time := _hours(step)):%m/%d/%Y}", f"{time:%I:%M %p}"], time),
    ),
}
EXTRAS = {
    "Id": lambda row, chance: row,
    "edge_no": lambda row, chance: row + 1,
    "Weight": lambda row, chance: round(chance.random(), 2),
    "calls": lambda row, chance: 1 + int(chance.expovariate(1)),
    "Type": lambda row, chance: "Undirected",
    "note": lambda row, chance: chance.choice(["", "late, again", 'said "no"']),
}


def _hours(step):
    return FIRST + pd.Timedelta(hours=5 * step)


def laid_out(chance):
    """The bytes of a file, its edges, and whether its names leave no doubt."""
    people = chance.choice([list(range(1, 16)), [f"p{letter}" for letter in "abcdefghijklmno"]])
    names, written = TIMES[chance.choice(list(TIMES))]
    time_names, pair = chance.choice(names).split(","), chance.choice(PAIRS)
    known = [(*chance.sample(people, 2), chance.randrange(30)) for _ in range(60)]
    known.sort(key=chance.choice([lambda edge: edge[0], lambda edge: edge[2], lambda edge: 0]))
    frame = pd.DataFrame(
        [[u, v, *written(t)[0]] for u, v, t in known], columns=[*pair, *time_names]
    )
    groups = [list(pair), time_names]
    has_header = chance.random() < 0.75
    for name in chance.sample(list(EXTRAS), chance.randrange(4 if has_header else 2)):
        frame[name] = [EXTRAS[name](row, chance) for row in range(len(known))]
        groups.append([name])
    if has_header:
        chance.shuffle(groups)
    elif groups[-1] in (["Id"], ["edge_no"]):
        groups.insert(0, groups.pop())
    frame = frame[[name for group in groups for name in group]]
    edges = [(u, v, written(t)[1]) for u, v, t in known]
    is_plain = has_header and pair != PAIRS[-1] and time_names != ["zork"]
    return _saved(frame, chance, has_header), edges, is_plain


def _saved(frame, chance, has_header):
    kind = chance.choice(["text"] * 4 + ["Spark"] + ["JSON", "Parquet"] * has_header)
    if kind == "JSON":
        return frame.to_json(orient="records", lines=chance.random() < 0.5).encode()
    if kind == "Parquet":
        frame.to_parquet(file := io.BytesIO())
        return file.getvalue()
    if is_numbered := not has_header and chance.random() < 0.4:
        frame = frame.set_axis(range(frame.shape[1]), axis=1)
    text = frame.to_csv(
        sep=chance.choice(",;\t|"),
        header=has_header or is_numbered,
        index=(has_header or is_numbered) and chance.random() < 0.3,
        lineterminator=chance.choice(["\n", "\r\n"]),
    )
    text = text.replace('""no""', r"\"no\"") if kind == "Spark" else text
    return text.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"]))


@pytest.mark.parametrize("seed", range(3))
def test_a_table_is_read_as_it_is_or_refused_with_a_flag_that_reads_it_so(load, seed):
    chance = random.Random(seed)
    for _ in range(40):
        content, edges, is_plain = laid_out(chance)
        try:
            readings, message = [rows(load(content))], ""
        except InputError as error:
            message = str(error)
            readings = [rows(load(content, **way)) for way in suggested(message)]
        assert not message or (not is_plain and re.search("not clear|nothing shows", message))
        assert edges in readings, content[:200]
