"""`tempomatch kernel`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tempomatch.cli.commands import EXPLORE_PANEL
from tempomatch.cli.flags import FileArgument, JsonFlag, OutputFlag, with_flags
from tempomatch.cli.report import print_facts, print_json, print_notes
from tempomatch.cli.sources import open_source, with_connection
from tempomatch_core.errors import InputError
from tempomatch_core.options import FileOptions, GraphOptions, KernelOptions, ModelOptions, Options
from tempomatch_core.options.connection import ConnectionOptions

if TYPE_CHECKING:
    from tempomatch.procedures.source import Source

_Witness = Annotated[
    Path | None,
    typer.Option("--witness", metavar="FILE", help="Save the k pairings, if the answer is yes."),
]
_FirstWindow = Annotated[
    bool,
    typer.Option("--first-window", help="Give the kernel for the first delta slots instead."),
]
_MEANINGS = {
    "yes": "yes, there are {k:,} pairings",
    "no": "no, there are fewer than {k:,} pairings",
    "reduced": "reduced: the kernel has {k:,} pairings if, and only if, the stream has",
}


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=EXPLORE_PANEL)(kernel)


@with_connection
@with_flags(ModelOptions, KernelOptions, FileOptions, GraphOptions)
def kernel(
    file: FileArgument = None,
    *,
    output: OutputFlag = None,
    witness: _Witness = None,
    first_window: _FirstWindow = False,
    as_json: JsonFlag = False,
    options: Options,
    connection: ConnectionOptions,
) -> None:
    """Say whether there are k pairings, or reduce the stream to a kernel that keeps the answer.

    --output saves the kernel as timed edges, which `tempomatch match` reads.
    """
    from tempomatch.procedures.kernel import require_k
    from tempomatch.procedures.posing.rules import require_model
    from tempomatch_loaders.output import check_output

    require_model(options)
    if not first_window:
        require_k(options)
    elif witness or options.model_fields_set & KernelOptions.model_fields.keys():
        raise InputError("--first-window takes no --k, --witness, --restarts, --share or --seed.")
    for path in filter(None, (output, witness)):
        check_output(path)
    with open_source(file, options, connection) as source:
        if first_window:
            _first_window(source, options, output, as_json)
        else:
            _for_k(source, options, output, witness, as_json)


def _for_k(
    source: "Source", options: Options, output: Path | None, witness: Path | None, as_json: bool
) -> None:
    from tempomatch.procedures.kernel import kernel
    from tempomatch_loaders.output import write_table

    found = kernel(source, options)
    if output:
        write_table(found.edges, output)
    if witness:
        write_table(found.witness, witness)
    print_notes(found.notes)
    if as_json:
        print_json(found.summary())
        return
    print_facts(
        {
            "answer": _MEANINGS[found.answer].format(k=found.k),
            "greedy": found.greedy_size,
            "timed edges": _share(found.kernel_timed_edges, found.timed_edges),
            "candidates": _share(found.kernel_candidates, found.candidates),
        }
    )


def _first_window(source: "Source", options: Options, output: Path | None, as_json: bool) -> None:
    from tempomatch.procedures.kernel import first_window
    from tempomatch_loaders.output import write_table

    whole, kept = first_window(source, options)
    if output:
        write_table(kept, output)
    print_notes(whole.instance.notes)
    summary = whole.summary() | {"kernel_candidates": len(kept)}
    if as_json:
        print_json(summary)
    else:
        print_facts({name.replace("_", " "): count for name, count in summary.items()})


def _share(kept: int, total: int) -> str:
    return f"{kept:,} of {total:,} kept" + (f" ({kept / total:.1%})" if total else "")
