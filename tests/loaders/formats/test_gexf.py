import gzip
import io

import networkx as nx
import pandas as pd
import pytest

from tempomatch.errors import InputError, LimitError
from tempomatch_loaders.formats import gexf
from tests.support.files import rows

ATTRIBUTES = """<attributes class="node"><attribute id="0" title="class"/></attributes>
<attributes class="edge"><attribute id="0" title="worth"><default>4</default></attribute>
<attribute id="1" title="year"/></attributes>"""


def document(inner, edge="", graph='mode="dynamic"', above=""):
    return f"""<?xml version="1.0" encoding="UTF-8"?>{above}
<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2"><graph {graph}>{ATTRIBUTES}
<nodes><node id="1"><spells><spell start="0" end="99"/></spells></node><node id="2"/></nodes>
<edges><edge id="0" source="1" target="2" {edge}>{inner}</edge></edges></graph></gexf>"""


@pytest.mark.parametrize(
    "content",
    [
        document('<spells><spell start="20" end="40"/><spell start="60" endopen="80"/></spells>'),
        document('<slices><slice start="20" end="40"/><slice start="60"/></slices>', 'start="20"'),
        document("", 'intervals="&lt;[20.0, 40.0]; [60.0, 80.0]&gt;"'),
        document(
            '<attvalues><attvalue for="0" value="1" start="20" end="40"/>'
            '<attvalue for="0" value="1" start="60" end="80"/></attvalues>'
        ),
    ],
    ids=["spells", "slices", "intervals", "dynamic values"],
)
def test_each_spell_of_an_edge_is_an_interval(load, content):
    for saved in (content, content.encode("utf-16"), gzip.compress(content.encode())):
        assert rows(load(saved, end=80)) == [(1, 2, 20, 40), (1, 2, 60, 80)]


def test_timestamps_are_moments(load):
    graph = 'mode="dynamic" timerepresentation="timestamp"'
    content = document('<spells><spell timestamp="3"/><spell timestamp="5"/></spells>', graph=graph)
    assert rows(load(content)) == [(1, 2, 3), (1, 2, 5)]


def test_an_end_date_is_included(load):
    tidy = load(document("", 'start="2024-03-13" end="2024-03-13"'))
    assert rows(tidy) == [(1, 2, pd.Timestamp("2024-03-13"), pd.Timestamp("2024-03-14"))]


def test_attributes_are_columns(load):
    content = document('<attvalues><attvalue for="1" value="2020"/></attvalues>', graph="")
    assert rows(load(content, weight="worth")) == [(1, 2, 2020, 4)]


def test_what_networkx_writes_is_read(load):
    graph = nx.Graph([("a", "b", {"spells": [(1, 3), (5, 6)], "weight": 2.5})])
    nx.write_gexf(graph, file := io.BytesIO())
    tidy = load(file.getvalue(), weight="weight")
    assert rows(tidy) == [("a", "b", 1, 3, 2.5), ("a", "b", 5, 6, 2.5)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (document("", 'start="&a;"', above='<!DOCTYPE gexf [<!ENTITY a "1">]>'), "never expanded"),
        (document("", above='<!DOCTYPE gexf SYSTEM "other.dtd">'), "never expanded"),
        (document("", 'start="&a;"'), "line 6: this is not valid XML"),
        (document("", 'start="1" end="2"')[:-20], "not valid XML"),
        (document("", 'start="1"'), "line 6: the end .* --end"),
        (document("", graph=""), "nothing shows that .* is the time"),
        ('<?xml version="1.0"?><graphml/>', "XML, not a table"),
    ],
    ids=["entity", "DTD", "unknown entity", "cut short", "open", "static", "other XML"],
)
def test_a_bad_document_is_refused_by_its_cause(load, content, cause):
    with pytest.raises(InputError, match=cause):
        load(content)


def test_depth_and_the_length_of_a_tag_are_limited(load, monkeypatch):
    with pytest.raises(LimitError, match="nested deeper"):
        load(document("<a>" * 100 + "</a>" * 100))
    monkeypatch.setattr(gexf, "MAX_LINE", 1_000)
    with pytest.raises(LimitError, match="a tag is longer"):
        load(document("", f'label="{"x" * 100_000}"'))
