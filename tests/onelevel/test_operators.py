"""The operators against their definitions, on automata small enough to list symbol by symbol."""

import random
from itertools import product

import pytest

from morphkit.fst import fsts
from morphkit.onelevel import automata
from morphkit.onelevel.automata import Costs, SetAutomaton
from morphkit.onelevel.encoding import Acceptors
from morphkit.onelevel.sets import Space

SPACE = Space([ord("a"), ord("b")], {"tone": ["H", "L"]})
ACCEPTORS = Acceptors(SPACE)
SEGMENTS = {
    name + tone: SPACE.meet(SPACE.segment(ord(name)), SPACE.of_value("tone", tone))
    for name, tone in product("ab", "HL")
}
ATOMS = SEGMENTS | {"skip": SPACE.skip, "repeat": SPACE.repeat}
LENGTH = 3
seeds = pytest.mark.parametrize("seed", range(30))


def members(symbols):
    return {name for name, atom in ATOMS.items() if SPACE.meet(atom, symbols)}


def as_set(names):
    return SPACE.union(ATOMS[name] for name in names)


def random_net(chance, produced=False, labels=None):
    size = chance.randint(1, 4)

    def label():
        if labels:
            return chance.choice(labels)
        return as_set(chance.sample(sorted(SEGMENTS), chance.randint(1, 3)))

    rows = [
        [(label(), produced or chance.random() < 0.6, chance.randrange(size)) for _ in range(3)]
        for _ in range(size)
    ]
    return SetAutomaton(rows, set(chance.sample(range(size), chance.randint(1, size))))


def transitions(net):
    return {
        (source, name, produces, target)
        for source, row in enumerate(net.arcs)
        for symbols, produces, target in row
        for name in members(symbols)
    }


def language(net, length=LENGTH):
    """The strings of (symbol, whether it is produced)."""
    if not isinstance(net, SetAutomaton):
        net = ACCEPTORS.decoded(net)
    arcs, paths, found = transitions(net), {((), 0)}, set()
    for _ in range(length + 1):
        found |= {string for string, state in paths if state in net.finals}
        paths = {((*w, (n, p)), t) for w, state in paths for s, n, p, t in arcs if s == state}
    return found


def names(string):
    return tuple(name for name, _ in string)


@seeds
def test_sets_are_sets(seed):
    chance = random.Random(seed)
    one, other = (set(chance.sample(sorted(ATOMS), chance.randint(0, 6))) for _ in range(2))
    assert SPACE.meet(as_set(one), as_set(other)) == as_set(one & other)
    assert SPACE.join(as_set(one), as_set(other)) == as_set(one | other)
    assert SPACE.minus(as_set(one), as_set(other)) == as_set(one - other)
    assert members(as_set(one)) == one


def test_dimensions_add_to_an_acceptor_and_do_not_multiply():
    space = Space([ord("a")], {f"d{n}": ["yes", "no"] for n in range(40)})
    either = space.join(space.of_value("d3", "yes"), space.of_value("d30", "no"))
    assert fsts.count_arcs(Acceptors(space).symbol(either)) < 4 * 40


@seeds
def test_a_net_survives_pynini(seed):
    net = random_net(random.Random(seed))
    assert language(ACCEPTORS.encoded(net)) == language(net)


@seeds
def test_intersections(seed):
    chance = random.Random(seed)
    first, second = random_net(chance), random_net(chance)
    others = {}
    for string in language(second):
        others.setdefault(names(string), []).append(string)
    pairs = [
        list(zip(one, other, strict=True))
        for one in language(first)
        for other in others.get(names(one), ())
    ]
    machines = ACCEPTORS.encoded(first), ACCEPTORS.encoded(second)
    assert language(ACCEPTORS.open_intersection(*machines)) == {
        tuple((name, p or q) for (name, p), (_, q) in pair) for pair in pairs
    }
    assert language(ACCEPTORS.closed_intersection(*machines)) == {
        tuple(one for one, _ in pair) for pair in pairs if all(p and q for (_, p), (_, q) in pair)
    }


@seeds
def test_closed_interpretation_leaves_no_consumer(seed):
    net = random_net(random.Random(seed))
    closed = ACCEPTORS.decoded(ACCEPTORS.closed(ACCEPTORS.encoded(net)))
    assert all(produces for _, _, produces, _ in transitions(closed))
    assert language(closed) == {w for w in language(net) if all(p for _, p in w)}


@seeds
def test_complement(seed):
    net = random_net(random.Random(seed))
    everything = {w for n in range(LENGTH + 1) for w in product(ATOMS, repeat=n)}
    rest = everything - set(map(names, language(net)))
    found = language(ACCEPTORS.complement(ACCEPTORS.encoded(net)))
    assert found == {tuple((name, False) for name in string) for string in rest}


@seeds
def test_ignore(seed):
    net = random_net(random.Random(seed))
    expected = language(net)
    for _ in range(LENGTH):
        expected |= {
            (*w[:at], ("skip", False), *w[at:])
            for w in expected
            for at in range(len(w) + 1)
            if len(w) < LENGTH
        }
    ignoring = ACCEPTORS.ignoring(ACCEPTORS.encoded(net), ACCEPTORS.symbol(SPACE.skip))
    assert language(ignoring) == expected


@seeds
def test_enrichments(seed):
    """Walther's definition (3), and the conditioned self loop."""
    net = random_net(random.Random(seed))
    arcs, states = transitions(net), range(len(net.arcs))
    assert transitions(automata.add_repeats(SPACE, net)) == arcs | {
        (target, "repeat", False, source) for source, _, _, target in arcs
    }
    assert transitions(automata.add_skips(SPACE, net)) == arcs | {
        (source, "skip", False, target) for source, _, _, target in arcs
    }
    assert transitions(automata.add_self_loops(SPACE, net)) == arcs | {
        (state, name, False, state) for state in states for name in SEGMENTS
    }
    assert transitions(automata.add_self_loops(SPACE, net, ATOMS["aH"])) == arcs | {
        (state, name, False, state) for state, n, _, _ in arcs if n == "aH" for name in SEGMENTS
    }


@seeds
@pytest.mark.parametrize("lookahead", [0, 1, 2, 3])
def test_bounded_local_optimization(seed, lookahead):
    """A string stays if each symbol begins a cheapest way to go on from the symbols before it."""
    chance = random.Random(seed)
    labels = [SPACE.skip, SPACE.repeat, as_set(["aH", "aL"]), as_set(["aH", "bH"]), ATOMS["bL"]]
    rows = [
        [(chance.choice(labels), True, min(5, state + chance.randint(1, 2))) for _ in range(3)]
        for state in range(5)
    ]
    net = automata.explore(0, [*rows, []].__getitem__, {chance.randrange(5), 5}.__contains__)
    strings = set(map(names, language(net, 5)))

    def is_cheapest(string, at):
        ways = {w[at : at + lookahead] for w in strings if w[:at] == string[:at] and w[at:]}
        costs = {way: way.count("skip") + 2 * way.count("repeat") for way in ways}
        return min(costs[way] for way in ways if way[0] == string[at]) == min(costs.values())

    expected = {w for w in strings if all(is_cheapest(w, n) for n in range(len(w)) if lookahead)}
    found = automata.locally_optimal(
        SPACE, automata.determinized(SPACE, net), Costs(0, 1, 2), lookahead
    )
    assert set(map(names, language(found, 5))) == expected
