"""Standard error: notes, and a live line that follows a search."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich.console import Console

from tempomatch.phrases import number_text

if TYPE_CHECKING:
    from tempomatch.solvers.search import Monitor


def stderr() -> Console:
    """A console on standard error that prints users' text as it is."""
    return Console(stderr=True, markup=False, emoji=False, highlight=False, soft_wrap=True)


@contextmanager
def watching() -> Iterator["Monitor"]:
    """A monitor that prints notes and, on a terminal, shows size, bound and time as they move."""
    from rich.progress import Progress as Display
    from rich.progress import SpinnerColumn, TextColumn, TimeElapsedColumn

    from tempomatch.solvers.search import Monitor, Progress
    from tempomatch_core.model.problem import relative_gap

    console = stderr()
    if not console.is_terminal:
        yield Monitor(on_note=console.print)
        return
    columns = (SpinnerColumn(), TextColumn("{task.description}"), TimeElapsedColumn())
    with Display(*columns, console=console, transient=True, redirect_stdout=False) as display:
        task = display.add_task("reading", total=None)

        def show(progress: Progress) -> None:
            value, bound = progress.total_weight, progress.weight_bound
            text = f"size {progress.size:,}  "
            if (value, bound) != (progress.size, progress.upper_bound):
                text += f"weight {number_text(value)}  "
            text += f"bound {number_text(bound)}  gap {relative_gap(value, bound):.2%}"
            display.update(task, description=text)

        yield Monitor(on_progress=show, on_note=console.print)
