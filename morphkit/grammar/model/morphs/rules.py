"""Rewrite rules, and machines from elsewhere, on forms that know their morphs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import pynini
from pynini import Fst

from morphkit.core import graphs
from morphkit.core.notation.riding import BARE
from morphkit.core.patterns import Place, Replacement, items_of, one_symbol
from morphkit.core.symbols import FIRST_HIDDEN
from morphkit.fst import fsts
from morphkit.fst.lattices import Labels
from morphkit.fst.marks import START
from morphkit.grammar.model.morphs import settling
from morphkit.grammar.model.morphs.gaps import Gaps, conceivable_gaps
from morphkit.grammar.model.morphs.hidden import Hidden
from morphkit.grammar.model.morphs.machines import relabelled
from morphkit.grammar.model.morphs.partners import Rewrite
from morphkit.grammar.model.morphs.settling import BRACKETS, Inserting
from morphkit.grammar.model.morphs.tracked import Tracked
from morphkit.process.alignment import Alignment
from morphkit.process.rewrite.rules import Rule
from morphkit.process.step import Step

_FOLLOWED = 6
"""So many symbols of one result can have partners. A result may be endless."""


def with_brackets_as(label: int, machines: Sequence[Fst]) -> list[Fst]:
    return [*machines[:-1], relabelled(machines[-1], {}, dict.fromkeys(BRACKETS, label))]


def _by_arcs(machine: Fst, hidden: Hidden, number: int, inserting: Inserting) -> list[Fst]:
    """For a machine that passes hidden symbols anywhere."""
    inserts = any(writes and not reads for reads, writes, _ in fsts.distinct_arcs(machine))
    if not inserts and not hidden.claims:
        return [machine]
    machine = settling.bracketed_by_arcs(fsts.optimized(machine))
    return with_brackets_as(0, [machine, *settling.settling(machine, hidden, number, inserting)])


def _rewrites_of_arcs(machine: Fst) -> Iterator[Rewrite]:
    return ((old, 0, new) for old, new, _ in fsts.distinct_arcs(machine) if 0 != old != new != 0)


class TrackedMachine(Tracked[Step]):
    """Any FST. What it writes continues the symbol that the same arc reads."""

    def __init__(self, plain: Step, hidden: Hidden, inserting: Inserting) -> None:
        super().__init__(plain, hidden)
        self._inserting = inserting

    def expand(self) -> Step:
        passing = fsts.ignoring(self.plain.fst, self.hidden.labels)
        if fsts.has(passing, pynini.ACCEPTOR):
            return self.regular(passing)
        return self.in_a_row(_by_arcs(passing, self.hidden, self.number, self._inserting))

    def rewrites(self) -> Iterator[Rewrite]:
        return _rewrites_of_arcs(self.plain.fst)


class TrackedRule(Tracked[Rule]):
    def __init__(self, plain: Rule, hidden: Hidden, inserting: Inserting) -> None:
        super().__init__(plain, hidden)
        self._inserting = inserting

    @cached_property
    def gaps(self) -> Gaps:
        rule = self.plain
        tier = rule.projection.labels if rule.projection else None
        return Gaps(self.hidden, rule.places, rule.inside, tier)

    @cached_property
    def preparing(self) -> list[Fst]:
        """What makes a form ready for the rule's own machine."""
        hidden, projection = self.hidden.labels, self.plain.projection
        labelling = self.gaps.labelling(backward=self.plain.direction == "rtl")
        if not projection or not projection.fills:
            return labelling
        # A placeholder stands right after its bearer, and so belongs to the same morph.
        filling = fsts.ignoring(projection.filling(), hidden)
        anything = fsts.any_string(fsts.labels_of(filling))
        late = fsts.concat(anything, fsts.one_of(hidden), fsts.linear([BARE]), anything)
        return [fsts.compose(filling, fsts.difference(anything, late)), *labelling]

    def on_forms(self, machine: Fst) -> Fst:
        """A machine for the rule's tier as one for whole forms. Hidden symbols pass anywhere."""
        projection = self.plain.projection
        return fsts.ignoring(
            projection.passing(machine) if projection else machine, self.hidden.labels
        )

    def expand(self) -> Step:
        rule, hidden = self.plain, self.hidden
        if rule.projection:
            machines = *self.preparing, self.on_forms(rule.on_its_tier(self.gaps.possible))
            whole = fsts.optimized(fsts.compose(*machines))
            return self.in_a_row(_by_arcs(whole, hidden, self.number, Inserting()))
        if not hidden.claims and all(map(_goes_symbol_by_symbol, rule.replacements)):
            machine = rule.on_its_tier(self.gaps.possible)
            if all(reads or not writes for reads, writes, _ in fsts.distinct_arcs(machine)):
                return self.in_a_row([*self.preparing, self.on_forms(machine)])
        return self.in_a_row(with_brackets_as(0, self.settled))

    @cached_property
    def settled(self) -> list[Fst]:
        """The FSTs that do its work in a row. The last still writes the brackets of `settling`."""
        machine = self.plain.on_its_tier(self.gaps.possible, bracketing=True)
        machine = fsts.optimized(settling.bracketed(machine, self.hidden, self.gaps.labels))
        after = settling.settling(machine, self.hidden, self.number, self._inserting)
        return [*self.preparing, machine, *after]

    @cached_property
    def telling(self) -> list[Fst]:
        machine = self.plain.on_its_tier(self.gaps.possible, telling=True)
        return [*self.preparing, self.on_forms(machine)]

    @cached_property
    def bracketing(self) -> list[Fst]:
        return [self.fst] if self.plain.projection else with_brackets_as(START, self.settled)

    def aligned(self, word: Labels, output: Labels) -> Alignment:
        if word == output:
            return super().aligned(word, output)
        return self.plain.aligned_by(self.bracketing, word, output)

    def rewrites(self) -> Iterator[Rewrite]:
        gaps = conceivable_gaps(self.plain.places, self.plain.inside)
        if self.plain.projection:
            return _rewrites_of_arcs(self.plain.on_its_tier(gaps))
        return _rewrites_of_matches(fsts.graph_of(self.plain.on_its_tier(gaps, bracketing=True)))


def _goes_symbol_by_symbol(replacement: Replacement) -> bool:
    """If it also writes each symbol as it reads one, the headers can stay where they are."""
    symbols = [item for item in items_of(replacement.target) if not isinstance(item, Place)]
    return not items_of(replacement.result) or (len(symbols) == 1 and bool(one_symbol(symbols[0])))


def _rewrites_of_matches(graph: fsts.Graph) -> Iterator[Rewrite]:
    Point = tuple[int, int, int]  # state, the first symbol read, how many have been written

    def outside(state: int) -> Iterator[int]:
        for arc in graph.arcs[state]:
            if arc.writes != START:
                yield arc.target
            else:
                inside = graphs.breadth_first([(arc.target, 0, 0)], within)
                yield from (
                    a.target for s, _, _ in inside for a in graph.arcs[s] if a.writes == START
                )

    def within(here: Point) -> Iterator[Point]:
        state, first, count = here
        for reads, writes, _, target in graph.arcs[state]:
            if writes != START:
                symbol = reads if reads < FIRST_HIDDEN else 0
                yield target, first or symbol, min(count + bool(writes), _FOLLOWED)

    states = graphs.breadth_first([graph.start], outside)
    for opening in {a.target for state in states for a in graph.arcs[state] if a.writes == START}:
        places = [*graphs.breadth_first([(opening, 0, 0)], within)]
        firsts = {first for _, first, _ in places} - {0}
        for state, first, count in places:
            for reads, writes, _, _ in graph.arcs[state] if count < _FOLLOWED else ():
                if writes not in (0, START):
                    # A rule that runs from the right may write before it has read.
                    known = first or (reads if reads < FIRST_HIDDEN else 0)
                    yield from ((old, count, writes) for old in ([known] if known else firsts))
