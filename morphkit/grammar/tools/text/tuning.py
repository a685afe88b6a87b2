"""Costs corrected so that the right analysis comes first, where the corpus says which that is.

Counts tell what is frequent, not what tells two analyses of one word apart. So a conditional
log-linear model (Berger, Della Pietra and Della Pietra 1996) is fitted on top of them: a factor for
each kind of row, and a correction for each row, both held near to no change. Each word is fitted
twice: with all the counts, and with counts that never saw its stem, as if it were new. The fit is
by a fixed number of steps of Adam (Kingma and Ba 2015), each linear in the length of the analyses.
"""

from __future__ import annotations

import zlib
from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from morphkit.formats import weights
from morphkit.formats.weights import Costs, Key
from morphkit.grammar.model.ranking import terms
from morphkit.grammar.tools.text.estimation import Example, ListedLemmas, Model

_FOLDS, _STEPS, _STEP_SIZE = 5, 150, 0.1
_MOST_EXAMPLES = 20_000
_STIFFNESS = {weights.LETTERS: 4.0, weights.STEM: 1.0, weights.STEM_AND_TAG: 1.0}
"""How strongly a correction is drawn to 0, by the kind of its row."""
_USUAL_STIFFNESS, _FACTOR_STIFFNESS = 3.0, 20.0
_TAGGING, _SPELLING, _STEMS, _GRAMMAR = range(4)

Vector = NDArray[np.float64]


def _factor_of(key: Key) -> int:
    if key == weights.GRAMMAR_SCALE:
        return _GRAMMAR
    if key[0] == weights.TAGS or key in (weights.EACH_TAG, weights.EACH_WORD):
        return _TAGGING
    is_spelling = key[0] == weights.LETTERS or key in (weights.EACH_LETTER, weights.UNLISTED)
    return _SPELLING if is_spelling else _STEMS


class _Problem:
    """All readings of all examples in a row, each with the rows of the table that it pays."""

    def __init__(self) -> None:
        self.keys: dict[Key, int] = {}
        self._columns, self._sizes = array("q"), array("q")
        self._sums: list[list[float]] = []
        self._allowed: list[bool] = []
        self._choices: list[int] = []
        self._masses: list[float] = []

    def add(self, example: Example, table: Costs, mass: float) -> None:
        self._choices.append(len(example.readings))
        self._masses.append(mass)
        for index, reading in enumerate(example.readings):
            sums, paid = [0.0, 0.0, 0.0, reading.weight], [*terms(reading, table)]
            for key in paid:
                sums[_factor_of(key)] += table.get(key, 0.0)
                self._columns.append(self.keys.setdefault(key, len(self.keys)))
            self._sizes.append(len(paid))
            self._sums.append(sums)
            self._allowed.append(index in example.allowed)

    def solve(self) -> tuple[Vector, Vector]:
        """The factors and the corrections."""
        columns, sizes = np.array(self._columns), np.array(self._sizes)
        sums, allowed = np.array(self._sums), np.array(self._allowed)
        choices = np.array(self._choices)
        firsts, first_terms = np.cumsum(choices) - choices, np.cumsum(sizes) - sizes
        masses = np.repeat(self._masses, choices)
        stiffness = [_STIFFNESS.get(kind, _USUAL_STIFFNESS) for kind, _ in self.keys]
        pull = np.array([_FACTOR_STIFFNESS] * 4 + stiffness)

        def chances(costs: Vector) -> Vector:
            shares = np.exp(np.repeat(np.minimum.reduceat(costs, firsts), choices) - costs)
            return np.asarray(shares / np.repeat(np.add.reduceat(shares, firsts), choices))

        change, mean, spread = (np.zeros(len(pull)) for _ in range(3))
        for step in range(1, _STEPS + 1):
            costs = (sums * (1 + change[:4])).sum(1)
            costs += np.add.reduceat(change[4:][columns], first_terms)
            excess = masses * (chances(np.where(allowed, costs, np.inf)) - chances(costs))
            by_row = np.bincount(columns, np.repeat(excess, sizes), len(self.keys))
            slope = np.concatenate([(sums * excess[:, None]).sum(0), by_row]) + pull * change
            mean, spread = 0.9 * mean + 0.1 * slope, 0.99 * spread + 0.01 * slope**2
            size = _STEP_SIZE * (1 - step / (_STEPS + 1)) / (1 - 0.9**step)
            change -= size * mean / (np.sqrt(spread / (1 - 0.99**step)) + 1e-3)
            change[:4] = np.maximum(change[:4], -0.9)  # no kind of cost may turn into a gain
        return 1 + change[:4], change[4:]


def tuned(
    examples: Sequence[Example], shares: Sequence[Sequence[float]], lexicon: ListedLemmas
) -> dict[Key, float]:
    table = Model(examples, shares, lexicon).table()
    telling = [e for e in examples if e.is_labelled and len(e.allowed) < len(e.readings)]
    if not telling:
        return table
    telling = telling[:: 1 + len(telling) // _MOST_EXAMPLES]
    problem = _Problem()
    for fold in range(_FOLDS):
        rest = [i for i, example in enumerate(examples) if _fold_of(example) != fold]
        others = Model([examples[i] for i in rest], [shares[i] for i in rest], lexicon).table()
        for example in telling:
            if _fold_of(example) == fold:
                problem.add(example, others, 1.0)
                problem.add(example, table, example.mass)
    factors, corrections = problem.solve()
    costs = {key: cost * float(factors[_factor_of(key)]) for key, cost in table.items()}
    for key, correction in zip(problem.keys, corrections.tolist(), strict=True):
        if key in costs or key[0] != weights.STEM:
            costs[key] = costs.get(key, 0.0) + correction
    return costs


def _fold_of(example: Example) -> int:
    """The same for all words of a stem."""
    return zlib.crc32(example.readings[example.allowed[0]].lemmas[0].encode()) % _FOLDS
