"""The likely mistakes in the ways through a grammar: empty loops, and hidden alternatives."""

from __future__ import annotations

from collections.abc import Iterator

from pynini import Fst

from morphkit.core import graphs
from morphkit.core.errors import MorphkitError
from morphkit.core.located import where_of
from morphkit.fst import fsts
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.cells import Routes
from morphkit.grammar.model.slots import Case
from morphkit.process.approximation import ImageBound
from morphkit.process.copy.replay import Replay
from morphkit.process.copy.sites import nonempty
from morphkit.process.first import First
from morphkit.process.step import Step


class _Unchanged(ImageBound):
    """Keeps the forms that a step may leave as they are."""

    def transducer(self, step: Step, forms: Fst) -> Fst:
        graph = fsts.graph_of(step.fst)
        if graph.start < 0:
            return step.fst
        kept = fsts.explore(
            graph.start, lambda s: (a for a in graph.arcs[s] if a[0] == a[1]), graph.finals.get
        )
        return fsts.minimal(fsts.compose(forms, kept))

    def replay(self, step: Replay, forms: Fst) -> Fst:
        return forms

    def opaque(self, step: Step, forms: Fst) -> Fst:
        return self.choice(step, forms)


def silent_loops(cascade: Cascade) -> Iterator[MorphkitError]:
    words = nonempty(fsts.any_string(cascade.inner_alphabet.labels))
    looping = (case for case in cascade.graph.looping if not case.compound)
    silent = {c for c in looping if not fsts.is_empty(_Unchanged().through(c.process, words))}
    arcs = (
        [[arc for arc in row if arc[0] in silent] for row in cascade.cells.arcs] if silent else []
    )
    for case in Routes(arcs, set()).looping():
        if isinstance(case, Case) and case.leaves:
            yield MorphkitError(
                f"the loop through '{case.shown}' can write nothing, so analyses are endless",
                where_of(case.tags),
                "Give an entry on it an affix. Or let it be taken only once: "
                "with: {derived: yes}, unless: {derived: yes}.",
            )


def idle_guesses(cascade: Cascade) -> Iterator[MorphkitError]:
    for case in {id(c.definition): c for c in cascade.graph.cases if c.guess}.values():
        if case.compound and not cascade.named[case.compound].guesses:
            yield MorphkitError(
                f"'{case.shown}' may add an unlisted stem, but '{case.compound}' guesses none",
                where_of(case.definition["guess"]),
                "Give that lexicon a 'guess', the pattern of its unlisted stems.",
            )


def unreachable_alternatives(cascade: Cascade) -> Iterator[MorphkitError]:
    roots = [*cascade.processes.values(), cascade.phonology, cascade.relax]
    roots += (case.process for case in cascade.graph.cases)
    steps = graphs.breadth_first(roots, lambda step: step.children)
    for step in {step.children: step for step in steps if isinstance(step, First)}.values():
        left = fsts.any_string(step.alphabet.labels)
        for number, child in enumerate(step.children, 1):
            if not child.exact:
                break
            if number > 1 and fsts.is_empty(fsts.compose(left, child.domain)):
                yield MorphkitError(
                    f"alternative {number} of this 'first' ({child.name}) can never be reached: "
                    "one before it applies to every word that it would take",
                    child.where if child.anonymous else step.where,
                    "Put the more particular one first. A rule applies to every word, changed or "
                    "not, so it can only stand last; 'delete' and 'infix' fail without a match.",
                )
            left = fsts.minimal(fsts.difference(left, child.domain))
