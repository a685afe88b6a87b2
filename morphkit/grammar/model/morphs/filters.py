"""`require` and `forbid` on forms that know their morphs."""

from __future__ import annotations

from pynini import Fst

from morphkit.buffered.languages import Language
from morphkit.buffered.marked import MARKS, cleaned, words_side
from morphkit.buffered.processes import Filter, Tested
from morphkit.core.errors import MorphkitError
from morphkit.core.symbols import EDGE
from morphkit.fst import fsts, guards
from morphkit.fst.lattices import Labels, Weighted
from morphkit.grammar.model.morphs.gaps import Gaps
from morphkit.grammar.model.morphs.machines import each_of, relabelled
from morphkit.grammar.model.morphs.tracked import Tracked
from morphkit.process.combinators import Regular
from morphkit.process.copy.replay import Replay
from morphkit.process.step import Step


class _TestedOnForms(Tested):
    """Its marked machine reads hidden symbols too, and keeps them out of its buffer."""

    def __init__(self, language: Language, forbid: bool, name: str, copies: int) -> None:
        super().__init__(language, forbid, name)
        self._replay = Replay(language.alphabet, name, copies, holes_first=False)

    def _passed(self, word: Labels) -> list[Weighted]:
        marked = fsts.image(fsts.linear(word), words_side(self.language.marked))
        matches = not fsts.is_empty(self._replay.backward(marked))
        return [(word, 0.0)] if matches != self.forbid else []

    def copier(self) -> Step:
        raise MorphkitError(f"the words that pass '{self.name}' cannot be listed", self.where)


class TrackedFilter(Tracked[Filter]):
    def expand(self) -> Step:
        plain, hidden = self.plain, self.hidden
        if plain.guarded is None and isinstance(plain.body, Regular):
            return self.regular(fsts.ignoring(plain.fst, hidden.labels))
        marked = plain.language.closed.marked if plain.guarded is None else self._with_places()
        if fsts.labels_of(marked).isdisjoint(MARKS):
            words = fsts.minimal(fsts.inputs(marked))
            anything = fsts.any_string(self.alphabet.labels)
            return self.regular(fsts.difference(anything, words) if plain.forbid else words)
        if plain.guarded is None:
            marked = fsts.compose(each_of([*hidden.plain.labels, *MARKS], hidden.labels), marked)
        copies = max(plain.language.closed.folded.counts)
        if len(plain.language.closed.folded.counts) > 1:
            raise MorphkitError(
                "where rules see morphs, a machine must have one number of copies for every base",
                fix="Write one machine for each number.",
            )
        language = Language(cleaned(marked), self.alphabet)
        return _TestedOnForms(language, plain.forbid, self.name, copies)

    def _with_places(self) -> Fst:
        """The marked machine, reading forms."""
        guarded, hidden = self.plain.guarded, self.hidden
        gaps = Gaps(hidden, guards.places_tested(guarded))
        tests = fsts.star(fsts.union(map(fsts.writing, guards.passable(guards.NO_PLACE))))
        outside = fsts.star(fsts.concat(tests, fsts.writing(EDGE)))
        beyond = fsts.star(fsts.concat(fsts.writing(EDGE), tests))
        word = guards.guarding(gaps.possible, hidden.plain.labels, MARKS)
        marked = fsts.compose(fsts.concat(outside, word, beyond), guarded)
        marked = fsts.optimized(relabelled(marked, {}, dict.fromkeys([*guards.GUARDS, EDGE], 0)))
        passing = each_of([*hidden.plain.labels, *MARKS, *gaps.labels], hidden.labels)
        return gaps.resolved(fsts.compose(passing, marked), MARKS)

    def build_fst(self) -> Fst:
        if self.plain.guarded is None:
            return fsts.ignoring(self.plain.fst, self.hidden.labels)
        return super().build_fst()

    def why_not(self, labels: Labels) -> str:
        return self.plain.why_not(labels)
