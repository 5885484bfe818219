"""The best matching that can be made from the pairings of two.

The conflicts between two matchings form a bipartite graph, whose largest independent set comes
from a maximum matching (König's theorem). So whatever one search has gained in one place and
another somewhere else can be had together, and a search's losses need never be kept.
"""

import numpy as np

from tempomatch.solvers.auto.matching import FREE, Matching, overwrite, owners
from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.jit import compiled


def recombine(matching: Matching, other: Int64) -> None:
    """Make `matching` a largest one within itself and `other`, changing as little as possible."""
    guests = other[~matching.taken[other]]
    if len(guests):
        conflicts = _conflicts(matching, guests)
        hosts, numbers = np.unique(conflicts, return_inverse=True)
        numbers = numbers.reshape(conflicts.shape) - int(hosts[0] == FREE)
        overwrite(matching, guests[:0], guests[_worth_taking(numbers.astype(np.int32), len(hosts))])


@compiled
def _conflicts(matching: Matching, guests: Int64) -> Int32:
    conflicts = np.empty((len(guests), 4), dtype=np.int32)
    for index, guest in enumerate(guests):
        for corner, host in enumerate(owners(matching, guest)):
            conflicts[index, corner] = host
    return conflicts


@compiled
def _worth_taking(hosts: Int32, host_count: int) -> Mask:
    """The guests that some maximum matching of guests to `hosts[guest]` leaves single.

    Together they outnumber the hosts that they displace by as much as any guests can.
    """
    mate = np.full(host_count, FREE, dtype=np.int32)
    single = np.ones(len(hosts), dtype=np.bool_)
    seen = np.zeros(host_count, dtype=np.bool_)
    path = np.empty((len(hosts), 2), dtype=np.int32)
    grew = True
    while grew:
        grew = False
        seen[:] = False
        for guest in range(len(hosts)):
            if single[guest] and _augment(hosts, mate, seen, path, guest):
                single[guest], grew = False, True
    for host in range(host_count):
        if seen[host]:
            single[mate[host]] = True
    return single


@compiled
def _augment(hosts: Int32, mate: Int32, seen: Mask, path: Int32, root: int) -> bool:
    """Search depth first for an augmenting path. `path` holds each guest and its tries so far.

    A guest's first four tries only look for a single host, and its next four go deeper.
    """
    depth = 0
    path[0, 0], path[0, 1] = root, 0
    while depth >= 0:
        guest, tries = path[depth, 0], path[depth, 1]
        if tries == 8:
            depth -= 1
            continue
        path[depth, 1] += 1
        host = hosts[guest, tries % 4]
        if host == FREE:
            continue
        if mate[host] == FREE:
            for step in range(depth + 1):
                mate[hosts[path[step, 0], (path[step, 1] - 1) % 4]] = path[step, 0]
            return True
        if tries >= 4 and not seen[host]:
            seen[host] = True
            depth += 1
            path[depth, 0], path[depth, 1] = mate[host], 0
    return False
