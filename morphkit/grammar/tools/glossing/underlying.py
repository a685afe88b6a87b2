"""What was first written for each part of a word, before any rule changed it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise

from morphkit.grammar.tools.glossing.history import History, Written
from morphkit.lookup.tables import AT_END


def first_written(history: History, parts: Sequence[Sequence[int]]) -> list[list[Written]]:
    """A part is the sources of neighbouring symbols that one stem or entry owns.

    What that stem or entry wrote is divided among its parts, in the order in which it was written.
    """
    written = history.written
    shares: list[list[Written]] = [[] for _ in parts]
    by_item: dict[int, list[int]] = {}
    for index, part in enumerate(parts):
        if (source := max(part)) >= 0:
            by_item.setdefault(written[source].owner.item, []).append(index)
    numbers = {
        item: [*group]
        for item, group in groupby(range(len(written)), lambda n: written[n].owner.item)
    }
    order: list[int] = []
    for item, indices in by_item.items():
        own = numbers[item]
        if len(indices) == 1 and _is_one_stretch(written, own):
            shares[indices[0]] = [*written[own[0] : own[-1] + 1]]
            continue
        order = order or history.from_left_to_right()
        own = _heard(written, order, item, {n for index in indices for n in parts[index]})
        cuts = _cuts(written, order, own, [parts[index] for index in indices])
        for index, (start, end) in zip(indices, pairwise(cuts), strict=True):
            shares[index] = [written[number] for number in own[start:end]]
    return shares


def _is_one_stretch(written: Sequence[Written], own: list[int]) -> bool:
    """Whether each of these symbols was put right behind the one before."""
    if written[own[0]].after == AT_END:
        return all(written[number].after == AT_END for number in own)
    return all(written[number].after == number - 1 for number in own[1:])


def _heard(written: Sequence[Written], order: list[int], item: int, kept: set[int]) -> list[int]:
    """What an item wrote, but for stretches of which nothing is left, such as half a circumfix.

    A later infix does not end a stretch.
    """
    so_far = (number for number in order if written[number].owner.item <= item)
    stretches = ([*group] for _, group in groupby(so_far, lambda n: written[n].owner.item))
    return [number for stretch in stretches if not kept.isdisjoint(stretch) for number in stretch]


def _cuts(
    written: Sequence[Written], order: list[int], own: list[int], parts: list[Sequence[int]]
) -> list[int]:
    """Where each part starts in `own`, and where the last ends."""
    if len(parts) == 1:
        return [0, len(own)]
    # Deleted symbols between two parts are divided where something else was written among them.
    seams = {
        right for left, right in pairwise(order) if written[left].owner != written[right].owner
    }
    places = {number: place for place, number in enumerate(own)}
    cuts = [0]
    for left, right in pairwise([places[n] for n in part if n >= 0] for part in parts):
        between = (at for at in range(max(left) + 1, min(right)) if own[at] in seams)
        cuts.append(max(cuts[-1], min(left) + 1, next(between, min(right))))
    return [*cuts, len(own)]
