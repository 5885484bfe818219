"""For a process that serves jobs: load the code before the first of them waits for it."""

from importlib import import_module

from tempomatch_core.jit import load_cached


def preload() -> None:
    """Import the default solver, and load all the compiled code that the cache has for it.

    It compiles nothing, so it takes about a second at most. It is safe beside running jobs.
    """
    for module in ("auto", "ties"):
        import_module(f"tempomatch.solvers.{module}")
    load_cached()
