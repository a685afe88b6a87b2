"""Words that are listed whole, and those that are left to the lattices.

The loop cannot run a few kinds of step, such as a copy whose site has to be searched for. If a
lexicon's words that use one are few, they are listed with their analyses, as irregular forms are.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator
from functools import partial

from pynini import Fst

from morphkit.core.graphs import leading_to
from morphkit.core.symbols import spell
from morphkit.fst import fsts, lattices
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.cells import Cells
from morphkit.grammar.model.derivations import Derivation, analysis_of, forms_of, parse_of
from morphkit.grammar.model.lexicon import Lexicon
from morphkit.grammar.model.slots import Case
from morphkit.lookup import tables
from morphkit.process.combinators import run_forward

_MOST_WHOLE_WORDS = 30_000


class Lacking:
    """The words of a lexicon that take a case which is not `usable`. With None, all its words."""

    def __init__(self, cascade: Cascade, lexicon: Lexicon, usable: Collection[Case] | None) -> None:
        cells, self._usable = cascade.cells, usable
        lacking = {
            node
            for node, arcs in enumerate(cells.arcs)
            if usable is None or any(isinstance(c, Case) and c not in usable for c, _ in arcs)
        }
        needing = leading_to(cells.edges, lacking)
        starts = {group: node for group, node in cells.arcs[0] if node in needing}
        self.has_guesses = any(guess.group in starts for guess in lexicon.guesses)
        self._lexemes = [each for each in lexicon.listed if each.group in starts] if starts else []
        groups = {lexeme.group for lexeme in self._lexemes}
        self._rests = {group: cells.starting_at(starts[group]) for group in groups}
        sizes = {group: _size(rest) for group, rest in self._rests.items()}
        self.are_few = sum(sizes[each.group] for each in self._lexemes) <= _MOST_WHOLE_WORDS
        """Whether its words with listed stems are few enough to be listed whole."""

    def derivations(self) -> Iterator[Derivation]:
        for lexeme in self._lexemes:
            for path in self._rests[lexeme.group].listed():
                if self._usable is None or any(case not in self._usable for case in path):
                    yield lexeme, *(case for case in path if isinstance(case, Case))


def _size(rest: Cells) -> float:
    has_compounds = any(isinstance(label, int) for label in rest.labels)
    return math.inf if has_compounds or rest.looping() else rest.size()


class Listing:
    def __init__(self, cascade: Cascade) -> None:
        self._cascade, self._anything = cascade, fsts.any_string(cascade.alphabet.labels)
        self.words: list[tables.Whole] = []
        self.analyses: list[tables.Whole] = []
        self.beyond: list[tuple[int, Fst]] = []
        """As in `tables.Outline`."""
        self.is_complete = True
        """Whether it has every word with listed stems that takes a case which is not usable."""

    def add_lacking(self, lexicon: Lexicon, usable: Collection[Case] | None) -> None:
        lacking = Lacking(self._cascade, lexicon, usable)
        if lacking.has_guesses:
            self.beyond.append((tables.BEYOND_GUESSES, self._anything))
        if not lacking.are_few:
            self._leave_all_words()
            return
        for derivation in lacking.derivations():
            self._add(derivation)

    def add_irregular(self) -> None:
        cascade = self._cascade
        for form, entries in cascade.by_irregular_form.items():
            for analysis, each in entries:
                spellings = {form: 0.0}
                if cascade.is_relaxed:
                    spellings |= self._spellings(
                        partial(run_forward, [cascade.relax], cascade.before_relax_of(each, form))
                    )
                parse, cost = cascade.parse_of_irregular(each), each.lexeme.weight
                self.words += (
                    tables.Whole(w, analysis, cost + n, parse) for w, n in spellings.items()
                )
                self.analyses.append(tables.Whole(analysis, form, cost, parse))

    def _spellings(self, run: Callable[[], Fst]) -> dict[str, float]:
        with lattices.sampling(1) as watch:
            relaxed = run()
            is_finite = fsts.is_finite(relaxed) and not watch.happened
        if not is_finite:
            self.beyond.append((tables.BEYOND_ALL, self._anything if watch.happened else relaxed))
        found = lattices.all_strings(relaxed) if is_finite else []
        return {spell(labels): w for labels, w in sorted(found, key=lambda each: -each[1])}

    def _leave_all_words(self) -> None:
        if self.is_complete:
            self.beyond.append((tables.BEYOND_ALL, self._anything))
        self.is_complete = False

    def _add(self, derivation: Derivation) -> None:
        with lattices.sampling(1) as watch:
            found = lattices.sample(forms_of(self._cascade, derivation))
        if watch.happened:
            self._leave_all_words()
        analysis, parse = analysis_of(derivation), parse_of(self._cascade, derivation)
        self.analyses += (tables.Whole(analysis, spell(s), weight, parse) for s, weight in found)
        relaxed = partial(forms_of, self._cascade, derivation, relaxed=True)
        for word, weight in self._spellings(relaxed).items():
            self.words.append(tables.Whole(word, analysis, weight, parse))
