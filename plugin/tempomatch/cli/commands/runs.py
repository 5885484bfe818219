"""`tempomatch runs list`, `show` and `drop`."""

from typing import TYPE_CHECKING, Annotated

import typer

from tempomatch.cli.commands import NEO4J_PANEL
from tempomatch.cli.flags import JsonFlag, PairingsOutputFlag, VertexFlag
from tempomatch.cli.report import print_facts, print_json, print_notes, print_table
from tempomatch.cli.sources import open_graph, with_connection
from tempomatch_core.options.connection import ConnectionOptions

if TYPE_CHECKING:
    from tempomatch.store.runs import Run

RunArgument = Annotated[str, typer.Argument(metavar="NAME", help="The run's name.")]

_SHOWN_PAIRINGS = 10
_HEADINGS = ("name", "kind", "size", "upper bound", "status", "created (UTC)")


def register(app: typer.Typer) -> None:
    group = typer.Typer(no_args_is_help=True, help="List, show and drop the runs in Neo4j.")
    for name, command in (("list", list_), ("show", show), ("drop", drop)):
        group.command(name)(command)
    app.add_typer(group, name="runs", rich_help_panel=NEO4J_PANEL)


@with_connection
def list_(*, as_json: JsonFlag = False, connection: ConnectionOptions) -> None:
    """List the stored runs."""
    from tempomatch.store.runs import list_runs

    with open_graph(connection) as graph:
        runs = list_runs(graph)
    if as_json:
        print_json({"runs": [run.summary() for run in runs]})
    elif runs:
        lines = [_HEADINGS, *map(_cells, runs)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        for line in lines:
            print("  ".join(map(str.ljust, line, widths)).rstrip())
    else:
        print("There are no runs. `tempomatch match --type TYPE --write NAME` stores one.")


@with_connection
def show(
    name: RunArgument,
    *,
    output: PairingsOutputFlag = None,
    vertex: VertexFlag = None,
    as_json: JsonFlag = False,
    connection: ConnectionOptions,
) -> None:
    """Show a run and its first pairings. --output saves them all."""
    from tempomatch.procedures.handouts import of_vertices
    from tempomatch.store.pairings import clock_of, read_pairings
    from tempomatch.store.runs import MATCHING, find_run
    from tempomatch_loaders.output import check_pairings_output, write_pairings

    if output:
        check_pairings_output(output)
    page = None
    with open_graph(connection) as graph:
        with graph.begin() as transaction:
            run = find_run(transaction, name)
        if output or vertex or (run.kind == MATCHING and not as_json):
            page = read_pairings(graph, name, limit=None if output or vertex else _SHOWN_PAIRINGS)
            run = page.run
    if as_json:
        print_json(run.summary())
    else:
        print_facts(_facts(run))
    if page is None:
        return
    pairings = of_vertices(page.pairings, vertex or None)
    if output:
        write_pairings(pairings, clock_of(run), output)
    if vertex and pairings.empty:
        print_notes([f"The run has no pairing of {' or '.join(vertex)}."])
    elif page.total and not as_json:
        print_table(pairings if vertex else pairings.head(_SHOWN_PAIRINGS))
        if not vertex and page.total > _SHOWN_PAIRINGS:
            print(f"and {page.total - _SHOWN_PAIRINGS:,} more")


@with_connection
def drop(name: RunArgument, *, as_json: JsonFlag = False, connection: ConnectionOptions) -> None:
    """Delete a run, and nothing else."""
    from tempomatch.store.runs import drop_run

    with open_graph(connection) as graph:
        _, relationships = drop_run(graph, name)
    if as_json:
        print_json({"name": name, "relationships_deleted": relationships})
    else:
        print(f"Dropped the run {name!r}. Relationships deleted: {relationships:,}.")


def _cells(run: "Run") -> tuple[str, ...]:
    figures = run.figures
    size = figures.get("size", figures.get("candidates"))
    counts = ("" if count is None else f"{count:,}" for count in (size, figures.get("upper_bound")))
    created = f"{run.created_at:%Y-%m-%d %H:%M:%S}"
    return (run.name, run.kind, *counts, figures.get("status", ""), created)


def _facts(run: "Run") -> dict[str, object]:
    facts = run.summary() | {
        "gap": f"{run.figures['gap']:.2%}" if "gap" in run.figures else None,
        "relationship_types": ", ".join(run.relationship_types) or None,
        "time_unit": None,
        "parameters": ", ".join(f"{name} {value}" for name, value in run.parameters.items()),
    }
    return {name.replace("_", " "): value for name, value in facts.items() if value is not None}
