"""A stem and some morphemes, intersected: closed_interpretation(base & morphemes & word).

This is Walther's (2000) word form. All but the base is intersected once. For each stem, only the
reachable part of the product with its base is built: at most stem × constraint states.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any

from pynini import Fst

from morphkit.fst import fsts
from morphkit.onelevel import automata
from morphkit.onelevel.automata import SetAutomaton
from morphkit.onelevel.backward import Unwinder
from morphkit.onelevel.meaning import Constraint
from morphkit.onelevel.sets import EMPTY, SymbolSet
from morphkit.onelevel.system import System


class Wordform:
    def __init__(self, system: System, texts: Sequence[str]) -> None:
        self.system, self.texts = system, list(texts)
        self.morphemes = system.constraints(texts)
        self._matching = cache(self._matches)

    def __reduce__(self) -> tuple[Any, ...]:
        return Wordform, (self.system, self.texts)

    @cached_property
    def constraint(self) -> SetAutomaton:
        """All that does not depend on the stem, intersected once."""
        system, acceptors = self.system, self.system.acceptors
        whole = acceptors.open_intersection(system.intersection(self.morphemes), system.whole_word)
        # A base never produces a skip or a repeat, so paths that only consume one are of no use.
        usable = acceptors.symbol(system.space.any_segment)
        usable.union(acceptors.symbol(system.space.anything, produces=True)).closure()
        return acceptors.decoded(fsts.compose(whole, usable))

    @cached_property
    def unwinder(self) -> Unwinder:
        return Unwinder(self.system.stem_reader, self.constraint)

    def _matches(
        self, state: int, symbols: SymbolSet, produced: bool
    ) -> list[tuple[SymbolSet, int]]:
        meet = self.system.space.meet
        met = ((meet(s, symbols), t) for s, p, t in self.constraint.arcs[state] if p or produced)
        return [match for match in met if match[0]]

    def candidates(self, stem: Sequence[int]) -> SetAutomaton:
        """The words before optimization."""
        base, constraint, matching = (
            self.system.bases.enriched(stem),
            self.constraint,
            self._matching,
        )
        if not base.arcs or not constraint.arcs:
            return SetAutomaton([], set())

        def arcs(pair: tuple[int, int]) -> list[tuple[SymbolSet, bool, tuple[int, int]]]:
            return [
                (common, True, (place, target))
                for symbols, produced, place in base.arcs[pair[0]]
                for common, target in matching(pair[1], symbols, produced)
            ]

        return automata.explore(
            (0, 0), arcs, lambda p: p[0] in base.finals and p[1] in constraint.finals
        )

    def words(self, stem: Sequence[int]) -> SetAutomaton:
        space, declaration = self.system.space, self.system.declaration
        automaton = automata.determinized(space, self.candidates(stem))
        return automata.locally_optimal(space, automaton, declaration.costs, declaration.lookahead)

    def why_not(self, stem: Sequence[int]) -> str:
        """Which constraint, taking them in the order written, leaves nothing."""
        system, acceptors = self.system, self.system.acceptors
        sets = [system.realizations.get(label, EMPTY) for label in stem]
        rows: list[list[automata.SetArc]] = [[(s, True, n)] for n, s in enumerate(sets, 1)]
        forms: Fst = acceptors.encoded(SetAutomaton([*rows, []], {len(sets)}))
        for name, acceptor in system.stem:
            if fsts.is_empty(forms := acceptors.open_intersection(forms, acceptor)):
                short = ", which needs two segments" * (name == "base" and len(stem) < 2)
                return f"the stem breaks the constraint '{name}'{short}"
        word = [Constraint(name, system.blind_to_technical(each)) for name, each in system.word]
        constraints = [*self.morphemes, *word]
        producing = [n for n, c in enumerate(constraints) if acceptors.has_producer(c.acceptor)]
        forms = acceptors.encoded(system.bases.enriched(stem))
        for number, (name, acceptor) in enumerate(constraints):
            if fsts.is_empty(forms := acceptors.open_intersection(forms, acceptor)):
                return f"the constraint '{name}' leaves no form{self._lacking_loops(acceptor)}"
            if number >= max(producing, default=0) and fsts.is_empty(acceptors.closed(forms)):
                return (
                    f"the constraint '{name}' leaves only forms with a symbol that nothing produces"
                )
        return "local optimization leaves no form; change 'costs' or 'lookahead'"

    def _lacking_loops(self, acceptor: Fst) -> str:
        """Advice, where a constraint brings segments of its own and the stem has no room."""
        system = self.system
        arcs = (arc for row in system.acceptors.decoded(acceptor).arcs for arc in row)
        brings = any(produces and system.space.segments_in(s) for s, produces, _ in arcs)
        lacking = brings and not system.declaration.self_loops
        return "; for an affix, add self_loops to 'enrich'" * lacking
