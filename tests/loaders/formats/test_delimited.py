import csv
import io

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tempomatch.errors import InputError
from tempomatch_loaders.formats import text
from tests.support.files import rows, said

CLEAN = "source,target,time\nann,bob,10\nbob,cy,20\ncy,ann,35\n"
BODY = CLEAN.partition("\n")[2]
ROWS = [("ann", "bob", 10), ("bob", "cy", 20), ("cy", "ann", 35)]
SAVED_OTHERWISE = {
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "bars": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", " "),
    "runs of spaces": "  " + CLEAN.replace(",", "   \t ").replace("\n", " \n  "),
    "padded cells": CLEAN.replace(",", " , "),
    "quotes": '"' + CLEAN.replace(",", '","').replace("\n", '"\n"')[:-1],
    "quotes after spaces": CLEAN.replace(",bob", ', "bob"'),
    "quotes among spaces": CLEAN.replace(",", "  ").replace("bob", '"bob"'),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "CRCRLF": CLEAN.replace("\n", "\r\r\n"),
    "no last line ending": CLEAN.rstrip(),
    "DOS end mark": CLEAN + "\x1a",
    "blank rows": "\n\n" + CLEAN.replace("\n", "\n\n,,\n"),
    "upper case": "SOURCE,Target,TIME\n" + BODY,
    "title": "Calls from March 2024\n\n" + CLEAN,
    "padded title": "Calls,,\nExported,2024-03-01,\n,,\n" + CLEAN,
    "title among spaces": "Calls in 2024\n" + CLEAN.replace(",", " "),
    "title of column names": "Calls from user to user by time\n" + CLEAN.replace(",", " "),
    "title and no header": "Calls\n" + BODY,
    "Excel's hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "comments": "# calls, by day, in 2024\n" + CLEAN.replace("bob,cy", "% a, b, c\n#note\nbob,cy"),
    "header in a comment": "# Nodes: 3\n# FromNodeId\tToNodeId\tTime\n" + BODY.replace(",", "\t"),
    "header with a mark": "#" + CLEAN,
    "no header": BODY,
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "trailing commas below the header": "source,target,time\n" + BODY.replace("\n", ",\n"),
    "last cells left off": "source,target,time,note\n" + BODY.replace("20", "20,late"),
    "text over two lines": "source,target,time,note\n" + BODY.replace("\n", ',"a\n# b, c"\n'),
    "pandas' index": ",source,target,time\n0,ann,bob,10\n1,bob,cy,20\n2,cy,ann,35\n",
    "R's row numbers": '"i" "j" "t"\n"1" ann bob 10\n"2" bob cy 20\n"3" cy ann 35\n',
}


@pytest.mark.parametrize("content", SAVED_OTHERWISE.values(), ids=SAVED_OTHERWISE)
def test_a_file_saved_another_way_gives_the_clean_rows(load, content):
    assert rows(load(content)) == ROWS


def test_what_is_left_out_is_stated(load):
    notes = said(load("Calls\n" + CLEAN + "# the end\n"))
    assert "1 title row" in notes
    assert "1 comment line" in notes


def test_a_hashtag_is_an_id_and_not_a_comment(load):
    tidy = load("#python,#java,1\n#java,#c,2\n")
    assert rows(tidy) == [("#python", "#java", 1), ("#java", "#c", 2)]
    assert "2 lines beginning with # or % as data" in said(tidy)


def test_rows_are_never_taken_for_titles_or_a_header(load):
    with pytest.raises(InputError, match="line 3"):
        load("source,target,time\nann,cy,5\n" + CLEAN)
    assert len(rows(load("user_a,user_b,1,start\nuser_b,user_c,2,stop\n"))) == 2


def test_any_delimiter_can_be_given(load):
    assert rows(load(CLEAN.replace(",", ":"), delimiter=":")) == ROWS


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("ann,bob,soon", "the time 'soon' .* is not a number"),
        ("ann,bob,nan", "the time 'nan'"),
        ("ann,bob,99999999999999999999", "too large"),
        ("ann,,5", "the target .* is empty"),
        ("ann,bob", "the time .* is empty"),
        ("ann,bob,1,5", "it has 4 cells"),
    ],
)
@pytest.mark.parametrize("header", ["source,target,time\n", "# no header\n"])
def test_a_bad_row_is_reported_with_its_line_or_skipped_and_counted(load, header, row, cause):
    for content, line in [(f"{header}{row}\n{BODY}", 2), (f"{header}{BODY}\n{row}\n", 6)]:
        with pytest.raises(InputError, match=f"edges.csv, line {line}: .*{cause}.*--skip-bad-rows"):
            load(content)
        tidy = load(content, skip_bad_rows=True)
        assert rows(tidy) == ROWS
        assert f"Skipped 1 bad row. The first is line {line}" in said(tidy)


def test_a_skipped_row_has_no_say_in_the_types(load):
    tidy = load(f"source,target,time\n1,2,{2**60 + 1}\n2,3,5\nTotal,all,nan\n", skip_bad_rows=True)
    assert rows(tidy) == [(1, 2, 2**60 + 1), (2, 3, 5)]


def test_skipping_every_row_is_an_error(load):
    with pytest.raises(InputError, match="No other row can be read"):
        load("source,target,time\na,b,x\nb,c,y\n", skip_bad_rows=True)


@pytest.mark.parametrize("rest", ["cy,ann,35\n", 'cy,"ann,35\nann,bob,40\n'])
def test_a_stray_quote_never_swallows_rows(load, rest):
    with pytest.raises(InputError, match="line 3: a quote opens here"):
        load(f'source,target,time\nann,bob,10\nbob,"cy,20\n{rest}', skip_bad_rows=True)


def test_a_header_alone_is_no_rows_and_nothing_at_all_is_an_error(load):
    assert rows(load("source,target,time\n")) == []
    with pytest.raises(InputError, match="is empty"):
        load("\n")


@settings(max_examples=60, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    notes=st.lists(st.text('a ,"#\n\ré', max_size=6), min_size=1, max_size=12),
    piece=st.integers(1, 40),
    ending=st.sampled_from(["\n", "\r\n"]),
)
def test_rows_and_line_numbers_do_not_depend_on_where_blocks_end(
    load, monkeypatch, notes, piece, ending
):
    monkeypatch.setattr(text, "_FIRST_PIECE", piece + 3)
    monkeypatch.setattr(text, "_PIECE", piece)
    file = io.StringIO()
    writer = csv.writer(file, lineterminator=ending, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["source", "target", "time", "note"])
    writer.writerows([at, at + 1, 10 * at, note] for at, note in enumerate(notes))
    lines = len(file.getvalue().splitlines())
    tidy = load(file.getvalue() + "1,2,,x", skip_bad_rows=True)
    assert rows(tidy) == [(at, at + 1, 10 * at) for at in range(len(notes))]
    assert f"The first is line {lines + 1}:" in said(tidy)
