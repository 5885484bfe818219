import json

import pandas as pd
import pytest

import tempomatch as tm
from tests.support.charts import MARKUP


@pytest.mark.parametrize(("name", "opening"), [("a.PNG", b"\x89PNG"), ("a.svg", b"<svg")])
def test_the_extension_chooses_the_format(small, tmp_path, name, opening):
    tm.plot(small).save(tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(opening)


def test_json_is_the_spec(small, tmp_path):
    chart = tm.plot(small)
    chart.save(tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_text()) == chart.spec


@pytest.mark.parametrize(
    ("name", "message"), [("a.gif", ".png, .svg"), ("no/a.svg", "Cannot write")]
)
def test_a_path_that_cannot_be_written_is_explained(small, tmp_path, name, message):
    with pytest.raises(tm.InputError, match=message):
        tm.plot(small).save(tmp_path / name)


def test_the_notebook_summary_is_short_and_escapes_names(large):
    frame = pd.DataFrame({"source": [MARKUP], "target": "b", "time": 1})
    html = tm.match(frame, gamma=1, algorithm="greedy")._repr_html_()
    assert "&lt;img src=x" in html
    assert "<img" not in html
    assert f"and {large.size - 5:,} more" in large._repr_html_()
    assert len(large._repr_html_()) < 2000
