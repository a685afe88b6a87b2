"""Numbering pairs of numbers, many at a time.

A list or a set can be a chain of pairs, each of an element and the number of the rest. Equal chains
then get the same number, so numpy can compare millions of them without a Python object for each.
"""

from __future__ import annotations

import numpy as np

from morphkit.formats.arrays import Array


class Pairs:
    """Pairs are numbered in the order in which they come, and (0, 0) is 0.

    The first of a pair fits in 31 bits, and the second in 32. Neither is negative.
    """

    def __init__(self) -> None:
        self.count = 1
        self._keys = np.zeros(1024, np.int64)
        # Sorted keys with their numbers. Each run is at most half as long as the one before.
        self._runs: list[tuple[Array, Array]] = [(np.zeros(1, np.int64), np.zeros(1, np.int32))]

    def parts(self, numbers: Array) -> tuple[Array, Array]:
        keys = self._keys[numbers]
        return keys >> 32, keys & 0xFFFFFFFF

    def numbers(self, firsts: Array, seconds: Array) -> Array:
        keys, places = np.unique(firsts.astype(np.int64) << 32 | seconds, return_inverse=True)
        numbers = np.full(len(keys), -1, np.int32)
        for known, theirs in self._runs:
            nearest = known.searchsorted(keys).clip(max=len(known) - 1)
            is_known = known[nearest] == keys
            numbers[is_known] = theirs[nearest[is_known]]
        if (is_new := numbers < 0).any():
            numbers[is_new] = self._add(keys[is_new])
        return numbers[places]

    def _add(self, keys: Array) -> Array:
        start, self.count = self.count, self.count + len(keys)
        if self.count > len(self._keys):
            self._keys.resize(self.count + self.count // 4, refcheck=False)
        self._keys[start : self.count] = keys
        numbers = given = np.arange(start, self.count, dtype=np.int32)
        while self._runs and len(self._runs[-1][0]) < 2 * len(keys):
            known, theirs = self._runs.pop()
            places = known.searchsorted(keys)
            keys, numbers = np.insert(known, places, keys), np.insert(theirs, places, numbers)
        self._runs.append((keys, numbers))
        return given
