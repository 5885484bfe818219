"""Every flag that a message suggests works, and no message is longer than a screen."""

import json

import pytest

from tempomatch.errors import InputError
from tests.support.files import rows, said, suggested

RUNNING = "".join(f"a{row % 3},b{row % 4},{row}\n" for row in range(9))
STOPS = {
    "small numbers": ("1 2 1\n2 3 2\n1 3 3\n", {}),
    "two times": ("a b 1 5\nb c 2 7\n", {}),
    "two times and a weight": ("a b 1 5 3\nb c 2 7 1\n", {"weight": 5}),
    "two named times": ("from,to,sent at,read at\na,b,1,2\n", {}),
    "one name twice": ("source,target,time,time\na,b,1,2\n", {}),
    "two pairs": ("from,to,src,dst,time\na,b,c,d,1\n", {}),
    "two periods": ("from,to,year,week\na,b,2020,3\n", {}),
    "an unknown name": ("from,to,own note\na,b,4\nb,c,2\n", {}),
    "no known name": ("giver,getter,closeness\na,b,4\nb,c,2\n", {}),
    "a very long name": (f"from,to,{'y' * 500}\na,b,4\nb,c,2\n", {}),
    "a running number": (RUNNING, {}),
    "KONECT": ("% sym unweighted\n1 2 1\n", {}),
    "day or month": ("from,to,time\na,b,01/02/2024 9:30 PM\n", {}),
    "day or month beside clocks": (
        "from,to,date,start,end\na,b,01/02/2024,09:00,10:00\n",
        {"end_time": "end"},
    ),
    "a decimal mark": ("from;to;time\na;b;1.234\n", {}),
    "day numbers": ("from,to,time\na,b,45364\na,b,45365\n", {"resolution": "1d"}),
    "day numbers without a header": ("a,b,45364.375\na,b,45365.5\n", {"resolution": "1h"}),
    "hours or epochs": ("from,to,time\na,b,2024031309\n", {"resolution": "1h"}),
    "two ends": ("from,to,start,end,until\na,b,1,2,3\n", {"whole_slots": True}),
    "a priority or a time": ("a,b,3\nb,c,1\n", {"wishes": True, "availability": []}),
    "a year or a time": (
        "mentor,mentee,year,priority\na,b,2,1\n",
        {"wishes": True, "availability": [], "weight": "priority"},
    ),
}
NOTES = {
    "an end": "from,to,start,end\na,b,1,2\n",
    "an end in two parts": "from,to,Start Date,Start Time,End Date,End Time\n"
    "a,b,3/13/24,9:00 AM,3/13/24,1:00 PM\n",
    "a duration": "from,to,time,duration\na,b,1,2\n",
    "compact dates": "from,to,time\na,b,20240313095900\n",
    "day numbers": "from,to,date\na,b,45364\n",
    "pairs of times": 'source,target,timeset\na,b,"<[1.0, 5.0]>"\n',
}


@pytest.mark.parametrize(("content", "options"), STOPS.values(), ids=STOPS)
def test_every_flag_that_an_error_suggests_reads_the_file(load, content, options):
    with pytest.raises(InputError) as error:
        load(content, **options)
    ways = suggested(str(error.value))
    assert ways
    readings = [rows(load(content, **options | way)) for way in ways]
    assert all(readings)
    assert len(set(map(str, readings))) == len(ways)


@pytest.mark.parametrize("content", NOTES.values(), ids=NOTES)
def test_every_flag_that_a_note_suggests_reads_the_file_another_way(load, content):
    tidy = load(content)
    ways = suggested(said(tidy))
    assert ways
    assert all(rows(load(content, **way)) not in ([], rows(tidy)) for way in ways)


def test_an_end_that_holds_no_time_is_not_suggested(load):
    assert not suggested(said(load("from,to,time,stop\na,b,1,Main Street\n")))


WIDE = ",".join(f"{'name' * 30}_{chr(0x4E00 + at)}" for at in range(400))
HUGE = {
    "many columns": (f"{WIDE}\n" + "x," * 399 + "x\n", {}),
    "a column that is none of many": (f"{WIDE}\n" + "1," * 399 + "1\n", {"time": "when"}),
    "positions among many": (f"{WIDE},x,y\n" + "1," * 401 + "1\n", {}),
    "many times": (",".join(["from,to", *["time"] * 900]) + "\na,b" + ",1" * 900, {}),
    "one long name": ("y" * 10**6 + ",z\na,1\n", {}),
    "one long cell": ("from,to,time\na,b,1\na,b," + "y" * 10**6, {}),
    "many keys": (json.dumps([{f"key{at}": "x" for at in range(3_000)}]), {}),
    "long keys": (json.dumps({"k" * 9_999 + str(at): [[1]] for at in range(30)}), {}),
}


@pytest.mark.parametrize(("content", "options"), HUGE.values(), ids=HUGE)
def test_no_message_is_longer_than_a_screen(load, content, options):
    with pytest.raises(InputError) as error:
        load(content, **options)
    assert sum(len(line) // 80 + 1 for line in str(error.value).splitlines()) <= 24
