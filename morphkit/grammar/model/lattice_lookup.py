"""Generating and analysing by pynini composition, a step at a time.

This is the definition of what a grammar means. It serves every step and infinite results too;
the tables of `lookup` are a faster way to the same answers.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import pynini
from pynini import Fst

from morphkit.core.results import Result
from morphkit.core.symbols import spell
from morphkit.fst import fsts, lattices
from morphkit.fst.search import confirmed_strings
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.reachable import ReachableForms
from morphkit.lookup.inflection import Choice
from morphkit.lookup.narrowing import mask_of
from morphkit.process.combinators import run_forward


def generate(cascade: Cascade, analysis: str, size: int) -> tuple[list[Result], bool]:
    """The forms, unranked, and whether they are a sample of infinitely many."""
    found: list[Result] = []
    with lattices.sampling(size) as watch:
        for lexicon, lexeme, tags in cascade.readings(analysis):
            found += map(Result, lexicon.irregular.get((lexeme.lemma, tags), ()))
            for choice in lexicon.inflection.choices(tags, lexeme.stem_class):
                stem = lattices.word_lattice(lexeme.stem, cascade.alphabet)
                forms = run_forward([*lexicon.processes(choice), cascade.phonology], stem)
                found += (Result(spell(s), w, lexeme.guessed) for s, w in lattices.sample(forms))
    return found, watch.happened


def analyze(cascade: Cascade, word: str, guess: str, size: int) -> tuple[list[Result], bool]:
    """The analyses, unranked, and whether they are a sample of infinitely many."""
    surface = lattices.surface_lattice(word, cascade.alphabet)
    with lattices.sampling(size) as watch:
        underlying = cascade.phonology.backward(surface)
        searches = [_Search(cascade, reach, surface, underlying) for reach in cascade.reachable]
        found = [
            Result(lemma + tags)
            for lexicon in cascade.lexicons
            for (lemma, tags), forms in lexicon.irregular.items()
            if word in forms
        ]
        found += (result for search in searches for result in search.listed())
        if guess == "always" or (guess == "fallback" and not found):
            found += (result for search in searches for result in search.guessed())
    return found, watch.happened


class _Search:
    """The slots of one lexicon, undone from the outside in.

    Entries that lead to the same lattice share the rest of the work, so the slots do not multiply.
    """

    def __init__(
        self, cascade: Cascade, reach: ReachableForms, surface: Fst, underlying: Fst
    ) -> None:
        self._phonology, self._lexicon, self._surface = cascade.phonology, reach.lexicon, surface

        def narrowed(lattice: Fst, slot: int) -> Fst:
            """Undoing a deletion puts loops everywhere; keep those that earlier slots can write."""
            if slot and not fsts.has(lattice, pynini.ACYCLIC) and slot < len(reach.reaching):
                lattice = fsts.compose(lattice, reach.reaching[slot])
            return fsts.optimized(lattice)

        slots = self._lexicon.slots
        self._lattices = [narrowed(underlying, len(slots))]
        self._links: list[list[tuple[int, int]]] = [[]]  # lattice → (case, outer lattice)
        level = [0] if self._lattices[0].start() >= 0 else []
        for slot in reversed(range(len(slots))):
            numbers: dict[bytes, int] = {}
            for outer in level:
                for case, process in enumerate(slots[slot].processes):
                    inner = narrowed(process.backward(self._lattices[outer]), slot)
                    if inner.start() >= 0:
                        number = numbers.setdefault(inner.write_to_string(), len(self._lattices))
                        if number == len(self._lattices):
                            self._lattices.append(inner)
                            self._links.append([])
                        self._links[number].append((case, outer))
            level = list(numbers.values())
        self._innermost = level

    def _choices(self, lattice: int, classes: int) -> Iterator[Choice]:
        """The ways out from an innermost lattice that one of these classes allows."""
        narrowing = self._lexicon.narrowing
        pending = [(narrowing.nothing_chosen, 0, lattice, classes)]
        while pending:
            choice, slot, lattice, classes = pending.pop()
            if lattice == 0:
                yield choice
            for case, outer in self._links[lattice]:
                longer = narrowing.chosen(choice, slot, case)
                if possible := narrowing.possible(longer, classes):
                    pending.append((longer, slot + 1, outer, possible))

    def _stems(self, candidates: Fst, choice: Choice) -> list[tuple[str, float]]:
        steps = [*self._lexicon.processes(choice), self._phonology]
        check = None if all(step.exact for step in steps) else partial(run_forward, steps)
        return [(spell(s), w) for s, w in confirmed_strings(candidates, self._surface, check)]

    def listed(self) -> Iterator[Result]:
        lexicon, inflection = self._lexicon, self._lexicon.inflection
        for number in self._innermost:
            candidates = fsts.compose(self._lattices[number], lexicon.listed_stems)
            stems = (spell(labels) for labels, _ in lattices.all_strings(candidates))
            classes = mask_of(each.stem_class for stem in stems for each in lexicon.by_stem[stem])
            for choice in self._choices(number, classes):
                for stem, weight in self._stems(candidates, choice):
                    for lexeme in lexicon.by_stem[stem]:
                        if inflection.allows(choice, lexeme.stem_class):
                            yield Result(lexeme.lemma + inflection.tags_of(choice), weight)

    def guessed(self) -> Iterator[Result]:
        lexicon = self._lexicon
        for number in self._innermost:
            for stems, classes in lexicon.guesses_by_pattern():
                fitting = fsts.compose(self._lattices[number], stems)
                unlisted = fsts.difference(fitting, fsts.compose(fitting, lexicon.listed_lemmas))
                if not fsts.is_empty(unlisted):
                    for choice in self._choices(number, mask_of(classes)):
                        tags = lexicon.inflection.tags_of(choice)
                        for stem, weight in self._stems(unlisted, choice):
                            yield Result(stem + tags, weight, guessed=True)
