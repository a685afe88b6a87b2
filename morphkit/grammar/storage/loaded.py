"""A loaded grammar: its cascade and its tables, each made when first needed, and lookup by them."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, UnknownSymbolError
from morphkit.core.results import Results, check_limit, no_results, ranked
from morphkit.grammar.storage.inputs import check_input
from morphkit.lookup.fast import FastLookup
from morphkit.lookup.tables import Tables

if TYPE_CHECKING:
    from morphkit.grammar.model.cascade import Cascade


class LoadedGrammar:
    @cached_property
    def cascade(self) -> Cascade:
        raise NotImplementedError

    @cached_property
    def tables(self) -> Tables | None:
        return self._tabulated()

    def _tabulated(self) -> Tables | None:
        from morphkit.grammar.compile.tabulate import tabulate

        return tabulate(self.cascade)

    def compiled(self) -> bytes:
        raise NotImplementedError

    @property
    def name(self) -> str:
        return str(self.cascade.description.get("name", "untitled"))

    @property
    def alphabet(self) -> Alphabet:
        return (self.tables or self.cascade).alphabet

    @cached_property
    def _lookups(self) -> dict[bool, FastLookup | None]:
        return {}

    def fast(self, analysing: bool) -> FastLookup | None:
        if analysing not in self._lookups:
            self._lookups[analysing] = self.tables and FastLookup(self.tables, analysing)
        return self._lookups[analysing]

    def generate(self, analysis: str, limit: int | None = None) -> Results:
        results = self._look_up(False, analysis, "always", limit)
        return results if results or results.cut else self._without_result(analysis, False)

    def analyze(self, word: str, guess: str = "fallback", limit: int | None = None) -> Results:
        try:
            results = self._look_up(True, word, guess, limit)
        except UnknownSymbolError as error:
            return no_results(error)
        return results if results or results.cut else self._without_result(word, True)

    def _without_result(self, text: str, analysing: bool) -> Results:
        """An empty list, with a note if the input has a mistake in it."""
        try:
            check_input(text, analysing, self.tables or self.cascade)
        except MorphkitError as error:
            return no_results(error)
        return Results()

    def _look_up(self, analysing: bool, text: str, guess: str, limit: int | None) -> Results:
        size = check_limit(limit)
        limits.check("word_length", len(text), "the word")
        fast = self.fast(analysing)
        found, endless = fast.word(text, guess) if fast else None, False
        if found is None:
            from morphkit.grammar.model import lattice_lookup

            if analysing:
                found, endless = lattice_lookup.analyze(self.cascade, text, guess, size)
            else:
                found, endless = lattice_lookup.generate(self.cascade, text, size)
        results = ranked(found, limit, endless)
        limits.check("results", len(results), "the number of results")
        return results
