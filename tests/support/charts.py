"""Read a chart as its reader does."""

from xml.etree import ElementTree

MARKUP = "<img src=x onerror=alert(1)>"


def texts_of(chart):
    """Each piece of text in the rendered chart."""
    return list(ElementTree.fromstring(chart._repr_svg_()).itertext())


def notes_of(chart):
    return " ".join(chart.spec["title"]["subtitle"])
