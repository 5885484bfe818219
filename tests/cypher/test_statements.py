import pytest

from tempomatch.errors import InputError
from tempomatch_cypher.statements import Cypher, escape, statement
from tests.support.graphs import cypher


@pytest.mark.parametrize(
    "name",
    [
        "a`b",
        "``",
        'it\'s "so"',
        "two words",
        r"\u0060",
        r"\\u0060",
        r"\u005Cu0060",
        r"x\u0060: 1} AS y //",
        r"\uu0060",
        "ends with \\",
        "=1+1",
        "<type>",
        "$name",
        "line\n// break",
        "\N{SNOWMAN}\N{GRINNING FACE}",
    ],
)
def test_neo4j_reads_an_escaped_name_back_as_it_was(driver, name):
    assert cypher(driver, f"RETURN {{{escape(name)}: 1}}") == [({name: 1},)]


@pytest.mark.parametrize("name", ["", "a\0b"])
def test_a_name_that_neo4j_cannot_store_is_refused(name):
    with pytest.raises(InputError, match="cannot use"):
        escape(name)


def test_a_name_that_looks_like_a_placeholder_is_not_filled_in():
    text = statement("indexes/range", type="`<property>`", property="time")
    assert "[r:```<property>```]" in text


def test_plain_text_is_not_accepted_as_a_piece_of_a_statement():
    assert statement("read/node_id", node=Cypher("a")) == "id(a)"
    with pytest.raises(TypeError, match="takes Cypher"):
        statement("read/node_id", node="a")
