"""The optional parts of tempomatch, and what to say where one is not installed."""

from importlib.util import find_spec

from tempomatch_core.errors import InputError

_CHARTS = ("altair", "vl_convert")
_MODULES = {
    "charts": _CHARTS,
    "dask": ("dask", "distributed"),
    "web": (*_CHARTS, "fastapi", "uvicorn"),
}


def require_extra(extra: str) -> None:
    """Refuse to go on without the packages of an extra."""
    if missing := [module for module in _MODULES[extra] if find_spec(module) is None]:
        raise InputError(
            f"This needs the extra '{extra}', and {missing[0]} is not installed. "
            f"In a clone of tempomatch, run: pip install '.[{extra}]'"
        )
