"""A picture says what the machine does: folding and the names of sets lose nothing."""

import random
import re
from itertools import product

import pynini
import pytest

import morphkit
from morphkit.core.alphabet import Alphabet
from morphkit.fst import fsts
from morphkit.process.public import step_of
from morphkit.views.diagrams.legend import Legend
from morphkit.views.diagrams.machine_panels import _by_template
from morphkit.views.diagrams.symbolic import fold, value_of

GRAMMAR = morphkit.Grammar(alphabet={"C": "p t k m", "V": "a i u", "Stop": "p t k"})


def unfolded(folded):
    """By the definition: a state for each value of the variables, and a chain for each string."""

    def arcs(place):
        state, values, pending = place
        if pending:
            yield 0, pending[0], 0, (state, values, pending[1:])
        for move in [] if pending else [m for m in folded.moves if m.source == state]:
            for choice in move.choices or [0]:
                known = (*values, choice)
                first, *rest = [value_of(term, known) for term in move.writes] or [0]
                target = move.target, tuple(known[n] for n in move.passed), tuple(rest)
                yield value_of(move.reads, known), first, move.weight, target

    return fsts.explore((0, (), ()), arcs, lambda p: None if p[2] else folded.finals.get(p[0]))


def events(machine):
    """The acceptor of what its paths read and write, in order; a written label is shifted."""
    graph = fsts.graph_of(machine)

    def arcs(place):
        state, pending = place
        if pending:
            yield pending, pending, 0, (state, 0)
        for arc in [] if pending or state < 0 else graph.arcs[state]:
            yield arc.reads, arc.reads, arc.weight, (arc.target, arc.writes and arc.writes + 1000)

    found = fsts.explore((graph.start, 0), arcs, lambda p: None if p[1] else graph.finals.get(p[0]))
    return pynini.determinize(found.rmepsilon())


def assert_same_paths(one, other):
    assert pynini.equivalent(events(one), events(other))


def random_definition(rng):
    target = rng.choice(["C", "V", "C V", "C? V", "Stop V", "C V C", ". .", "(p | a) V?"])
    definition = {rng.choice(["copy", "copy", "move", "delete"]): target}
    options = {"left": ["#", "V", "# C"], "right": ["#", "C"], "over": ["V", "C", "C*"]}
    options |= {"place": ["after"], "otherwise": ["keep"]}
    if "copy" in definition:
        options |= {"join": ["a", "m"], "change": [["p -> m"], ["V -> a"], ["k -> 0"]]}
    return definition | {
        key: rng.choice(each) for key, each in options.items() if rng.random() < 0.4
    }


@pytest.mark.parametrize("seed", range(60))
def test_a_folded_process_is_the_same_machine(seed):
    machine = fsts.optimized(step_of(GRAMMAR.process(random_definition(random.Random(seed)))).fst)
    assert_same_paths(unfolded(fold(fsts.graph_of(machine), 10_000)), machine)


@pytest.mark.parametrize("seed", range(100))
def test_a_machine_with_no_pattern_in_it_stays_the_same(seed):
    rng, machine = random.Random(seed), pynini.Fst()
    machine.add_states(size := rng.randint(2, 6))
    for source, reads in product(range(size), [0, 97, 98, 99]):
        if rng.random() < 0.7:
            writes = rng.choice([reads, reads, 0, 97, 98]) or (0 if reads else 97)
            fsts.add_arc(machine, source, reads, writes, 0, rng.randrange(size))
    machine = fsts.optimized(machine.set_start(0).set_final(size - 1, rng.choice([0, 2])))
    assert_same_paths(unfolded(fold(fsts.graph_of(machine), 10_000)), machine)


def test_the_folded_size_does_not_grow_with_the_alphabet(copying):
    small = step_of(GRAMMAR.process({"copy": "C? V", "left": "#"})).fst
    large = step_of(copying.process("tagalog-future")).fst
    assert large.num_states() > 400
    assert [len(fold(fsts.graph_of(each), 100).memories) for each in (small, large)] == [3, 3]


@pytest.mark.parametrize("seed", range(100))
def test_the_name_of_a_set_reads_back_as_that_set(seed):
    rng, symbols = random.Random(seed), list("abcdefghijkl")
    classes = {name: rng.sample(symbols, rng.randint(2, 8)) for name in ("C", "V", "Tier")}
    chosen = set(rng.sample(symbols, rng.randint(1, 12)))
    legend = Legend(Alphabet(symbols, classes))
    name = legend.name(chosen, symbols)
    name = dict(line.split(" = ") for line in legend.key if " = " in line).get(name, name)
    meanings = classes | {"Σ": symbols}
    kept, _, removed = (
        {symbol for word in re.findall(r"\w+", part) for symbol in meanings.get(word, [word])}
        for part in name.partition("−")
    )
    assert kept - removed == chosen


def test_an_affix_that_holds_the_symbol_read_does_not_split_its_class():
    outputs = {symbol: (symbol, "-", "o", "-") for symbol in "aio"}
    assert list(_by_template(outputs)) == [(["a", "i", "o"], (None, "-", "o", "-"))]
