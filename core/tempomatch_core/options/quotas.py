"""Quotas as users write them: N, or N/LENGTH."""

import re
from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from tempomatch_core.options.declaration import Accepts
from tempomatch_core.options.values import as_count, as_slot_count, as_text_or_number

_FORM = "must be N or N/LENGTH, such as 1, 1/61 or 2/4d"


@dataclass(frozen=True)
class WrittenQuota:
    """At most `most` starts in any `length`, which is slots or a duration, or else in all."""

    most: int
    length: int | timedelta | None = None

    def __str__(self) -> str:
        return str(self.most) + (f"/{as_text_or_number(self.length)}" if self.length else "")


def as_quotas(given: Any) -> tuple[WrittenQuota, ...]:
    """One quota, a list of them, or text with commas or semicolons between them."""
    listed = given if isinstance(given, list | tuple) else [given]
    parts = [re.split("[,;]", one) if isinstance(one, str) else [one] for one in listed]
    return tuple(_quota(one) for part in parts for one in part)


def _quota(given: Any) -> WrittenQuota:
    if isinstance(given, WrittenQuota):
        return given
    count, slash, length = given.partition("/") if isinstance(given, str) else (given, "", "")
    try:
        most = as_count(count)
    except ValueError:
        raise ValueError(_FORM) from None
    try:
        return WrittenQuota(most, as_slot_count(length) if slash else None)
    except ValueError as error:
        raise ValueError(f"{_FORM}, where the length {error}") from None


Quotas = Annotated[
    tuple[WrittenQuota, ...],
    PlainValidator(as_quotas, int | str | list[int | str]),
    PlainSerializer(lambda quotas: [str(quota) for quota in quotas], when_used="json"),
    Accepts("int | str | Sequence[int | str]"),
]
