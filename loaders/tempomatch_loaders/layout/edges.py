"""Which column is what: by the options, else by the names, else by the values."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from tempomatch_core.errors import InputError, named, setting
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.delimited import KONECT
from tempomatch_loaders.formats.table import SKIPPED, Table
from tempomatch_loaders.layout.evidence import Evidence, Roles
from tempomatch_loaders.layout.given import EXTRAS, given_roles, wants_spare_weight
from tempomatch_loaders.layout.names import is_anonymous, named_columns, named_pairs
from tempomatch_loaders.layout.questions import EDGE, missing, undecided, unproven
from tempomatch_loaders.layout.sides import Sides, sides_of
from tempomatch_loaders.layout.times import end_columns, period_columns, time_column
from tempomatch_loaders.layout.vocabulary import COORDINATES, DURATIONS, MEASURES, PLACES, UNITS
from tempomatch_loaders.values.dates import holds_clocks
from tempomatch_loaders.values.times import holds_dates, holds_numbers

_MOST_COLUMNS = 30
_PAIR = ("source", "target")
_NEED_INTERVALS = ("availability", "busy", "length", "whole_slots")


@dataclass(frozen=True)
class Layout:
    """The column of each role, and sentences that say so."""

    source: int
    target: int
    time: int | None = None
    end: int | None = None
    duration: int | None = None
    weight: int | None = None
    request: int | None = None
    length: int | None = None
    unused_end: int | None = None
    sides: Sides = Sides()  # noqa: RUF009  (it is frozen)
    notes: tuple[str, ...] = ()


def find_layout(table: Table, options: FileOptions, *, wishes: bool = False) -> Layout:
    """The one plausible layout. Where there are several, the error names them.

    With `wishes`, a table may have no time. Columns from the names of folders get a role only if
    the files' own do not suffice.
    """
    if table.from_folders:
        with suppress(InputError):
            search = _Search(table, options, hidden=table.from_folders)
            if (layout := search.layout(wishes=False)) and search.is_time_sure:
                return layout
    return _Search(table, options).layout(wishes=wishes)


class _Search:
    """Gives out the roles, to all columns but the `hidden` ones."""

    def __init__(self, table: Table, options: FileOptions, hidden: Collection[int] = ()) -> None:
        self._table, self._options, self._hidden = table, options, hidden
        self._evidence = Evidence(table, options)
        self._roles = given_roles(table, options)
        self._period: list[int] = []
        self.is_time_sure = True

    def layout(self, *, wishes: bool) -> Layout:
        roles, by = self._roles, "as given"
        if self._lacks(EDGE):
            by = "by their names"
            self._add_named()
        is_timeless = wishes and "time" not in roles and self._has_no_time()
        if self._lacks(_PAIR if is_timeless else EDGE):
            by = "by their values"
            by += "" if self._options.is_beside else f"; {named('columns')} says otherwise"
            roles |= self._konect() or self._by_values(is_timeless, wishes)
        if wants_spare_weight(self._table, self._options):
            roles["weight"] = self._spare_weight()
        ends = self._unused_ends()
        if ends and self._options.given(*_NEED_INTERVALS):
            roles["end"], ends = self._only_end(ends), []
        order = [role for role in (*EDGE, "end", "duration", *EXTRAS) if role in roles]
        said = ", ".join(f"{role} is {self._table.label(roles[role])}" for role in order)
        sides = sides_of(self._table, self._options, roles["source"], roles["target"])
        notes = (f"Columns ({by}): {said}.", *sides.notes, *self._hints(ends))
        return Layout(**roles, unused_end=ends[0] if ends else None, sides=sides, notes=notes)

    def _lacks(self, roles: Sequence[str]) -> list[str]:
        return [role for role in roles if role not in self._roles]

    def _free(self) -> list[int]:
        taken = {*self._roles.values(), *self._hidden}
        return [
            at for at, name in enumerate(self._table.names) if name != SKIPPED and at not in taken
        ]

    def _filled(self, pair: Sequence[int], **more: int) -> Roles:
        """The roles with the columns of `pair` as those of source and target that they lack."""
        ends = [self._roles.get(role) for role in _PAIR]
        new = (at for at in pair if at not in ends)
        return self._roles | more | dict(zip(self._lacks(_PAIR), new, strict=False))

    def _add_named(self) -> None:
        table, options = self._table, self._options
        self._period = period_columns(table, options, self._free())
        if self._lacks(_PAIR):
            self._add_named_pair()
        if self._lacks(["time"]):
            time = time_column(table, options, {*self._roles.values(), *self._hidden})
            if self._period and (time is None or holds_clocks(table.sample[self._period[0]])):
                time = self._period[0]
            if time is not None:
                self._roles["time"] = time

    def _add_named_pair(self) -> None:
        table, ends = self._table, [self._roles[role] for role in _PAIR if role in self._roles]
        # A request may be named by the column of the target.
        extras = [self._roles[role] for role in ["request"] if role in self._roles]
        free = [at for at in {*self._free(), *ends, *extras} if at not in self._period]
        pairs = [pair for pair in named_pairs(table, sorted(free)) if set(ends) <= set(pair)]
        if len(pairs) > 1 or (pairs and table.names[pairs[0][0]] != "source"):
            plain = self._options.model_copy(update={"time_format": None})
            pairs = [pair for pair in pairs if not holds_dates(table.sample[pair[0]], plain)]
        if len(pairs) > 1:
            raise undecided(table, self._options, self._roles, list(map(self._filled, pairs)))
        if pairs:
            self._roles |= self._filled(pairs[0])

    def _candidates(self) -> list[int]:
        """The columns that have no role and could have one."""
        table, free = self._table, self._free()
        others = {*named_columns(table, MEASURES | DURATIONS), *self._period}
        others.update(end_columns(table, self._options, free))
        free = [at for at in free if at not in others][:_MOST_COLUMNS]
        return [at for at in free if not self._evidence.is_empty(at)]

    def _has_no_time(self) -> bool:
        """Whether no column is left that could be the time. A priority or minutes could not."""
        if self._roles.keys() & {"end", "duration"}:
            return False
        free, evidence = self._candidates(), self._evidence
        spare = len(free) - len(self._lacks(_PAIR)) - wants_spare_weight(self._table, self._options)
        if spare <= 0:
            return True
        if evidence.moments(free, all_epochs=not self._lacks(_PAIR)) or evidence.periods(free):
            return False
        numbers = [at for at in evidence.numbers(free) if not evidence.is_called(at, UNITS)]
        numbers = [at for at in numbers if not (self._table.headed and evidence.is_running(at))]
        if self._table.headed and self._options.given("availability", "busy"):
            return not any(is_anonymous(self._table.names[at]) for at in numbers)
        return numbers in ([], free[: len(self._lacks(_PAIR))])

    def _konect(self) -> Roles:
        """KONECT's files hold source, target, weight and time."""
        table = self._table
        if not KONECT.match(table.preamble) or self._lacks(EDGE) != list(EDGE):
            return {}
        if len(table.names) >= 4:
            return {"source": 0, "target": 1, "time": 3}
        way_out = f"If column 3 is a time and no weight, give {setting(columns=','.join(EDGE))}."
        raise InputError(
            f"{table.title} is a KONECT network without times, which would be in column 4. "
            + (way_out if len(table.names) == 3 else "Take one that KONECT lists as temporal.")
        )

    def _by_values(self, is_timeless: bool, wishes: bool) -> Roles:
        table, options, evidence = self._table, self._options, self._evidence
        self._refuse_positions()
        free, needed = self._candidates(), self._lacks(_PAIR if is_timeless else EDGE)
        times = self._times(free) if "time" in needed else [None]
        readings = [
            self._filled(pair) if time is None else self._filled(pair, time=time)
            for time in times
            for pair in evidence.pairs(
                [at for at in free if at != time], self._roles, len(times) == 1
            )
        ]
        if not (readings := evidence.likeliest(readings)):
            lacking = [role for role in needed if (role == "time") != bool(times)]
            raise missing(table, options, lacking or needed)
        if len(readings) > 1:
            raise undecided(table, options, self._roles, readings)
        if len(self._lacks(_PAIR)) == 2 and (role := evidence.lacking_end(readings[0])):
            raise missing(table, options, [role])
        if not self.is_time_sure and not self._is_proven(readings[0], free):
            raise unproven(table, options, self._roles, readings[0], wishes=wishes)
        return readings[0]

    def _times(self, free: list[int]) -> list[int | None]:
        """The likeliest columns. One that numbers the rows is listed only where it has no name."""
        evidence = self._evidence
        if moments := evidence.moments(free, all_epochs=not self._lacks(_PAIR)):
            return list(moments)
        self.is_time_sure = False
        numbers = evidence.periods(free) or evidence.numbers(free)
        if self._table.headed:
            numbers = [at for at in numbers if not evidence.is_running(at)] or numbers
        return list(numbers)

    def _is_proven(self, reading: Roles, free: list[int]) -> bool:
        """Beside a calendar a row needs no time, so plain numbers are never taken for one."""
        if self._options.given("availability", "busy"):
            return False
        if reading["time"] in self._evidence.periods(free):
            return True
        return self._evidence.bears_out(reading, is_paired=not self._lacks(_PAIR))

    def _refuse_positions(self) -> None:
        table = self._table
        has_axes = len(named_columns(table, COORDINATES)) >= 2 and len(table.names) > len(EDGE)
        if has_axes and len(self._lacks(_PAIR)) == len(_PAIR):
            raise InputError(
                f"{table.title} seems to hold positions. Give {named('radius')} to link those that "
                f"are near each other, or name the {named('source')} and the {named('target')}."
            )

    def _spare_weight(self) -> int:
        """The one column of numbers that is left. With more or fewer, the name is unknown."""
        spare = [at for at in self._free() if holds_numbers(self._table.sample[at])]
        return (
            spare[0] if len(spare) == 1 else self._table.index(str(self._options.weight), "weight")
        )

    def _unused_ends(self) -> list[int]:
        if self._lacks(["time"]) or self._roles.keys() & {"end", "duration"}:
            return []
        free = self._free()
        return end_columns(self._table, self._options, free) or [
            at
            for at in period_columns(self._table, self._options, range(len(self._table.names)))[1:]
            if at in free
        ]

    def _only_end(self, ends: list[int]) -> int:
        if len(ends) > 1:
            flags = (setting(end_time=self._table.argument(at)) for at in ends[:4])
            raise InputError(
                f"{self._table.title}: it is not clear which column is the end. "
                f"Give {' or '.join(flags)}.{self._table.excerpt()}"
            )
        return ends[0]

    def _hints(self, ends: list[int]) -> Iterator[str]:
        """What else the columns could be read as."""
        table, roles = self._table, self._roles
        if self._lacks(["time"]):
            yield "No column is a time, so each row is a wish that may be met at any time."
        if self._options.is_beside:
            return
        places = [at for at in named_columns(table, PLACES) if at == roles["target"]]
        if places and (ends or "end" in roles):
            flag = setting(place=table.argument(places[0]))
            yield f"People are paired with places. To pair those at one place, give {flag}."
        free = self._free()
        if "time" in roles and not roles.keys() & {"end", "duration"}:
            durations = [at for at in named_columns(table, DURATIONS) if at in free]
            for option, columns in (("end_time", ends), ("duration", durations)):
                for at in columns[:2]:
                    flag = setting(**{option: table.argument(at)})
                    yield f"Each row is one moment. For intervals, give {flag}."
        for role in self._lacks(EXTRAS) if self._options.columns else ():
            for at in named_columns(table, [role])[:1]:
                yield f"The {role} is read only with {setting(**{role: table.argument(at)})}."
