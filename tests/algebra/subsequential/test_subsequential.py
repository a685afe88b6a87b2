"""Functions, twinning and the minimal transducer, on random FSTs against their paths."""

import itertools
import random

import pynini
import pytest

import morphkit
from morphkit.fst import fsts
from morphkit.fst.realtime import squaring, twinning
from morphkit.fst.realtime.determinising import determinized
from morphkit.fst.realtime.transducer import real_time

WORDS = ["".join(word) for size in range(6) for word in itertools.product("ab", repeat=size)]
DIRECTIONS = {"left_to_right": 1, "right_to_left": -1}


def machine(arcs, finals):
    """Arcs are (source, input, output, target), and an output may have any length."""
    fst = pynini.Fst()
    fst.add_states(1 + max(0, *finals, *(state for arc in arcs for state in arc[::3])))
    for source, reads, writes, target in arcs:
        steps = [*itertools.zip_longest(reads, writes, fillvalue="\0")] or [("\0", "\0")]
        for index, (one, other) in enumerate(steps, 1):
            following = target if index == len(steps) else fst.add_state()
            fsts.add_arc(fst, source, ord(one), ord(other), 0, following)
            source = following
    for state in finals:
        fst.set_final(state)
    return fst.set_start(0)


def random_fst(chance):
    outputs = chance.choice([["", "x", "y", "xy"], ["", "x", "x", "xx"], ["x", "y"]])

    def part(first):
        states = range(first, first + chance.randint(1, 3))
        arcs = [
            (state, reads, chance.choice(outputs), chance.choice(states))
            for state in states
            for reads in "ab"
            if chance.random() < 0.8
        ]
        return arcs, [state for state in states if chance.random() < 0.5] or [states[-1]]

    arcs, finals = part(1)
    arcs.append((0, "", chance.choice(outputs), 1))
    style = chance.randrange(4)
    if style == 0:
        arcs.append(
            (chance.choice(arcs)[0], chance.choice(["a", "b", ""]), chance.choice(outputs), 1)
        )
    one = machine(arcs, finals)
    if style == 1:
        return pynini.reverse(one)
    if style >= 2:  # a second function where the first has no output
        other = machine(*part(0))
        rest = fsts.difference(fsts.any_string(map(ord, "ab")), fsts.inputs(one))
        return fsts.union([one, fsts.compose(rest, other)])
    return one


def outputs(fst, word):
    """At most three of them."""
    lattice = fsts.outputs(fsts.compose(fsts.linear(map(ord, word)), fst)).rmepsilon()
    if lattice.start() < 0:
        return set()
    return set(pynini.shortestpath(lattice, nshortest=3, unique=True).paths().ostrings())


def maps(fst, word, output):
    pair = fsts.linear(map(ord, word)), fst, fsts.linear(map(ord, output))
    return not fsts.is_empty(fsts.compose(*pair))


def distance(one, other):
    shared = max(size for size in range(len(one) + 1) if other.startswith(one[:size]))
    return len(one) + len(other) - 2 * shared


@pytest.fixture(scope="module")
def cases():
    chance = random.Random(7)
    machines = [random_fst(chance) for _ in range(400)]
    return [(fst, morphkit.classify(fst, semigroups=[])) for fst in machines]


def test_every_outcome_is_among_the_cases(cases):
    seen = {(found.function, *found.subsequential.values()) for _, found in cases}
    assert seen == {
        (False,) * 3,
        *((True, *ways) for ways in itertools.product([True, False], repeat=2)),
    }


def test_a_function_has_one_output_and_a_witness_has_two(cases):
    for fst, found in cases:
        if found.function:
            assert all(len(outputs(fst, word)) <= 1 for word in WORDS[:31])
        else:
            witness = found.witnesses["function"]
            assert len(set(witness.outputs)) == 2
            assert all(maps(fst, witness.input, output) for output in witness.outputs)


def test_a_no_comes_with_families_that_diverge(cases):
    for fst, found in cases:
        for direction, order in DIRECTIONS.items():
            if found.function and not found.subsequential[direction]:
                apart = []
                for n in (0, 1, 20, 40):
                    pairs = found.witnesses[direction].example(n)
                    assert all(maps(fst, word, output) for word, output in pairs)
                    sides = zip(*pairs, strict=True)
                    apart.append([distance(one[::order], other[::order]) for one, other in sides])
                assert apart[2][0] == apart[3][0]
                assert apart[3][1] >= apart[2][1] + 20


def residuals(transducer, state):
    found = {}
    for word in WORDS:
        here, output = state, ()
        for symbol in word:
            writes, here = transducer.arcs[here].get(symbol, ((), None))
            output += writes
            if here is None:
                break
        if here in transducer.finals:
            found[word] = "".join(output + transducer.finals[here])
    return found


def test_a_yes_comes_with_the_minimal_onward_transducer(cases):
    for fst, found in cases[:200]:
        expected = {word: outputs(fst, word) for word in WORDS[:31]}
        for direction, order in DIRECTIONS.items():
            if found.subsequential[direction]:
                transducer = found.transducer(direction)
                as_fst = transducer.fst.set_input_symbols(None).set_output_symbols(None)
                for word, output in expected.items():
                    assert {transducer.apply(word)} - {None} == output
                for word in WORDS[:7]:
                    assert {each[::order] for each in outputs(as_fst, word[::order])} == expected[
                        word
                    ]
                if len(transducer.arcs) <= 4:  # short words tell so few states apart
                    tails = [residuals(transducer, q) for q in range(len(transducer.arcs))]
                    openings = [{output[:1] for output in each.values()} for each in tails]
                    assert all(len(each) > 1 or each == {""} for each in openings)
                    assert all(one != other for one, other in itertools.combinations(tails, 2))


def test_the_full_look_alone_finds_every_drift(cases, monkeypatch):
    """The first look usually gets there before it."""

    def only_build(square, edges):
        for node, _ in enumerate(square.pairs):
            edges[node] = {target for _, target in square.arcs(node)}

    monkeypatch.setattr(squaring, "_first_look", only_build)
    for fst, found in cases:
        if found.function:
            assert morphkit.classify(fst, semigroups=[]).subsequential == found.subsequential


def test_the_cheaper_proofs_agree_with_squaring(cases, monkeypatch):
    monkeypatch.setattr(twinning, "_MUCH_GUESSING", 0)
    for fst, found in cases:
        if found.function:
            with morphkit.limits(max_states=300):
                assert morphkit.classify(fst, semigroups=[]).subsequential == found.subsequential


def test_a_drift_that_only_the_third_delay_shows():
    # The loop on a keeps the delays x^n, which b and c lead to. It changes the one after d.
    leads = {"b": "", "c": "x", "e": "xx", "f": "xxx", "g": "y"}
    arcs = [(0, reads, writes, 1) for reads, writes in leads.items()]
    arcs += [(0, reads, "", 2) for reads in leads]
    arcs += [(1, "a", "x", 1), (2, "a", "x", 2), (1, "y", "", 3), (2, "z", "", 3)]
    found = morphkit.classify(machine(arcs, [3]))
    assert found.witnesses["left_to_right"].example(1)[0][0].startswith("g")
    assert morphkit.classify(machine(arcs, [3]), ignore="g").subsequential["left_to_right"]


def test_the_verdict_needs_no_determinising():
    """Left to right it takes 2^30 states to know the 30th symbol from the end."""
    anything = pynini.union("a", "b")
    fst = pynini.closure(anything) + pynini.cross("a", "c") + anything**29
    found = morphkit.classify(fst, semigroups=[])
    assert found.subsequential == {"left_to_right": True, "right_to_left": True}
    with morphkit.limits(max_states=500), pytest.raises(morphkit.LimitError):
        determinized(real_time(fst))


def test_a_loop_that_reads_nothing_is_no_function():
    found = morphkit.classify(pynini.accep("a") + pynini.closure(pynini.cross("", "x")))
    assert str(found.witnesses["function"]) == "'a' gives both 'a' and 'ax'"
    with pytest.raises(morphkit.MorphkitError, match="no subsequential transducer"):
        found.transducer()


def test_weights_are_set_aside():
    cheap, dear = pynini.cross("a", "b"), pynini.cross("a", pynini.accep("c", weight=2))
    found = morphkit.classify(cheap | dear)
    assert found.weighted
    assert found.function is False
    assert "Weights are set aside" in str(found)


def test_acceptors():
    anything = pynini.closure(pynini.union("a", "b"))
    for language, smallest, k in [
        (anything + "ab", "D", 2),
        ("abb" + anything, "K", 3),
        (anything + "a" + anything, "J1", None),
        (anything + "aa" + anything, "LJ1", None),
        (pynini.closure(pynini.accep("aa")), "LCom", None),
        (pynini.accep("é") | "éé", "nilpotent", None),
    ]:
        semigroup = morphkit.classify(language).semigroups["syntactic"]
        assert (semigroup.smallest[0], semigroup.k.get(smallest)) == (smallest, k)


@pytest.mark.parametrize("fst", [pynini.Fst(), pynini.accep(""), pynini.cross("", "a")])
def test_machines_that_read_nothing(fst):
    found = morphkit.classify(fst)
    assert found.empty
    assert found.semigroups["syntactic"].size == 0
    assert found.transducer().apply("") == next(iter(outputs(fst, "")), None)
    assert "domain is empty" in str(found)
    assert found.to_dict()["semigroups"]["syntactic"]["classes"]["1"]
