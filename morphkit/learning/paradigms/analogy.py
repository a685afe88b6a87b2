"""What a listed lemma does in a cell that the table leaves empty.

Its other forms are the evidence, as in the paradigm cell filling problem of Ackerman, Blevins and
Malouf. Each operation that it takes elsewhere, and its shape, picks out some lemmas; how often
these take each operation here shifts the odds. The most telling evidence counts most, since cells
repeat each other. A lemma like no other keeps its quirk: its form in a like cell is changed as the
forms of those two cells usually differ.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from morphkit.learning.alignment import shared_end, shared_start
from morphkit.learning.hypotheses import Steps, run
from morphkit.learning.paradigms.allomorphs import Allomorphs

_WEIGHTS = (1.0, 0.8, 0.6, 0.5, 0.4, 0.3)
_SMOOTHING, _MARGIN = 3.0, 0.5
_SMOOTHINGS, _CAUTION = np.array([0.25, 0.5, 1, 2, 4, 12, 50]), 0.3
_POWER, _USUAL = 4, 0.07
_MOST_COMPARED, _TRUST = 40, 0.45


class Evidence(NamedTuple):
    name: Hashable
    lemmas: int
    rivals: Allomorphs | None = None
    """The side of a cell that it comes from, whose other groups show how much that side tells."""


class Odds:
    """Ranks the operations of one side of one cell."""

    def __init__(self, allomorphs: Allomorphs) -> None:
        self._operations = list(allomorphs.groups)
        self._sets = [(allomorphs.right[s], allomorphs.applies[s]) for s in self._operations]
        right, applies = self._counts(-1)
        self._prior = (right + 0.1) / (applies + 2)
        self._smoothings: dict[Allomorphs | None, float] = {None: _SMOOTHING}
        self._shifts: dict[Hashable, tuple[float, np.ndarray]] = {}

    def _counts(self, lemmas: int) -> np.ndarray:
        counts = [[(mask & lemmas).bit_count() for mask in masks] for masks in self._sets]
        return np.array(counts, float).reshape(-1, 2).T

    def _smoothing(self, source: Allomorphs | None) -> float:
        """The one under which each lemma is best foreseen from the others in its group."""
        if source and source not in self._smoothings:
            right, applies = np.stack([*map(self._counts, source.groups.values())], axis=1)
            trials = _SMOOTHINGS[:, None, None]
            shares = ((right - 1).clip(0) + trials * self._prior) / ((applies - 1).clip(0) + trials)
            fits = (right * np.log(shares)).sum(axis=(1, 2)) - _CAUTION * abs(
                np.log(_SMOOTHINGS / 2)
            )
            self._smoothings[source] = _SMOOTHINGS[fits.round(9).argmax()]
        return self._smoothings[source]

    def _shift(self, evidence: Evidence) -> tuple[float, np.ndarray]:
        """How much the evidence tells, and how it moves the log of each operation's share."""
        if evidence.name not in self._shifts:
            right, applies = self._counts(evidence.lemmas)
            smoothing = self._smoothing(evidence.rivals)
            share = (right + smoothing * self._prior) / (applies + smoothing)
            shift = np.log(share / self._prior)
            self._shifts[evidence.name] = float(right @ shift / (right.sum() + 1)), shift
        return self._shifts[evidence.name]

    def best(
        self, word: str, regular: str, shape: Evidence, others: Sequence[Evidence]
    ) -> Steps | None:
        """The likeliest operation; None if that gives the `regular` result, or nearly ties."""
        if not self._operations:
            return None
        scores = np.log(self._prior) + self._shift(shape)[1]
        shifts = sorted(map(self._shift, others), key=lambda each: -each[0])
        for weight, (_, shift) in zip(_WEIGHTS, shifts, strict=False):
            scores += weight * shift
        best, bar = None, -np.inf
        for index in (-scores.round(9)).argsort(kind="stable").tolist():
            if scores[index] < bar:
                break
            output = run(self._operations[index], word)
            if output == regular:
                return None
            if output and best is None:
                best, bar = self._operations[index], scores[index] - _MARGIN
        return best


class _Change(NamedTuple):
    """A replacement, placed from a word's start, from its end, or from where it left its lemma."""

    anchor: int
    offset: int
    old: str
    new: str

    def apply(self, lemma: str, word: str) -> str | None:
        place = _anchors(lemma, word)[self.anchor] + self.offset
        fits = 0 <= place <= len(word) and word.startswith(self.old, place)
        return word[:place] + self.new + word[place + len(self.old) :] if fits else None


def _anchors(lemma: str, word: str) -> tuple[int, int, int]:
    return 0, len(word), shared_start(lemma, word)


def _changes(lemma: str, word: str, other: str) -> Iterator[_Change]:
    if word == other:
        yield _Change(0, 0, "", "")
        return
    start = shared_start(word, other)
    end = shared_end(word[start:], other[start:])
    old, new = word[start : len(word) - end], other[start : len(other) - end]
    for anchor, place in enumerate(_anchors(lemma, word)):
        yield _Change(anchor, start - place, old, new)


class Proportions:
    """How the forms of two cells differ, whole or on one side. `halves` is by cell and lemma."""

    def __init__(
        self,
        lemmas: Sequence[str],
        halves: Sequence[Mapping[int, str]],
        cells: Sequence[Allomorphs],
    ) -> None:
        self._lemmas, self._halves, self._cells = lemmas, halves, cells
        self._between = cache(self._learn)

    def _learn(self, source: int, target: int) -> list[tuple[float, _Change]]:
        """The usual changes, each with how often it holds for another kind of lemma."""
        given, wanted = self._halves[source], self._halves[target]
        kinds: dict[Hashable, int] = {}
        for lemma in given:
            if lemma in wanted and len(kinds) < _MOST_COMPARED:
                kinds.setdefault(self._cells[source].taken.get(lemma, lemma), lemma)
        rows = [(self._lemmas[n], given[n], wanted[n]) for n in kinds.values()]
        shared = ((self._lemmas[n], given[n], wanted[n]) for n in given if n in wanted)
        some, found = list(islice(shared, _MOST_COMPARED)), []
        for change, _ in Counter(c for row in rows for c in _changes(*row)).most_common(6):
            tries = [out == form for a, b, form in rows if (out := change.apply(a, b)) is not None]
            if sum(tries) > 1 or sum(change.apply(a, b) == form for a, b, form in some) > 3:
                found.append((sum(tries) / (len(tries) + 1), change))
        return sorted((each for each in found if each[0] > _TRUST), reverse=True)

    def carried_over(self, lemma: int, sources: Sequence[int], target: int, usual: str) -> str:
        """The half of a form that most cells point to. `usual` is what other lemmas suggest."""
        votes = {usual: _USUAL}
        for source in sources:
            for trust, change in self._between(source, target):
                if result := change.apply(self._lemmas[lemma], self._halves[source][lemma]):
                    votes[result] = votes.get(result, 0) + trust**_POWER
                    break
        return max(votes, key=votes.__getitem__)
