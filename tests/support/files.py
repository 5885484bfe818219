"""Read small files that a test writes."""

import re
import shlex

from tempomatch_core.options import Options
from tempomatch_loaders.read import read_tidy


def read(data, *, wishes=False, **options):
    return read_tidy(data, Options.parse(options), wishes=wishes)


def saved(folder, content, name="edges.csv"):
    """A file with these bytes, or with this text in UTF-8 and its line endings as they are."""
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def rows(tidy):
    return list(tidy.frame.itertuples(index=False, name=None))


def said(tidy):
    return " ".join(tidy.notes)


def suggested(message):
    """Each run of flags with values that a message for the command line offers, as options."""
    runs = re.findall(r"(?:--[a-z-]+ (?:'[^']*'|[^\s)]+) ?)+", message.partition(" It begins:")[0])
    found = []
    for run in runs:
        flags = shlex.split(re.sub(r"(?<=[\w'])[.,;]$", "", run.strip()))
        pairs = zip(flags[::2], flags[1::2], strict=True)
        options = {flag[2:].replace("-", "_"): value for flag, value in pairs}
        if not set(options.values()) & {"and", "or", "if", "says", "is", "to", "gives"}:
            found.append(options)
    return found
