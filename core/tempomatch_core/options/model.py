"""The options that turn timed rows into a matching problem."""

from tempomatch_core.options.declaration import option
from tempomatch_core.options.rules import RuleOptions
from tempomatch_core.options.time import TimeOptions
from tempomatch_core.options.values import Moment, SlotCount, Span


class PeriodOptions(TimeOptions):
    """Time."""

    start: Moment | None = option(None, "Leave out what is before this time.", metavar="TIME")
    end: Moment | None = option(None, "Leave out what is at or after this time.", metavar="TIME")


class WindowOptions(PeriodOptions):
    """Time."""

    origin: Moment | None = option(
        None, "Where slot 0 begins. Default: 0, or the Unix epoch in the time zone.", metavar="TIME"
    )


class ModelOptions(RuleOptions, WindowOptions):
    """The problem."""

    gamma: SlotCount | None = option(
        None, "How long a pair works together: slots, or a duration such as 2d.", metavar="LENGTH"
    )
    delta: SlotCount | None = option(
        None,
        "The least time between two starts of one vertex: slots, or a duration. Default: gamma.",
        metavar="LENGTH",
    )
    resolution: Span | None = option(
        None,
        "The length of a slot: a number in the times' own unit, or a duration such as 20s. "
        "Default: 1 for numbers, a day for dates, a second for date-times; "
        "with calendars, the coarsest that loses nothing.",
        metavar="LENGTH",
    )
