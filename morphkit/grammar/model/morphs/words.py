"""A whole grammar on forms that know their morphs: its slots, its phonology and its `relax`."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import partial
from typing import NamedTuple

from morphkit.core import graphs
from morphkit.core.alphabet import Alphabet
from morphkit.fst import fsts
from morphkit.grammar.model.morphs import needs
from morphkit.grammar.model.morphs.alone import Alone
from morphkit.grammar.model.morphs.foresight import foresee, foresee_in_slots
from morphkit.grammar.model.morphs.tracked import Erasing
from morphkit.grammar.model.morphs.tracking import Author, Tracking
from morphkit.grammar.model.words import END, WordGraph
from morphkit.process.combinators import Chain
from morphkit.process.copy.edits import EdgeAffix
from morphkit.process.step import Step


class Finishing(NamedTuple):
    """As the `Cascade` has them."""

    phonology: Step
    before_relax: Step
    relax: Step
    inner_alphabet: Alphabet
    after_copies: Collection[object] = ()
    """The rules with `identity` that come after a copy, as `Tracking.finish` gives them."""


def tracked_grammar(graph: WordGraph, phonology: Step, relax: Step) -> Finishing:
    """Gives each case of the graph a process that keeps track of morphs, if any step needs that."""
    alphabet, roots = phonology.alphabet, [phonology, relax, *(c.process for c in graph.cases)]
    if not any(map(needs.needs_hidden, dict.fromkeys(roots))):
        return Finishing(phonology, phonology, relax, alphabet)
    tracking = Tracking(alphabet, roots, is_alone=False)
    hidden = tracking.hidden
    author = Author(
        number=_track_cases(graph, tracking, roots[:2]) if tracking.asked else Author.number
    )
    finished: Step
    if needs.needs_hidden(relax):
        before_relax = tracking.tracked(phonology, author)
        finished = Chain(
            [*before_relax.parts, Erasing(hidden, phonology)], alphabet, phonology.name
        )
        relax = tracking.finishing(relax, author)
    else:
        finished = before_relax = tracking.finishing(phonology, author)
    after_copies = tracking.finish()
    finished.alphabet = hidden.alphabet
    for case in graph.cases:
        if case.flag:
            case.process = _silent_suffix(case.flag, hidden.alphabet)
        elif case.compound and tracking.asked:
            stem = _silent_suffix(hidden.stem.header(is_new=True), hidden.alphabet)
            name, where = case.process.name, case.process.where
            case.process = Chain([case.process, stem], hidden.alphabet, name)
            case.process.where, case.process.anonymous = where, True
    if hidden.claims:
        words = partial(fsts.any_string, alphabet.labels)
        foresee_in_slots(graph, foresee(before_relax, foresee(relax, words)), hidden.alphabet)
    return Finishing(finished, before_relax, relax, hidden.alphabet, after_copies)


def _silent_suffix(label: int, alphabet: Alphabet) -> Step:
    step = EdgeAffix((), [label], alphabet, "nothing")
    step.silent = step.anonymous = True
    return step


def _track_cases(graph: WordGraph, tracking: Tracking, last: list[Step]) -> int:
    """Gives the first number that is free for a morph after the slots."""
    free = dict.fromkeys(range(len(graph.slots)), Author.number)
    looping = {case.slot for case in graph.looping}
    moving = [case.slot for case in graph.cases if needs.has_move(case.process)]
    moved = graphs.leading_to(graph.edges, [END] if any(map(needs.has_move, last)) else moving)
    alike: dict[object, tuple[Step, int]] = {}
    for part in reversed(graphs.components(graph.edges)):
        first, number = len(tracking.leaves), max(free[slot] for slot in part)
        for slot in sorted(part):
            numbers = [number]
            for case in graph.slots[slot].cases:
                author = tracking.author(case.singles, case.clitic, case.process, number)
                author.is_moved = slot in moved
                # Cases that share a process go on sharing one, which keeps the tables small.
                key = slot, case.target, case.compound, case.process.as_written, author.kinds
                if key not in alike or not case.process.as_written.children:
                    alike[key] = tracking.tracked(case.process, author), author.number
                case.process = alike[key][0]
                numbers.append(alike[key][1])
            number = max(numbers)
        if not looping.isdisjoint(part):
            tracking.loops.append(range(first, len(tracking.leaves)))
        for target in (target for slot in part for target in graph.edges[slot]):
            free[target] = max(free[target], number)
    return free[END]


def check_copied(runs: Iterable[object], roots: Iterable[Step]) -> None:
    """Raises for a rule with `identity` that comes after no copy, wherever it is used.

    `runs` are the whole grammar, and the processes as they run alone.
    """
    after_copies = {
        step for run in runs if isinstance(run, Finishing | Alone) for step in run.after_copies
    }
    for step in needs.steps_in(roots):
        if needs.has_identity(step) and (step.where, step.name) not in after_copies:
            raise needs.nothing_copied(step)
