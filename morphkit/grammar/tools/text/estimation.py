"""Costs from counts, where the right analysis of a word may be unknown.

An analysis is its stems and its tags, drawn apart. A stem is one that was seen before or else a new
one, which is listed or is spelled out. Tags follow a bigram model and letters a trigram model; all
three are smoothed after Witten and Bell (1991). The counts come from expectation
maximisation (Dempster, Laird and Rubin 1977) over the analyses that the corpus allows. A word does
not see its own share of the stem counts, or else each word would best be explained as a stem of its
own. A round is linear in the total length of the analyses.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from math import exp, log
from typing import NamedTuple

from morphkit.formats import weights
from morphkit.formats.weights import Key
from morphkit.grammar.model.ranking import (
    EDGE,
    LETTERS_IN_A_RUN,
    TAGS_IN_A_RUN,
    Reading,
    letter_runs,
    tag_runs,
)

_ROUNDS = 6
_GUESS = 3.0
"""What a guess costs before any counting, and later if another lexicon lists its stem."""
_SEEN = 0.4
"""The expected count from which a stem gets a row."""

Run = tuple[str, ...]
Counts = defaultdict[Run, float]


class Example(NamedTuple):
    word: str
    readings: Sequence[Reading]
    allowed: Sequence[int]
    """The readings that fit what the corpus says."""
    is_labelled: bool
    mass: float


def count_runs(counts: Counts, symbols: Sequence[str], order: int, mass: float) -> None:
    edged = (EDGE, *symbols, EDGE)
    for end in range(2, len(edged) + 1):
        for start in range(max(0, end - order), end):
            counts[edged[start:end]] += mass


def run_costs(counts: Mapping[Run, float]) -> tuple[float, float, dict[Run, float]]:
    """An n-gram model as a sum: a cost for the sequence, one for each symbol, and one for each run.

    A run costs what it changes against the model of the next lower order, and what backing off
    from it as a history costs.
    """
    totals: Counts = defaultdict(float)
    kinds: Counts = defaultdict(float)
    for run, count in counts.items():
        totals[run[:-1]] += count
        kinds[run[:-1]] += min(count, 1.0)
    rest = {history: kinds[history] / (kinds[history] + totals[history]) for history in totals}
    chances: dict[Run, float] = {(): 1 / (kinds[()] + 1)}
    costs = {}
    for run in sorted(counts, key=len):
        history = run[:-1]
        lower = rest[history] * chances[run[1:]]
        chances[run] = counts[run] / (kinds[history] + totals[history]) + lower
        costs[run] = log(lower / chances[run]) - log(rest.get(run, 1.0))
    each = -log(rest.get((), 1.0) * chances[()])
    return each + costs.pop((EDGE,), 0.0), each, costs


def chances_of(costs: Sequence[float]) -> list[float]:
    least = min(costs)
    shares = [exp(least - cost) for cost in costs]
    total = sum(shares)
    return [share / total for share in shares]


class ListedLemmas:
    """The listed lemmas, whose letters are counted once."""

    def __init__(self, lemmas: Iterable[str]) -> None:
        self.lemmas = frozenset(lemmas)
        self.letters: Counts = defaultdict(float)
        for lemma in sorted(self.lemmas):
            count_runs(self.letters, lemma, LETTERS_IN_A_RUN, 1.0)


class Model:
    """What follows from a share of each example for each reading that it allows."""

    def __init__(
        self, examples: Iterable[Example], shares: Iterable[Sequence[float]], lexicon: ListedLemmas
    ) -> None:
        self.stems: defaultdict[str, float] = defaultdict(float)
        self._own: defaultdict[tuple[str, str], float] = defaultdict(float)
        sequences: Counts = defaultdict(float)
        for example, chances in zip(examples, shares, strict=True):
            for index, chance in zip(example.allowed, chances, strict=True):
                if chance > 1e-3:
                    reading, mass = example.readings[index], chance * example.mass
                    sequences[reading.tags] += mass
                    for lemma in reading.lemmas:
                        self.stems[lemma] += mass
                        self._own[lemma, example.word] += mass * (not example.is_labelled)
        tags: Counts = defaultdict(float)
        for sequence, mass in sequences.items():
            count_runs(tags, sequence, TAGS_IN_A_RUN, mass)
        letters, listed, unlisted = lexicon.letters.copy(), 1.0, 1.0
        for lemma, count in self.stems.items():
            if lemma in lexicon.lemmas:
                listed += min(count, 1.0)
            else:
                unlisted += min(count, 1.0)
                if count > 0.05:
                    count_runs(letters, lemma, LETTERS_IN_A_RUN, min(count, 1.0))
        self._lexicon, self._total = lexicon, sum(self.stems.values()) + listed + unlisted
        self._listed = log(self._total * max(len(lexicon.lemmas), listed) / listed)
        self._word, self._each_tag, runs = run_costs(tags)
        self._tags = {" ".join(run): cost for run, cost in runs.items()}
        stem, self._each_letter, runs = run_costs(letters)
        self._letters = {"".join(run): cost for run, cost in runs.items()}
        self._unlisted = stem + log(self._total / unlisted)
        self._new_stem, self._tagging = cache(self._new_stem_cost), cache(self._tagging_cost)

    def _new_stem_cost(self, lemma: str) -> float:
        if lemma in self._lexicon.lemmas:
            return self._listed
        runs = sum(filter(None, map(self._letters.get, letter_runs(lemma))))
        return self._unlisted + self._each_letter * len(lemma) + runs

    def _tagging_cost(self, tags: Run) -> float:
        runs = sum(filter(None, map(self._tags.get, tag_runs(tags))))
        return self._word + self._each_tag * len(tags) + runs

    def _stem_cost(self, lemma: str, word: str = "") -> float:
        count = self.stems.get(lemma, 0.0) - self._own.get((lemma, word), 0.0)
        new = self._new_stem(lemma)
        return -log(count / self._total + exp(-new)) if count > 1e-6 else new

    def cost(self, reading: Reading, word: str) -> float:
        """By what the other words say."""
        stems = sum(self._stem_cost(lemma, word) for lemma in reading.lemmas)
        stems += _GUESS * (reading.guessed and self._lexicon.lemmas.issuperset(reading.lemmas))
        return reading.weight + self._tagging(reading.tags) + stems

    def table(self) -> dict[Key, float]:
        """With these rows, an analysis costs minus the logarithm of its probability."""
        stems = {
            (weights.STEM, lemma): self._stem_cost(lemma)
            - _GUESS * (lemma not in self._lexicon.lemmas)
            for lemma, count in self.stems.items()
            if count >= _SEEN
        }
        return {
            weights.GRAMMAR_SCALE: 1.0,
            weights.EACH_WORD: self._word,
            weights.EACH_TAG: self._each_tag,
            weights.EACH_LETTER: self._each_letter,
            weights.LISTED: self._listed,
            weights.EACH_GUESS: _GUESS,
            weights.UNLISTED: self._unlisted - _GUESS,
            **{(weights.TAGS, run): cost for run, cost in self._tags.items()},
            **{(weights.LETTERS, run): cost for run, cost in self._letters.items()},
            **stems,
        }


def expected_shares(examples: Sequence[Example], lexicon: ListedLemmas) -> list[list[float]]:
    """For each example, how likely each of the readings is that it allows."""
    choices = [[example.readings[index] for index in example.allowed] for example in examples]
    shares = [chances_of([r.weight + _GUESS * r.guessed for r in each]) for each in choices]
    for _ in range(_ROUNDS):
        model = Model(examples, shares, lexicon)
        shares = [
            chances_of([model.cost(reading, example.word) for reading in readings])
            for example, readings in zip(examples, choices, strict=True)
        ]
    return shares
