"""Arrays for the loop. Compiled, memory.pyx takes this module's place and hands out C pointers."""

from __future__ import annotations

import sys
from array import array

COMPILED = False
UTF32 = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"


class Memory:
    """An array that has been handed out stays alive until another is given its name."""

    def ints(self, name: str, numbers: array[int]) -> array[int]:
        return numbers

    def doubles(self, name: str, numbers: array[float]) -> array[float]:
        return numbers

    def zeros(self, name: str, size: int) -> array[int]:
        return array("i", [0]) * (size + 1)

    def grown(self, name: str, numbers: array[int], used: int, size: int) -> array[int]:
        """A longer array that begins with the first `used` of these numbers."""
        return numbers[:used] + array("i", [0]) * (size + 1 - used)

    def text(self, points: array[int], start: int, end: int) -> str:
        return str(points[start:end].tobytes(), UTF32, "surrogatepass")

    def packed(self, numbers: array[int], start: int, end: int) -> bytes:
        return numbers[start:end].tobytes()


def within(numbers: array[int], start: int, step: int, low: int, high: int) -> bool:
    """Whether every `step`th number from `start` on is at least `low` and below `high`."""
    column = numbers[start::step]
    return min(column, default=low) >= low and max(column, default=high - 1) < high
