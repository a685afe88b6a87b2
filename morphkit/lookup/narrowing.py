"""Which stem classes are still possible when only some slots have been chosen.

A search that asks this after each slot never lists the combinations that conditions rule out.
A set of classes is a bit mask.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from morphkit.lookup.inflection import TAG, Choice, Condition, Inflection, single_tags

OPEN = -1
"""In a choice, a slot that has not been chosen yet."""


def mask_of(classes: Iterable[int]) -> int:
    return sum(1 << number for number in set(classes))


class _Test(NamedTuple):
    classes: int
    """Those with the features that a condition asks for."""
    tags: list[frozenset[str]] | None
    """It also asks for all the tags of one of these sets, unless this is None."""

    def passing(self, tags: frozenset[str]) -> int:
        return self.classes if self.tags is None or any(map(tags.issuperset, self.tags)) else 0


class Narrowing:
    def __init__(self, inflection: Inflection) -> None:
        self._slots = inflection.slots
        self.every_class = (1 << len(inflection.classes)) - 1
        self.nothing_chosen: Choice = (OPEN,) * len(inflection.slots)
        self._with_feature: dict[tuple[str, str], int] = {}
        for number, stem in enumerate(inflection.classes):
            for pair in ((key, value) for key, values in stem.features.items() for value in values):
                self._with_feature[pair] = self._with_feature.get(pair, 0) | 1 << number
        self._tests = [
            [
                (self._test(c.required), self._test(c.excluded) if c.excluded else _Test(0, None))
                for c in slot
            ]
            for slot in self._slots
        ]
        # The last item, at the index OPEN, holds what any case of the slot might bring.
        self._tags = [[frozenset(single_tags(case.tags)) for case in slot] for slot in self._slots]
        for tags in self._tags:
            tags.append(frozenset().union(*tags))
        self._selecting: dict[tuple[int, frozenset[str], frozenset[str]], list[int]] = {}
        self._asked = frozenset().union(
            *(t for slot in self._tests for pair in slot for test in pair for t in test.tags or ())
        )

    def _test(self, condition: Condition) -> _Test:
        classes = self.every_class
        for key, values in condition.items():
            if key != TAG:
                matching = 0
                for value in values:
                    matching |= self._with_feature.get((key, value), 0)
                classes &= matching
        tags = [frozenset(single_tags(t)) for t in condition[TAG]] if TAG in condition else None
        return _Test(classes, tags)

    def possible(self, choice: Choice, classes: int) -> int:
        """Those of `classes` that may take these cases; exactly those that do, if none is OPEN."""
        brought = [tags[case] for tags, case in zip(self._tags, choice, strict=True)]
        likely = self._asked & frozenset().union(*brought)
        sure = self._asked & frozenset().union(
            *(tags for tags, case in zip(brought, choice, strict=True) if case != OPEN)
        )
        for slot, case in enumerate(choice):
            if case != OPEN:
                classes &= self._selected(slot, sure, likely)[case]
        return classes

    def _selected(self, slot: int, sure: frozenset[str], likely: frozenset[str]) -> list[int]:
        """For each case, the classes for which it may be the first of its entry that holds."""
        if (slot, sure, likely) not in self._selecting:
            masks = []
            taken: dict[str, int] = {}
            for case, (required, excluded) in zip(
                self._slots[slot], self._tests[slot], strict=True
            ):
                earlier = taken.get(case.tags, 0)
                masks.append(required.passing(likely) & ~excluded.passing(sure) & ~earlier)
                taken[case.tags] = earlier | required.passing(sure) & ~excluded.passing(likely)
            self._selecting[slot, sure, likely] = masks
        return self._selecting[slot, sure, likely]

    def chosen(self, choice: Choice, slot: int, case: int) -> Choice:
        return (*choice[:slot], case, *choice[slot + 1 :])

    def cases_for(self, slot: int, classes: int) -> list[int]:
        """The cases of a slot that one of these classes may take."""
        return [
            case
            for case in range(len(self._slots[slot]))
            if self.possible(self.chosen(self.nothing_chosen, slot, case), classes)
        ]
