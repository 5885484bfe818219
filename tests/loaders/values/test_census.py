import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.errors import InputError
from tempomatch_core.options import Options
from tempomatch_loaders.read import open_tidy
from tests.support.files import read, rows, said

HEADER = "source,target,time\n"


@pytest.mark.parametrize("mark", ["NA", "NULL", r"\N", "null", "nan", "None", "#N/A"])
def test_a_mark_among_integers_is_a_missing_id(load, mark):
    content = f"{HEADER}1,2,1\n3,{mark},1\n{mark},4.0,2\n"
    with pytest.raises(InputError, match=r"line 3: the target .* missing id"):
        load(content)
    assert rows(load(content, skip_bad_rows=True)) == [(1, 2, 1)]


def test_the_whole_file_decides_whether_a_mark_is_an_id(load):
    many = "1,2,1\n" * 15_000
    with pytest.raises(InputError, match="line 15002"):
        load(f"{HEADER}{many}NA,2,1\n")
    assert rows(load(f"{HEADER}NA,2,1\n{many}EU,2,1\n"))[0] == ("NA", "2", 1)


def test_a_mark_among_words_is_an_id(load):
    assert rows(load(f"{HEADER}NA,EU,1\nNULL,AS,2\n")) == [("NA", "EU", 1), ("NULL", "AS", 2)]


def test_numbered_users_may_be_missing_beside_named_items(load):
    with pytest.raises(InputError, match=r"line 5: .*missing id"):
        load("user,item,time\n1,pen,1\n2,ink,1\n3,pen,2\nNULL,ink,3\n")


def test_a_frame_of_integers_may_have_a_mark_too():
    frame = pd.DataFrame({"source": [1, "NA"], "target": [2, 3], "time": 0})
    with pytest.raises(InputError, match=r"iloc\[1\]: .*missing id"):
        read(frame)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Ann", "ann"),
        ("ann", "ann "),
        ("Acme Inc", "Acme Inc."),
        ("Rene\N{COMBINING ACUTE ACCENT}", "Ren\N{LATIN SMALL LETTER E WITH ACUTE}"),
        ("A1", "\N{FULLWIDTH LATIN CAPITAL LETTER A}\N{FULLWIDTH DIGIT ONE}"),
        ("\N{LATIN CAPITAL LETTER E WITH ACUTE}mile", "\N{LATIN SMALL LETTER E WITH ACUTE}mile"),
    ],
)
def test_ids_that_look_alike_stay_apart_and_are_named(one, other):
    frame = pd.DataFrame({"source": [one, "zed"], "target": ["zed", other], "time": 0})
    stream = tm.read(frame)
    assert len(stream.vertices) == 3
    assert f"{one!r} and {other!r}" in said(stream)
    with open_tidy(frame, Options()) as chunks:
        assert chunks.notes == stream.notes


def test_only_the_first_few_are_named_and_only_within_one_kind():
    names = [f"n{at}" for at in range(50)]
    frame = pd.DataFrame({"source": names, "target": map(str.upper, names), "time": 0})
    assert "'N10' and 'n10'; and 47 more." in said(tm.read(frame))
    assert "look alike" not in said(tm.read(frame, bipartite=True))
