"""Write docs/options.md from the options' own declarations."""

from itertools import groupby
from pathlib import Path

from tempomatch_core.options import Options

PAGE = Path(__file__).parents[1] / "docs" / "options.md"
INTRODUCTION = """\
# Options

<!-- Written by `make generated`. -->

Each option has the same meaning, default and messages in every front end. The tables give the
Python keyword and the flag. In Cypher and HTTP it is the keyword in camelCase, as in `timeLimit`,
except that `write` is `run`. Each job takes the groups that concern it, and refuses the rest.
The options of [generators](exploring.md#generate), [charts](charts.md) and
[connections](graph.md#connecting) are on those pages.
"""


def row(name: str) -> str:
    meaning = Options.help_of(name).replace("|", r"\|")
    return f"| `{name}` | `{Options.flag_of(name)}` | {meaning} |\n"


def page() -> str:
    titles = list(dict.fromkeys(map(Options.title_of, Options.model_fields)))
    names = sorted(Options.model_fields, key=lambda name: titles.index(Options.title_of(name)))
    header = "| keyword | flag | meaning |\n| --- | --- | --- |\n"
    return INTRODUCTION + "".join(
        f"\n## {title}\n\n{header}{''.join(map(row, group))}"
        for title, group in groupby(names, Options.title_of)
    )


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
