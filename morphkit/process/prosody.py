"""Syllables, feet and stress for ordinary grammars, as marks that an FST writes into the word.

    [⟨ˈka⟩⟨ta⟩]⟨mi⟩

The well-formed marked words are built as an acceptor, in which a word has one marking at most.
The FST is that acceptor with the marks taken off its input side.

Nuclei are leftmost and longest, and onsets maximal; worse parses are subtracted as regular sets.
The machine has some tens of states, times the size of the onset and rhyme patterns.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from pynini import Fst

from morphkit.core.alphabet import Alphabet
from morphkit.core.notation.riding import Riding
from morphkit.fst import fsts
from morphkit.fst.acceptors import Dfa
from morphkit.fst.guards import places_tested
from morphkit.fst.lattices import Labels
from morphkit.fst.marks import CLOSE, OPEN
from morphkit.process.combinators import Derived, Regular
from morphkit.process.step import Step

MARKS = "⟨⟩[]ˈ⟪⟫"
_BEGIN, _END, _BEGIN_FOOT, _END_FOOT, _STRESS, _BEGIN_HEAVY, _END_HEAVY = _MARKS = [
    *map(ord, MARKS)
]
OPENING = (_BEGIN_FOOT, _BEGIN, _BEGIN_HEAVY, _STRESS)
CLOSING = (_END, _END_HEAVY, _END_FOOT)

_PLACES = {"initial": 0, "second": 1, "final": -1, "penultimate": -2, "antepenultimate": -3}
STRESSES = (*_PLACES, *(f"heavy {place}" for place in _PLACES), "first heavy", "last heavy")


class Prosody(NamedTuple):
    nucleus: Fst
    onset: Fst | None = None
    """What may begin a syllable inside a word; by default, one consonant."""
    heavy: Fst | None = None
    """The heavy rhymes; by default, those of two symbols or more."""
    stress: Sequence[str] = ()
    feet: str | None = None
    moraic: bool = False


def rising_clusters(levels: Sequence[Iterable[int]]) -> Fst:
    """The strings in which each symbol is of a later level than the one before it."""
    level_of = {label: number for number, level in enumerate(levels) for label in level}
    return fsts.explore(
        -1, lambda last: ((s, s, 0, n) for s, n in level_of.items() if n > last), lambda _: 0
    )


def segments_of(alphabet: Alphabet) -> list[int]:
    riding = Riding(alphabet).marks
    return [label for label in alphabet.labels if label not in _MARKS and label not in riding]


def unmarking(alphabet: Alphabet) -> Step:
    pairs = [(label, 0 if label in _MARKS else label) for label in alphabet.labels]
    return Regular(fsts.optimized(fsts.star(fsts.pairs(pairs))), alphabet, "remove the marks")


def _string(*parts: Fst | int) -> Fst:
    return fsts.concat(*(fsts.linear([p]) if isinstance(p, int) else p for p in parts))


def _maybe(fst: Fst) -> Fst:
    return fsts.union([fst, _string()])


class Marking(Derived):
    """Writes the marks."""

    def __init__(self, prosody: Prosody, alphabet: Alphabet, name: str) -> None:
        super().__init__(alphabet, name)
        self.prosody = prosody
        self._segment = fsts.one_of(segments_of(alphabet))
        self._segments = fsts.any_string(segments_of(alphabet))
        self._light = _string(_BEGIN, self._segments, _END)
        self._heavy = _string(_BEGIN_HEAVY, self._segments, _END_HEAVY)
        self._syllable = fsts.union([self._light, self._heavy])

    @property
    def places(self) -> set[str]:
        """Those that its patterns name."""
        return places_tested(*(each for each in self.prosody[:3] if each is not None))

    def expand(self) -> Step:
        words = self._syllabified
        if self.prosody.stress:
            words = fsts.compose(fsts.ignoring(words, [_STRESS]), self._stressed())
        if self.prosody.feet:
            words = fsts.ignoring(fsts.minimal(words), [_BEGIN_FOOT, _END_FOOT])
            # Only a foot's own place is free: the stress stands inside its syllable.
            words = fsts.compose(words, fsts.ignoring(self._footed(), [_STRESS]))
        if riding := Riding(self.alphabet):
            # A tone stays right after its bearer, and adds nothing to the weight of a syllable.
            bearing = _string(self._segment, fsts.any_string(sorted(riding.marks)))
            attached = fsts.star(fsts.union([bearing, fsts.one_of(_MARKS)]))
            words = fsts.compose(fsts.ignoring(fsts.minimal(words), sorted(riding.marks)), attached)
        machine = fsts.minimal(words).relabel_pairs(ipairs=[(mark, 0) for mark in _MARKS])
        return Regular(machine, self.alphabet, self.name)

    def why_not(self, labels: Labels) -> str:
        if any(label in _MARKS for label in labels):
            return f"it already holds one of the marks {' '.join(MARKS)}"
        return "it has no nucleus, so no syllable"

    @cached_property
    def _syllabified(self) -> Fst:
        """Nuclei are leftmost and longest; then each takes the longest onset that it may."""
        segments, some = self._segments, _string(self._segment, self._segments)
        nucleus = fsts.minimal(fsts.compose(self.prosody.nucleus, some))
        alone = Dfa(nucleus)
        consonant = fsts.one_of(s for s in segments_of(self.alphabet) if not alone.accepts([s]))
        onset = consonant if self.prosody.onset is None else self.prosody.onset
        heavy = _string(self._segment, some) if self.prosody.heavy is None else self.prosody.heavy
        begins, ends = fsts.one_of([_BEGIN, _BEGIN_HEAVY]), fsts.one_of([_END, _END_HEAVY])
        marks = [*_MARKS, OPEN, CLOSE]
        anything = fsts.any_string([*segments_of(self.alphabet), *marks])

        rhyme = _string(OPEN, nucleus, CLOSE, segments)
        heavy = fsts.compose(rhyme, fsts.ignoring(heavy, [OPEN, CLOSE]))
        light = fsts.difference(rhyme, heavy)

        def syllable(start: Fst) -> Fst:
            return fsts.union(
                [
                    _string(_BEGIN, start, light, _END),
                    _string(_BEGIN_HEAVY, start, heavy, _END_HEAVY),
                ]
            )

        def holding(spelled: Fst, *shape: Fst | int) -> Fst:
            """The stretches of this shape whose segments spell one of these strings."""
            return fsts.compose(_string(*shape), fsts.ignoring(spelled, marks))

        words = fsts.minimal(_string(syllable(segments), fsts.star(syllable(_maybe(onset)))))
        outside = _maybe(_string(anything, fsts.one_of([CLOSE])))
        between = fsts.any_string([*segments_of(self.alphabet), *_MARKS])
        for worse in (
            _string(outside, between, holding(nucleus, self._segment, anything)),
            _string(anything, holding(nucleus, OPEN, segments, CLOSE, anything, self._segment)),
            _string(anything, CLOSE, segments, holding(onset, some, ends, begins, segments), OPEN),
        ):
            words = fsts.minimal(fsts.difference(words, _string(worse, anything)))
        return fsts.minimal(fsts.erased(words, [OPEN, CLOSE]))

    def _stressed(self) -> Fst:
        """The first of the places that a word has; failing all, the syllable nearest the last."""
        syllable, any_number = self._syllable, fsts.star(self._syllable)
        found, taken = [], Fst()
        last = self.prosody.stress[-1].removeprefix("heavy ")
        index = _PLACES.get(last, 0 if last == "first heavy" else -1)
        nearer = range(index, -1, -1) if index >= 0 else range(index, 0)
        fallbacks = [place for n in nearer for place, number in _PLACES.items() if number == n]
        for place in [*self.prosody.stress, *fallbacks]:
            if place == "first heavy":
                before, after = fsts.star(self._light), any_number
            elif place == "last heavy":
                before, after = any_number, fsts.star(self._light)
            elif (index := _PLACES[place.removeprefix("heavy ")]) >= 0:
                before, after = _string(*[syllable] * index), any_number
            else:
                before, after = any_number, _string(*[syllable] * (-index - 1))
            heads = [_string(_BEGIN_HEAVY, _STRESS, self._segments, _END_HEAVY)]
            heads += [_string(_BEGIN, _STRESS, self._segments, _END)] * ("heavy" not in place)
            words = _string(before, fsts.union(heads), after)
            found.append(fsts.difference(words, fsts.ignoring(fsts.minimal(taken), [_STRESS])))
            taken = fsts.union([taken, fsts.erased(words, [_STRESS])])
        return fsts.minimal(fsts.union(found))

    def _footed(self) -> Fst:
        """Feet are built from one edge. A word of one syllable is a foot."""

        def foot(*syllables: Fst) -> Fst:
            return _string(_BEGIN_FOOT, *syllables, _END_FOOT)

        single = self._light if self.prosody.moraic else self._syllable
        feet, spare = fsts.star(foot(single, single)), _maybe(single)
        run = _string(feet, spare) if self.prosody.feet == "left" else _string(spare, feet)
        if self.prosody.moraic:
            run = _string(run, fsts.star(_string(foot(self._heavy), run)))
        return fsts.minimal(fsts.union([fsts.difference(run, single), foot(single)]))
