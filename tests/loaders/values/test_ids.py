import pytest

from tests.support.files import rows, said


@pytest.mark.parametrize(
    "odd", ["007", "Nab", "+7", "-0", "0x7", "7e0", "7.5", "=1+1", str(2**63 + 1)]
)
def test_an_id_stays_what_it_was_and_seven_is_one_vertex(load, odd):
    tidy = load(f"source,target,time\n7,{odd},1\n8,7,2\n")
    assert rows(tidy) == [("7", odd, 1), ("8", "7", 2)]
    assert f"to keep {odd!r}" in said(tidy)


def test_integers_stay_integers(load):
    assert rows(load(f"source,target,time\n-7, {2**63 - 1},1\n")) == [(-7, 2**63 - 1, 1)]


def test_whole_numbers_written_as_floats_are_the_same_vertices(load):
    tidy = load("source,target,time\n7,8.0,1\n8,7.0,2\n")
    assert rows(tidy) == [(7, 8, 1), (8, 7, 2)]
    assert "7.0" in said(tidy)
