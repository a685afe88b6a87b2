"""Listing the inputs that a backward run found, and confirming them where it gave too many."""

from __future__ import annotations

from collections.abc import Callable

from pynini import Fst

from morphkit.fst import fsts, lattices
from morphkit.fst.lattices import Weighted

_TRIES_PER_RESULT = 5
"""An infinite set of candidates may hold few true inputs, so the search has to stop somewhere."""


def confirmed_strings(
    candidates: Fst, surface: Fst, forward: Callable[[Fst], Fst] | None
) -> list[Weighted]:
    """The candidates; with `forward`, those that it takes into `surface`, at its weight."""
    if forward is None:
        return lattices.sample(candidates)
    confirmed = []
    for labels, _ in lattices.sample(candidates, _TRIES_PER_RESULT):
        if reached := lattices.all_strings(fsts.compose(forward(fsts.linear(labels)), surface)):
            confirmed.append((labels, min(weight for _, weight in reached)))
    return confirmed
