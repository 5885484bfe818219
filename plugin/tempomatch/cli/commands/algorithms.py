"""`tempomatch algorithms`."""

import typer

from tempomatch.cli.commands import MATCH_PANEL
from tempomatch.cli.flags import JsonFlag
from tempomatch.cli.report import print_json
from tempomatch.solvers.table import ALGORITHMS

_FACTS = ("guarantee", "cost", "choose_when")


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=MATCH_PANEL)(algorithms)


def algorithms(*, as_json: JsonFlag = False) -> None:
    """List the solvers, with their guarantees, their costs and when to choose them."""
    if as_json:
        rows = [{fact: getattr(row, fact) for fact in ("name", *_FACTS)} for row in ALGORITHMS]
        print_json({"algorithms": rows})
        return
    for algorithm in ALGORITHMS:
        print(algorithm.name)
        for fact in _FACTS:
            print(f"  {fact.replace('_', ' '):<13}{getattr(algorithm, fact)}")
        print()
    print("Choose one with `tempomatch match --algorithm NAME`.")
