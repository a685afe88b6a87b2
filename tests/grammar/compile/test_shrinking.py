"""The compiler's own minimiser against OpenFst."""

import random

import pynini
import pytest

from morphkit.fst import fsts
from morphkit.grammar.compile.shrinking import shrunk


def random_machine(rng, weights):
    machine, size = pynini.Fst(), rng.randint(1, 9)
    machine.add_states(size)
    for _ in range(3 * size):
        reads, source, target = rng.randint(0, 2), rng.randrange(size), rng.randrange(size)
        writes, weight = rng.choice([reads, reads, 0, 1]), rng.choice(weights) if reads else 0
        fsts.add_arc(machine, source, reads, writes, weight, target)
    for state in rng.sample(range(size), (size + 2) // 3):
        machine.set_final(state, rng.choice(weights))
    return machine.set_start(rng.randrange(size)).connect()


def short_paths(machine):
    """The least weight of each row of up to three arcs that do something."""
    graph, found = fsts.graph_of(machine), {}
    pending, seen = [(graph.start, (), 0.0)], set()
    while pending:
        state, labels, weight = here = pending.pop()
        if here not in seen and len(labels) <= 3:
            seen.add(here)
            if state in graph.finals:
                found[labels] = min(found.get(labels, 99), weight + graph.finals[state])
            for arc in graph.arcs[state]:
                more = (arc[:2],) if any(arc[:2]) else ()
                pending.append((arc.target, labels + more, weight + arc.weight))
    return found


@pytest.mark.parametrize("weights", [[0], [0, 0, 1, -0.5, -2]])
def test_it_keeps_the_relation_and_is_minimal(threshold, weights):
    threshold("shrinking.COMPILED", True)
    threshold("shrinking._FEW_STATES", 1)
    rng = random.Random(0)
    machines = [m for _ in range(150) if (m := random_machine(rng, weights)).start() >= 0]
    assert len(machines) > 100
    for machine in machines:
        small = shrunk(machine)
        assert short_paths(small) == short_paths(machine)
        if weights == [0]:
            assert small.num_states() == fsts.optimized(machine).num_states()
