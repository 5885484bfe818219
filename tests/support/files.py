"""Read small files that a test writes."""

from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.read import read_tidy


def read(data, **options):
    return read_tidy(data, FileOptions.parse(options))


def saved(folder, content, name="edges.csv"):
    """A file with these bytes, or with this text in UTF-8 and its line endings as they are."""
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def rows(tidy):
    return list(tidy.frame.itertuples(index=False, name=None))


def said(tidy):
    return " ".join(tidy.notes)
