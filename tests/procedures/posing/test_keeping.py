"""Planning again."""

import pandas as pd
import pytest

import tempomatch as tm
from tests.support.jobs import all_pairs, everyone


def plan(*rows):
    return pd.DataFrame(rows, columns=["source", "target", "start", "end"])


def rows_of(result):
    return list(result.pairings.iloc[:, :4].itertuples(index=False, name=None))


def test_an_old_pairing_of_somebody_who_has_left_stays_and_another_forbids_a_repeat():
    old = plan(("b", "a", -300, -299), ("gone", "c", -300, -298))
    result = tm.match(all_pairs("abc", 5), gamma=1, max_per_pair=1, keep=old)
    assert rows_of(result)[:2] == [("b", "a", -300, -299), ("gone", "c", -300, -298)]
    assert {row[:2] for row in rows_of(result)[2:]} == {("a", "c"), ("b", "c")}
    assert (result.size, result.status, result.measures) == (4, "optimal", {"kept": 2})
    assert "In kept pairings, but not in the data: gone." in result.notes


def test_a_kept_pairing_off_the_grid_keeps_its_times_and_holds_every_slot_that_it_touches():
    rows, options = (
        all_pairs("ab", 30),
        {"gamma": 1, "resolution": 10, "keep": plan(("a", "b", 5, 15))},
    )
    result = tm.match(rows, **options)
    assert rows_of(result) == [("a", "b", 5, 15), ("a", "b", 20, 30)]
    tm.verify(rows, result.pairings, **options)
    with pytest.raises(tm.ViolationError, match="kept pairing of a with b at 5 is missing"):
        tm.verify(rows, result.pairings[1:], **options)


def test_kept_pairings_that_clash_stay_with_a_note():
    result = tm.match(all_pairs("abcd", 2), gamma=1, keep=plan(("a", "b", 0, 1), ("a", "c", 0, 1)))
    assert result.size == 4
    assert "break a rule among themselves, and stay. a has 2 pairings at once" in " ".join(
        result.notes
    )


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".parquet", ".json"])
@pytest.mark.parametrize("offset", ["", "+02:00"])
def test_when_one_falls_ill_only_that_ones_later_meetings_move(tmp_path, suffix, offset):
    def hour(number):
        return f"2024-06-03T{number:02}:00{offset}"

    wishes = all_pairs(["=ann", "bo", "cy", "di"], 1).drop(columns="time")
    free = pd.DataFrame({"id": ["=ann", "bo", "cy", "di"], "start": hour(9), "end": hour(16)})
    options = {"availability": free, "gamma": "1h", "timezone": "Europe/Paris"}
    first = tm.match(wishes, **options, algorithm="greedy")
    first.save(saved := tmp_path / f"plan{suffix}")
    ill = pd.DataFrame({"id": ["bo"], "start": hour(10), "end": hour(13)})
    options |= {"busy": ill, "keep": saved, "keep_before": hour(10)}
    second = tm.match(wishes, **options)
    moved = set(rows_of(first)) - set(rows_of(second))
    assert moved == {row for row in rows_of(first) if "bo" in row and row[2].hour >= 10}
    assert (second.size, second.measures) == (6, {"kept": 2, "moved": 2})
    tm.verify(wishes, second.pairings, **options)


def test_a_kept_pairing_meets_its_wish_and_weighs_what_the_wish_does():
    wishes = pd.DataFrame({"source": ["a", "a"], "target": ["b", "c"], "w": [5, 2]})
    options = {"availability": everyone("abc", 4), "gamma": 1, "weight": "w"}
    result = tm.match(wishes, **options, keep=plan(("a", "b", 2, 3)))
    assert (result.size, result.total_weight, result.status) == (2, 7, "optimal")
    assert result.unmet().empty


def test_a_plan_may_give_slots_alone():
    kept = pd.DataFrame({"source": ["a"], "target": "b", "slot": 1})
    assert rows_of(tm.match(all_pairs("ab", 9), gamma=2, resolution=3, keep=kept)) == [
        ("a", "b", 3, 9)
    ]
