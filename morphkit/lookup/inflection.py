"""Which entries of a lexicon's slots go together, and the tags that they spell."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

TAG = "tag"
"""The key of a condition that asks about the word's tags, not the stem's features."""

Condition = Mapping[str, Sequence[str]]
"""Every key must have one of its values."""
Choice = tuple[int, ...]
"""The case taken in each slot."""


class Case(NamedTuple):
    """One way to fill a slot. Of the cases with one tag string, the first that holds is taken."""

    tags: str
    required: Condition
    excluded: Condition


class StemClass(NamedTuple):
    """All that the slots can tell about a stem."""

    features: Mapping[str, Sequence[str]]
    irregular: Sequence[str] = ()
    """The tag strings whose regular forms are overridden."""


def texts(values: Any) -> list[str]:
    if not all(isinstance(value, str) for value in values):
        raise TypeError("text is needed")
    return list(values)


def single_tags(tags: str) -> list[str]:
    """+N+Pl is +N and +Pl."""
    return re.findall(r"\+?[^+]+", tags)


class Inflection(NamedTuple):
    slots: Sequence[Sequence[Case]]
    classes: Sequence[StemClass]

    @classmethod
    def from_json(cls, data: Any) -> Inflection:
        """Data of another shape raises a built-in error."""

        def condition(pairs: Any) -> Condition:
            return {key: texts(values) for key, values in pairs.items()}

        slots, classes = data
        return cls(
            [
                [Case(texts([tags])[0], condition(a), condition(b)) for tags, a, b in s]
                for s in slots
            ],
            [StemClass(condition(features), texts(irregular)) for features, irregular in classes],
        )

    def tags_of(self, choice: Choice) -> str:
        return "".join(slot[case].tags for slot, case in zip(self.slots, choice, strict=True))

    def longest_tags(self) -> int:
        return sum(max((len(case.tags) for case in slot), default=0) for slot in self.slots)

    def allows(self, choice: Choice, stem_class: int) -> bool:
        """Whether a stem of this class takes these cases together, as a regular form."""
        stem = self.classes[stem_class]
        return self.tags_of(choice) not in stem.irregular and self.refusing(choice, stem) is None

    def refusing(self, choice: Choice, stem: StemClass) -> int | None:
        """The first slot whose case in `choice` is not the one that the conditions select."""
        selected = enumerate(self.selected(choice, stem))
        return next((slot for slot, case in selected if case != choice[slot]), None)

    def selected(self, choice: Choice, stem: StemClass) -> Iterator[int]:
        """For the entry that `choice` takes in each slot, its first case that holds, or -1."""
        taken = [slot[case].tags for slot, case in zip(self.slots, choice, strict=True)]
        tags = {tag for text in taken for tag in single_tags(text)}

        def holds(condition: Condition) -> bool:
            return all(
                any(tags.issuperset(single_tags(value)) for value in values)
                if key == TAG
                else not set(values).isdisjoint(stem.features.get(key, ()))
                for key, values in condition.items()
            )

        for index, slot in enumerate(self.slots):
            selected = (
                number
                for number, (text, required, excluded) in enumerate(slot)
                if text == taken[index] and holds(required) and not (excluded and holds(excluded))
            )
            yield next(selected, -1)

    def spelling(self, tags: str, every_case: bool = False) -> Iterator[Choice]:
        """The ways in which entries spell these tags, each entry by its first case or by all."""
        pending: list[tuple[Choice, int]] = [((), 0)]
        while pending:
            choice, position = pending.pop()
            if len(choice) < len(self.slots):
                fitting = {
                    number if every_case else case.tags: (number, position + len(case.tags))
                    for number, case in reversed(list(enumerate(self.slots[len(choice)])))
                    if tags.startswith(case.tags, position)
                }
                pending += (((*choice, number), end) for number, end in fitting.values())
            elif position == len(tags):
                yield choice

    def spells(self, tags: str) -> bool:
        return next(self.spelling(tags), None) is not None

    def choices(self, tags: str, stem_class: int) -> list[Choice]:
        """The cases that give a stem of this class its regular forms with these tags."""
        stem = self.classes[stem_class]
        selected = (tuple(self.selected(entries, stem)) for entries in self.spelling(tags))
        return [] if tags in stem.irregular else [each for each in selected if -1 not in each]
