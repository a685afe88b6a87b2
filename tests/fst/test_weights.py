"""The distinct arcs and the search for negative loops, against walks over every arc."""

import random
from itertools import product

import pynini
import pytest

from morphkit import MorphkitError
from morphkit.fst import fsts
from morphkit.fst.distances import refuse_negative_loop

STATES = range(4)


def random_machine(rng):
    fst = pynini.Fst()
    fst.add_states(len(STATES))
    for _ in range(rng.randrange(12)):
        labels, weight = rng.choices([0, 0, 97], k=2), rng.choice([0, 1, 2, -1])
        fsts.add_arc(fst, rng.choice(STATES), *labels, weight, rng.choice(STATES))
    return fst.set_start(0).set_final(rng.choice(STATES)).connect()


@pytest.mark.parametrize("seed", range(100))
def test_arcs_and_loops(seed):
    fst = random_machine(random.Random(seed))
    rows = fsts.graph_of(fst).arcs
    found = set(fsts.distinct_arcs(fst)) | {(0, 0, 0)}
    assert found == {arc[:3] for row in rows for arc in row} | {(0, 0, 0)}
    cost = dict.fromkeys(product(STATES, STATES), float("inf"))
    for source, arc in ((s, arc) for s, row in enumerate(rows) for arc in row if not arc.reads):
        cost[source, arc.target] = min(cost[source, arc.target], arc.weight)
    for middle, source, target in product(STATES, repeat=3):
        cost[source, target] = min(
            cost[source, target], cost[source, middle] + cost[middle, target]
        )
    if any(cost[state, state] < 0 for state in STATES):
        with pytest.raises(MorphkitError, match="negative weight"):
            refuse_negative_loop(fst, lambda arc: not arc.reads)
    else:
        refuse_negative_loop(fst, lambda arc: not arc.reads)
