"""Affixes and copies in a form that lies on a tape. Compiled with strings.pxd if possible."""

from __future__ import annotations

from array import array

from morphkit.lookup import search_records, tables
from morphkit.lookup.steps import Steps


def has_symbols(tape: array[int], steps: Steps, step: search_records.Inverse, place: int) -> bool:
    """Whether the symbols of the step stand at this place."""
    for index in range(step.end - step.first):
        if tape[place + index] != steps.symbols[step.first + index]:
            return False
    return True


def doubled_half(
    tape: array[int], steps: Steps, step: search_records.Inverse, start: int, end: int
) -> int:
    """The length of each half, if they are equal and the step's symbols join them; else 0."""
    both = end - start - (step.end - step.first)
    if both <= 0 or both & 1:
        return 0
    half = both >> 1
    for index in range(half):
        if tape[start + index] != tape[end - half + index]:
            return 0
    return half if has_symbols(tape, steps, step, start + half) else 0


def swap_in(tape: array[int], source: int, target: int, way: int, count: int) -> None:
    """Exchange the symbols from `source` on with those from `target` on in the direction `way`."""
    for index in range(count):
        one, other = source + index, target + way * index
        tape[one], tape[other] = tape[other], tape[one]


def without_copies(
    tape: array[int], steps: Steps, step: search_records.Inverse, start: int, end: int, out: int
) -> int:
    """Write a marked form from `out` on, with a HOLE for the first copy of each original.

    Gives where that ends, or -1 if a copy differs from its original.
    """
    is_before = step.kind == tables.UNDO_COPY_BEFORE
    index, original, is_due = start, -1, is_before
    while index < end:
        symbol = tape[index]
        if symbol == tables.OPEN:
            original, is_due = index, True
        elif symbol == tables.COPY_OPEN and is_due:
            if is_before:
                original = index
                while original < end and tape[original] != tables.OPEN:
                    original += 1
            index = _end_of_copy(tape, steps, step, original + 1, index + 1, end)
            if index < 0:
                return -1
            symbol, is_due = tables.HOLE, False
        tape[out] = symbol
        index, out = index + 1, out + 1
    return out


def _end_of_copy(
    tape: array[int], steps: Steps, step: search_records.Inverse, original: int, copy: int, end: int
) -> int:
    """Where its COPY_CLOSE is, or -1 if it differs from the original."""
    while original < end and copy < end:
        symbol = tape[original]
        if symbol == tables.CLOSE:
            return copy if tape[copy] == tables.COPY_CLOSE else -1
        skipped = step.first
        while skipped < step.end and steps.symbols[skipped] != symbol:
            skipped += 1
        if skipped >= step.end:
            if tape[copy] != symbol:
                return -1
            copy += 1
        original += 1
    return -1
