"""The progress of a load, on standard error."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

from tempomatch.procedures.load import OnProgress
from tempomatch.terminal import stderr

SECONDS_BETWEEN_LINES = 5.0


@contextmanager
def counting_rows() -> Iterator[OnProgress]:
    """A bar on a terminal. Elsewhere a line now and then, so that a short load prints none."""
    console = stderr()
    columns = (TextColumn("{task.description}"), BarColumn(), TimeRemainingColumn())
    bar = Progress(*columns, console=console, transient=True, redirect_stdout=False)
    tasks = {}
    printed = monotonic()

    def show(step: str, rows: int, total: int | None) -> None:
        nonlocal printed
        text = f"{step} {rows:,}{f' of {total:,}' if total else ''} rows"
        if console.is_terminal:
            bar.start()
            if step not in tasks:
                for earlier in bar.task_ids:
                    bar.remove_task(earlier)
                tasks[step] = bar.add_task(text, total=total)
            bar.update(tasks[step], description=text, completed=rows)
        elif monotonic() - printed >= SECONDS_BETWEEN_LINES:
            console.print(text)
            printed = monotonic()

    try:
        yield show
    finally:
        if tasks:
            bar.stop()
