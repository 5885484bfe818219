"""Pairings or candidates as every front end shows them."""

from dataclasses import dataclass

import numpy as np

from tempomatch_core.arrays import Array, Int32, Int64, Mask, subset_of


@dataclass(frozen=True, eq=False)
class Listing:
    """Rows that point as the user sees them, with `start` and `end` in ticks.

    `weight` and `request` have the user's own values, and are there only if the job was given any.
    `kept` marks the pairings that the job was told to keep.
    """

    source: Int32
    target: Int32
    start: Array
    end: Array
    slot: Int64
    weight: Array | None = None
    request: Array | None = None
    kept: Mask | None = None

    def __len__(self) -> int:
        return len(self.slot)

    def subset(self, which: Array | slice) -> "Listing":
        return subset_of(self, which)

    def with_kept(self, kept: "Listing") -> "Listing":
        """These rows and the `kept` ones, which have the same columns, in time order."""
        columns = {
            name: np.concatenate([getattr(kept, name), column])
            for name, column in vars(self).items()
            if column is not None
        }
        whole = Listing(**columns, kept=np.arange(len(kept) + len(self)) < len(kept))
        ends = np.sort([whole.source, whole.target], axis=0)
        return whole.subset(np.lexsort((ends[1], ends[0], whole.start)))
