"""The forms that can reach each slot of a lexicon, and those that can still become words."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from pynini import Fst

from morphkit.core.errors import LimitError
from morphkit.core.limits import limits
from morphkit.core.symbols import label_of
from morphkit.fst import fsts
from morphkit.grammar.model.lexicon import Lexicon
from morphkit.lookup.narrowing import mask_of
from morphkit.process.approximation import ImageBound, domain_bound
from morphkit.process.step import Step

EFFORT = 20_000
"""States in a machine, past which following the forms is given up."""
_CLASSES_APART = 8
"""With more classes than this, all stems are followed together, since each costs a pass."""


class ReachableForms:
    """Every set here may hold too much. A set of stem classes is a bit mask."""

    def __init__(self, lexicon: Lexicon, phonology: Step) -> None:
        self.lexicon, self._phonology = lexicon, phonology
        self._domains: dict[tuple[int, bytes], Fst] = {}

    def stems(self, widened: bool) -> Iterator[tuple[int, Fst]]:
        """Classes with their stems; `widened`, any string over the symbol classes that they use."""
        lexicon, alphabet = self.lexicon, self.lexicon.alphabet
        listed: dict[int, list[str]] = {}
        for text, number in zip(lexicon.stems.texts, lexicon.classes, strict=True):
            listed.setdefault(number, []).append(text)
        kinds = [set(map(label_of, members)) for members in alphabet.classes.values()]
        sets = [(guess.stem_class, guess.stems) for guess in lexicon.guesses]
        for number, texts in listed.items():
            used = set(alphabet.labels_in("".join(texts)))
            likely = used.union(*(kind for kind in kinds if kind & used))
            sets.append(
                (number, fsts.any_string(likely) if widened else lexicon.acceptor_of(texts))
            )
        numbers = {number for number, _ in sets}
        for group in [numbers] if len(numbers) > _CLASSES_APART else [{n} for n in numbers]:
            stems = fsts.union(stems for number, stems in sets if number in group)
            yield mask_of(group), fsts.minimal(stems)

    def images(
        self, slot: int, classes: int, forms: Fst, watch: ImageBound | None = None
    ) -> dict[int, Fst]:
        """What each possible case of a slot makes of these forms."""
        processes = self.lexicon.slots[slot].processes
        cases = self.lexicon.narrowing.cases_for(slot, classes)
        return {case: (watch or ImageBound()).through(processes[case], forms) for case in cases}

    @cached_property
    def reaching(self) -> list[Fst]:
        """Before each slot, and after the last, the forms of all stems; fewer if that is hard."""
        found: list[Fst] = []
        every_class = self.lexicon.narrowing.every_class
        with suppress(LimitError), limits(max_states=EFFORT):
            found.append(fsts.minimal(fsts.union(stems for _, stems in self.stems(widened=True))))
            for slot in range(len(self.lexicon.slots)):
                images = self.images(slot, every_class, found[-1])
                found.append(fsts.minimal(fsts.union(images.values())))
        return found

    def viable(self, slot: int, classes: int) -> Fst:
        """The forms that can become a word from this slot on."""
        lexicon = self.lexicon
        forms = self._domain(self._phonology, fsts.any_string(lexicon.alphabet.labels))
        for later in reversed(range(slot, len(lexicon.slots))):
            processes = lexicon.slots[later].processes
            cases = lexicon.narrowing.cases_for(later, classes)
            forms = fsts.minimal(fsts.union(self._domain(processes[c], forms) for c in cases))
        return forms

    def _domain(self, process: Step, forms: Fst) -> Fst:
        key = id(process), forms.arcsort("olabel").write_to_string()
        if key not in self._domains:
            self._domains[key] = domain_bound(process, forms)
        return self._domains[key]
