"""How large a machine would grow if it were determinised, without building it.

It runs the subset construction (Rabin and Scott 1959) on bit masks, keeps no arcs, and treats
labels with the same arcs as one. The time is linear in the subsets counted.
"""

from __future__ import annotations

from collections import defaultdict

from morphkit.core.graphs import grouped

_CHUNK = 16
"""Sets of states are bit masks, and their successors are remembered for this many bits at once."""


def more_subsets_than(most: int, start: int, moves: list[list[tuple[int, int]]]) -> bool:
    """Whether the subset construction passes `most` states. `moves` holds (label, target)."""
    by_label = grouped(
        (label, (s, target)) for s, arcs in enumerate(moves) for label, target in arcs
    )
    successors: list[dict[int, int]] = [defaultdict(int) for _ in moves]
    for kind, links in enumerate(set(map(frozenset, by_label))):
        for source, target in links:
            successors[source][kind] |= 1 << target

    remembered: dict[tuple[int, int], dict[int, int]] = {}

    def chunk_successors(offset: int, bits: int) -> dict[int, int]:
        reached: dict[int, int] = defaultdict(int)
        for bit in range(_CHUNK):
            if bits >> bit & 1:
                for kind, targets in successors[offset + bit].items():
                    reached[kind] |= targets
        remembered[offset, bits] = reached
        return reached

    seen = {1 << start}
    pending = [1 << start]
    while pending and len(seen) <= most:
        subset = pending.pop()
        following: dict[int, int] = {}
        while subset:
            offset = (subset.bit_length() - 1) // _CHUNK * _CHUNK
            bits = subset >> offset
            subset ^= bits << offset
            reached = remembered.get((offset, bits)) or chunk_successors(offset, bits)
            for kind, targets in reached.items():
                following[kind] = following.get(kind, 0) | targets
        for targets in following.values():
            if targets not in seen:
                seen.add(targets)
                pending.append(targets)
    return len(seen) > most
