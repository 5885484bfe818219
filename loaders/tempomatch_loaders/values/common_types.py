"""One type for all ids and one for all times, though each batch is parsed by itself."""

from collections.abc import Iterator

import pyarrow as pa

from tempomatch_loaders.formats.table import shown
from tempomatch_loaders.values.cells import extremes_of, is_text, mostly
from tempomatch_loaders.values.dates import NANOSECOND_REACH
from tempomatch_loaders.values.ids import WHOLE, as_whole, first_word

_MICRO, _NANO = pa.timestamp("us"), pa.timestamp("ns")
# Each type of time holds the ones before it in its family.
_WIDENING = [pa.int64(), pa.float64(), pa.date32(), _MICRO, _NANO]


class CommonTypes:
    """The narrowest types that hold all that it has seen of a `typed` input, or of text."""

    def __init__(self, typed: bool) -> None:
        self._typed = typed
        self._word: str | None = None
        self._numeric_ids = self._float_ids = self._distant = False
        self._widest = 0

    def see_ids(self, ids: pa.Array) -> None:
        if not len(ids):
            return
        if not is_text(ids):
            self._numeric_ids = True
        elif self._word is None:
            self._word = ids[0].as_py() if self._typed else first_word(ids)
            self._float_ids = True
            self._numeric_ids |= not self._typed and mostly(ids, WHOLE)

    def see_times(self, times: pa.Array) -> None:
        self._widest = max(self._widest, _WIDENING.index(times.type))
        if times.type in (pa.date32(), _MICRO):
            farthest = max(map(abs, extremes_of(times.cast(_MICRO).view(pa.int64()))))
            self._distant |= farthest > NANOSECOND_REACH * 10**6

    def see_all(self, later: "CommonTypes") -> None:
        """See what another has seen further down the same input."""
        self._word = later._word if self._word is None else self._word
        self._numeric_ids |= later._numeric_ids
        self._float_ids |= later._float_ids
        self._distant |= later._distant
        self._widest = max(self._widest, later._widest)

    def ids(self, ids: pa.Array) -> pa.Array:
        """Ids that it has seen, in the type of all."""
        return as_whole(ids) if self._word is None else ids.cast(pa.string())

    @property
    def time(self) -> pa.DataType:
        widest = _WIDENING[self._widest]
        return _MICRO if self._distant and widest == _NANO else widest

    def notes(self) -> Iterator[str]:
        if self._word is None and self._float_ids:
            yield "Ids such as 7.0 are read as whole numbers."
        if self._word is not None and self._numeric_ids:
            yield f"All ids are read as text, to keep {shown(self._word)} as it is."
        if self.time != _WIDENING[self._widest]:
            yield "Times are cut to microseconds, since some lie outside the years 1678 to 2261."
