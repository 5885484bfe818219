"""A finished chart, and the forms that it can take."""

import json
from dataclasses import dataclass, field
from functools import cache
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tempomatch_core.errors import InputError
from tempomatch_loaders.output import check_writable, write_whole

if TYPE_CHECKING:
    import altair

_FORMATS = (".png", ".svg", ".html", ".json")
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<div id="chart"></div>
<script type="module">{vega}</script>
<script type="module">vegaEmbed("#chart", {spec}, {{renderer: "svg", actions: false}});</script>
</html>
"""


@dataclass(frozen=True, eq=False)
class Chart:
    """A chart. A notebook shows it inline, and nothing that it makes needs a network.

    Attributes
    ----------
    spec
        The chart as Vega-Lite, with its data.
    """

    spec: dict[str, Any] = field(repr=False)

    def save(self, path: str | PathLike[str]) -> None:
        """Write PNG, SVG, self-contained HTML or Vega-Lite JSON, by the path's extension."""
        path = Path(path)
        check_path(path)
        texts = {".svg": self._repr_svg_, ".html": self._html, ".json": self._json}
        suffix = path.suffix.lower()
        data = self._png() if suffix == ".png" else texts[suffix]().encode()
        write_whole(path, lambda file: file.write(data))

    def to_altair(self) -> "altair.LayerChart":
        """The chart as an Altair object, to restyle or combine with others."""
        import altair

        return altair.LayerChart.from_dict(self.spec)

    def _repr_svg_(self) -> str:
        import vl_convert

        return vl_convert.vegalite_to_svg(self.spec, allowed_base_urls=[])

    def _png(self) -> bytes:
        import vl_convert

        return vl_convert.svg_to_png(self._repr_svg_(), scale=2)

    def _json(self) -> str:
        return json.dumps(self.spec)

    def _html(self) -> str:
        # Inside a script element, a name such as "</script>" would otherwise end it.
        spec = self._json().replace("<", "\\u003c")
        return _PAGE.format(title=escape(self.spec["title"]["text"]), vega=vega_bundle(), spec=spec)


def check_path(path: Path) -> None:
    """Refuse a path that a chart cannot be saved to, before any work is spent on it."""
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"Cannot write {path}: its name must end in one of {', '.join(_FORMATS)}.")
    check_writable(path)


@cache
def vega_bundle() -> str:
    """Vega, Vega-Lite and Vega-Embed as one script, from the copies inside vl-convert."""
    import vl_convert

    return vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;")
