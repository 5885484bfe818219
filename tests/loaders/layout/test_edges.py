import numpy as np
import pytest

from tempomatch.errors import InputError
from tests.support.files import rows, said


@pytest.mark.parametrize(
    "header",
    [
        "timestamp,recipient,sender",
        "t,j,i",
        "Date Sent,To,From",
        "created_at,ToNodeId,FromNodeId",
        "ts,user_b,user_a",
        "time,node2,node1",
    ],
)
def test_columns_are_known_by_their_names(load, header):
    tidy = load(f"{header},weight\n3,2,1,9\n")
    assert rows(tidy) == [(1, 2, 3)]
    assert "by their names" in said(tidy)


def test_flags_name_columns_in_any_case_or_by_number(load):
    assert rows(load("x,y,z,time\n1,2,3,4\n", source="Y", target=1, time="z")) == [(2, 1, 3)]


def test_a_layout_may_skip_columns_and_replace_a_header(load):
    assert rows(load("1,2,3,4,5\n", columns="target,-,source,time")) == [(3, 1, 4)]
    assert rows(load("time,source,target\n1,2,3\n", columns="source,target,time")) == [(1, 2, 3)]
    assert rows(load("1,2,3,4\n", columns="source,target,time,duration")) == [(1, 2, 3, 7)]


def stream(layout, first_time, order):
    """Contacts among 40 people, as a file without a header and as rows."""
    random = np.random.default_rng(0)
    source = random.integers(1, 41, 300)
    columns = {
        "u": source,
        "v": (source + random.integers(0, 39, 300)) % 40 + 1,
        "t": first_time + 20 * random.integers(0, 500, 300),
        "w": random.integers(1, 6, 300),
        "c": np.array(["MED", "NUR"])[source % 2],
    }
    at = np.argsort(columns[order]) if order else np.arange(300)
    lines = (" ".join(str(columns[name][row]) for name in layout) for row in at)
    return "\n".join(lines), list(zip(*(columns[name][at] for name in "uvt"), strict=True))


@pytest.mark.parametrize("layout", ["uvt", "tuv", "tuvcc"])
@pytest.mark.parametrize("first_time", [0, 1_700_000_000])
@pytest.mark.parametrize("order", ["t", "u", ""])
def test_columns_are_known_by_their_values_in_any_order_of_rows(load, layout, first_time, order):
    content, expected = stream(layout, first_time, order)
    tidy = load(content)
    assert rows(tidy) == expected
    assert "by their values" in said(tidy)


@pytest.mark.parametrize(("first_time", "order"), [(0, "t"), (1_700_000_000, "")])
def test_a_weight_is_not_taken_for_the_time(load, first_time, order):
    content, expected = stream("uvwt", first_time, order)
    assert rows(load(content)) == expected


def test_phone_numbers_are_not_taken_for_epochs(load):
    content = "5550000001 5550000002 7\n5550000002 5550000003 3\n5550000003 5550000001 5\n"
    assert rows(load(content))[0] == (5550000001, 5550000002, 7)


def test_konect_has_its_time_in_the_fourth_column(load):
    assert rows(load("% sym positive\n% 2 3 3\n1 2  5\t1\n2 3  7\t2\n")) == [(1, 2, 1), (2, 3, 2)]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (
            "1 2 1\n2 3 2\n1 3 3\n",
            {},
            "--columns time,source,target or --columns source,target,time",
        ),
        (
            "a b 1 5\nb c 2 7\n",
            {},
            "--columns source,target,time or --columns source,target,-,time",
        ),
        ("from,to,sent_at,read_at\na,b,1,2\n", {}, "'sent_at' or column 'read_at'.*--time"),
        ("source,target,time,time\na,b,1,2\n", {}, "Say which with --time"),
        ("from,to,src,dst,time\na,b,c,d,1\n", {}, "--source from --target to or"),
        ("source,target,weight\na,b,1\n", {}, "no column to read as time"),
        ("to,date,weight\na,2024-01-01,1\n", {}, "no column to read as source"),
        ("id,time,x,y\n1,0,2,3\n", {}, "positions. Give --radius"),
        ("1 2\n2 3\n", {}, "A timed edge needs three"),
        ("source,target,time\na,b,1\n", {"time": "tmie"}, "no column 'tmie'.*Did you mean 'time'"),
        ("a,b,1\n", {"time": "when"}, "no header, so give a number from 1 to 3"),
        ("a,b,1\n", {"source": 1, "target": 1}, "cannot both be column 1"),
        ("a,b,1\n", {"columns": "source,target,-,time"}, "lays out 4 columns"),
        ("a,b,1\n", {"columns": "source,source,time"}, "source more than once"),
        ("% sym unweighted\n1 2 1\n", {}, "KONECT network without times"),
    ],
)
def test_a_layout_that_is_not_clear_is_refused_with_the_way_out(load, content, options, cause):
    with pytest.raises(InputError, match=cause):
        load(content, **options)
