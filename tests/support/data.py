"""The public data sets, which live outside the project in the folder TEMPOMATCH_DATA names."""

import csv
import os
from pathlib import Path

import pytest

FOLDER = Path(os.environ["TEMPOMATCH_DATA"]) if os.environ.get("TEMPOMATCH_DATA") else None
NO_DATA = "TEMPOMATCH_DATA does not name the folder of public data sets"


def data_file(name):
    """The path of a public data set. Skips the test where there are none."""
    if FOLDER is None:
        pytest.skip(NO_DATA)
    return FOLDER / name


def reference_rows(keep=lambda row: True, table="reference.tsv"):
    """The rows of reference.tsv or rules.tsv that `keep` accepts, as pytest parameters."""
    if FOLDER is None:
        return [pytest.param(None, marks=pytest.mark.skip(reason=NO_DATA))]
    with (FOLDER / table).open() as file:
        rows = [
            {name: _value(text) for name, text in row.items()}
            for row in csv.DictReader(file, delimiter="\t")
        ]
    label = (
        "{file} {flags}" if "flags" in rows[0] else "{file}-{resolution}s-gamma{gamma}-delta{delta}"
    )
    return [pytest.param(row, id=label.format(**row)) for row in rows if keep(row)]


def _value(text):
    for kind in (int, float):
        try:
            return kind(text)
        except (TypeError, ValueError):
            continue
    return text or None
