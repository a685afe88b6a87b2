"""Lemmas that inflect alike, even if the table shows them in no common cell.

In a sparse table two cells share too few lemmas to say how they go together, but a chain of other
lemmas links them. A mixture model, fitted by expectation maximisation, follows these chains: each
cluster has its own shares of the operations in each cell. A round is linear in the table.
"""

from __future__ import annotations

import random
from collections.abc import Sequence

import numpy as np

from morphkit.learning.paradigms.allomorphs import Allomorphs
from morphkit.learning.shapes import ones

_CLUSTERS, _ROUNDS, _SMOOTHING = 8, 80, 0.5


def clusters_of(sides: Sequence[Allomorphs], size: int) -> list[int]:
    """For each of so many lemmas, the set of those in its cluster; empty if nothing tells."""
    groups = [
        (n, mask)
        for n, side in enumerate(sides)
        if len(side.groups) > 1
        for mask in side.groups.values()
    ]
    if not groups:
        return [0] * size
    lemmas, labels = np.array(
        [(n, label) for label, (_, mask) in enumerate(groups) for n in ones(mask)]
    ).T
    owners = np.array([number for number, _ in groups])
    counts = np.bincount(labels).astype(float)
    prior = (counts / np.bincount(owners, counts)[owners])[:, None]
    chance = random.Random(0)
    shares = np.array([[1 + chance.random() for _ in range(_CLUSTERS)] for _ in range(size)])
    for _ in range(_ROUNDS):
        shares /= shares.sum(axis=1, keepdims=True)
        own = shares[lemmas]
        taken = _sums(labels, own, len(groups))
        seen = _sums(owners, taken, len(sides))[owners]
        # A lemma is no evidence for its own cluster, or the first guess would never move.
        rates = (taken[labels] - own + _SMOOTHING * prior[labels]) / (
            seen[labels] - own + _SMOOTHING
        )
        fits = _sums(lemmas, np.log(rates), size) + np.log(shares.mean(axis=0) + 0.01)
        shares = (
            shares / 2
            + (odds := np.exp(fits - fits.max(axis=1, keepdims=True)))
            / odds.sum(axis=1, keepdims=True)
            / 2
        )
    best, members = shares.round(6).argmax(axis=1).tolist(), [0] * _CLUSTERS
    known = set(lemmas.tolist())
    for lemma in known:
        members[best[lemma]] |= 1 << lemma
    return [members[best[lemma]] if lemma in known else 0 for lemma in range(size)]


def _sums(keys: np.ndarray, rows: np.ndarray, size: int) -> np.ndarray:
    """The sum of the rows with each key."""
    return np.stack([np.bincount(keys, column, size) for column in rows.T], axis=1)
