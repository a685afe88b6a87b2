"""The cases that go together in a lexicon's slots, as an automaton.

Ten slots can make millions of cells, so they are never listed. The automaton reads a stem's class
and then a case of each slot. It is minimal: words that share a state have the same future.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import TypeVar

from pynini import Fst

from morphkit.core.graphs import grouped
from morphkit.fst import fsts
from morphkit.lookup.inflection import TAG, Case, Inflection, StemClass, single_tags

Forms = TypeVar("Forms")
Memory = TypeVar("Memory", bound=Hashable)


def allowed_cells(inflection: Inflection) -> fsts.Graph:
    """Accepts what `Inflection.allows`. A label is the number of a class or a case, plus one."""
    allowed = _not_irregular(inflection)
    for number, slot in enumerate(inflection.slots):
        for tags in dict.fromkeys(case.tags for case in slot):
            rivals = [index for index, case in enumerate(slot) if case.tags == tags]
            if len(rivals) > 1 or slot[rivals[0]].required or slot[rivals[0]].excluded:
                allowed = fsts.minimal(fsts.compose(allowed, _selected(inflection, number, rivals)))
    return fsts.graph_of(allowed)


def alike_classes(cells: fsts.Graph) -> list[list[int]]:
    """The classes of stems that have some cell, grouped by their cells."""
    arcs = cells.arcs[cells.start] if cells.start >= 0 else []
    return grouped((arc.target, arc.reads - 1) for arc in arcs)


def through_slots(
    cells: fsts.Graph,
    stems: Mapping[int, Forms],
    step: Callable[[int, int, Forms], Forms],
    merged: Callable[[list[Forms]], Forms],
) -> Forms:
    """The stems of each class, through all their cells. `step` gets a slot and one of its cases."""
    arriving = defaultdict(list)
    for arc in cells.arcs[cells.start] if cells.start >= 0 else ():
        if arc.reads - 1 in stems:
            arriving[arc.target].append(stems[arc.reads - 1])
    slot = 0
    while any(cells.arcs[state] for state in arriving):
        leaving = defaultdict(list)
        for state, forms in arriving.items():
            together = merged(forms)
            for arc in cells.arcs[state]:
                leaving[arc.reads - 1, arc.target].append(together)
        arriving = defaultdict(list)
        for (case, target), forms in leaving.items():
            arriving[target].append(step(slot, case, merged(forms)))
        slot += 1
    return merged([each for forms in arriving.values() for each in forms])


def _scanning(
    inflection: Inflection,
    begin: Callable[[StemClass], Memory],
    step: Callable[[Memory, int, int], Memory],
    accepts: Callable[[Memory], bool],
) -> Fst:
    """The acceptor that keeps a memory from slot to slot."""

    def arcs(
        state: tuple[int, Memory] | None,
    ) -> Iterator[tuple[int, int, float, tuple[int, Memory] | None]]:
        if state is None:
            for label, stem_class in enumerate(inflection.classes, 1):
                yield label, label, 0, (0, begin(stem_class))
        elif (slot := state[0]) < len(inflection.slots):
            for case in range(len(inflection.slots[slot])):
                yield case + 1, case + 1, 0, (slot + 1, step(state[1], slot, case))

    def final(state: tuple[int, Memory] | None) -> float | None:
        return 0 if state and state[0] == len(inflection.slots) and accepts(state[1]) else None

    return fsts.minimal(fsts.explore(None, arcs, final))


def _not_irregular(inflection: Inflection) -> Fst:
    def step(rests: frozenset[str], slot: int, case: int) -> frozenset[str]:
        tags = inflection.slots[slot][case].tags
        return frozenset(rest.removeprefix(tags) for rest in rests if rest.startswith(tags))

    return _scanning(inflection, lambda c: frozenset(c.irregular), step, lambda r: "" not in r)


def _selected(inflection: Inflection, own_slot: int, rivals: Sequence[int]) -> Fst:
    """The cells that take none of these cases of one tag string, or the one that is due."""
    cases = [inflection.slots[own_slot][index] for index in rivals]
    conditions = [condition for case in cases for condition in (case.required, case.excluded)]
    tested = {tag for c in conditions for text in c.get(TAG, ()) for tag in single_tags(text)}
    keys = sorted({key for condition in conditions for key in condition})
    # The stem's features, the tested tags so far, and the rival taken. None if no rival is.
    Seen = tuple[tuple[tuple[str, ...], ...], frozenset[str], int] | None

    def begin(stem_class: StemClass) -> Seen:
        return tuple(tuple(stem_class.features.get(key, ())) for key in keys), frozenset(), 0

    def step(seen: Seen, slot: int, case: int) -> Seen:
        if seen is None or (slot == own_slot and case not in rivals):
            return None
        tags = seen[1] | tested.intersection(single_tags(inflection.slots[slot][case].tags))
        return seen[0], tags, rivals.index(case) if slot == own_slot else seen[2]

    def accepts(seen: Seen) -> bool:
        if seen is None:
            return True
        values, tags, taken = seen
        alone = Inflection([cases, *([Case(tag, {}, {})] for tag in tags)], [])
        stem = StemClass(dict(zip(keys, values, strict=True)))
        return alone.refusing((taken, *[0] * len(tags)), stem) is None

    return _scanning(inflection, begin, step, accepts)
