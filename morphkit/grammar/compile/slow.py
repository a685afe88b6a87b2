"""Telling the writer of a grammar what keeps its words from the lookup tables."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from morphkit.core.errors import LimitError, MorphkitError, Where
from morphkit.core.located import where_of
from morphkit.grammar.compile.listing import Lacking
from morphkit.grammar.compile.programs import is_opaque, stand_in
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.slots import Case
from morphkit.onelevel.process import OneLevelStep
from morphkit.process.copy.replay import Replay, Unreplay
from morphkit.process.copy.site_search import SearchedSite
from morphkit.process.step import Step
from morphkit.process.walk import Walk

_FIXES = {
    SearchedSite: "Give its target or its 'over' a longest length, as in C? V or .{1,4}.",
    Unreplay: "Give what it compares a longest length, as in C? V or .{1,4}.",
    OneLevelStep: "Write it with copy, infix and rule, or give its parts a longest length.",
}
_OTHER_FIX = "Write it with rules, affixes and copies, or with a smaller machine."


class _Opaque(Walk[list[Step]]):
    """Collects the steps that the loop cannot run."""

    def transducer(self, step: Step, forms: list[Step]) -> list[Step]:
        return forms

    def replay(self, step: Replay, forms: list[Step]) -> list[Step]:
        return forms

    def trial(self, step: Step, forms: list[Step]) -> list[Step]:
        return self.choice(step, forms)

    def opaque(self, step: Step, forms: list[Step]) -> list[Step]:
        if machines := stand_in(step):
            return self.through(machines, forms)
        return [*forms, step] if is_opaque(step) else forms

    def merged(self, ways: list[list[Step]]) -> list[Step]:
        return [*dict.fromkeys(step for way in ways for step in way)]


def slow_entries(cascade: Cascade) -> list[MorphkitError]:
    """Each entry, or step of the phonology, that leaves words to the lattices."""
    with suppress(LimitError):
        return [*_slow_entries(cascade)]
    return []


def _slow_entries(cascade: Cascade) -> Iterator[MorphkitError]:
    walk = _Opaque()
    if finishing := walk.in_order([cascade.before_relax, cascade.relax], []):
        if words := _slowed(cascade, None):
            key = "phonology" if walk.through(cascade.phonology, []) else "relax"
            place = next(where_of(each) for each in cascade.description if each == key)
            yield _note(f"'{finishing[0].name}' in '{key}'", words, finishing[0], place)
        return
    steps = {case: walk.through(case.process, []) for case in cascade.graph.cases}
    if not any(steps.values()):
        return
    words = _slowed(cascade, {case for case in steps if not steps[case]})
    used = cascade.used_cases
    entries = {(case.slot, case.tags): case for case in steps if steps[case] and case in used}
    for case in entries.values() if words else ():
        yield _note(f"the entry '{case.shown}'", words, steps[case][0], where_of(case.tags))


def _slowed(cascade: Cascade, usable: set[Case] | None) -> str:
    lacking = [Lacking(cascade, lexicon, usable) for lexicon in cascade.lexicons]
    if not all(each.are_few for each in lacking):
        return "every word"
    return "every word that needs a guess" if any(each.has_guesses for each in lacking) else ""


def _note(subject: str, words: str, step: Step, where: Where | None) -> MorphkitError:
    cause = f"{subject} cannot go into the lookup tables, so {words} is analysed many times slower"
    return MorphkitError(cause, where, _FIXES.get(type(step), _OTHER_FIX))
