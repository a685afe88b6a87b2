"""The semigroups of two-way machines, and subsequentiality from a sample of their symbols."""

import csv
import itertools
import json
import random
from collections import Counter
from functools import reduce

import pytest

import morphkit
from morphkit import TwoWay
from morphkit.algebra.semigroups.behaviours import STUCK, behaviour_of, birget, columns_of
from morphkit.process.public import step_of

# Agta, as in Hayden's study: the first consonant is written, and then the whole word.
AGTA = [
    (0, "#", 1, "", 1),
    (1, "c", 2, "c", -1),
    (2, "#", 3, "", 1),
    (3, "c", 3, "c", 1),
    (3, "v", 3, "v", 1),
    (3, "%", 4, "", 1),
]
BOUNDARIES = "+ . < -"


def words(symbols, longest, shortest=1):
    sizes = range(shortest, longest + 1)
    return ["".join(word) for size in sizes for word in itertools.product(symbols, repeat=size)]


def random_machine(chance, symbols="ab", outputs=("", "", "x", "y")):
    states = range(chance.randint(1, 4))
    moves = {"#": [1, 1, 1, 0], "%": [1, 1, -1, 0]}
    rows = [
        (
            q,
            s,
            chance.choice(states),
            chance.choice(outputs),
            chance.choice(moves.get(s, [1, 1, 1, -1, 0])),
        )
        for q in states
        for s in f"#{symbols}%"
        if chance.random() < 0.95
    ]
    return TwoWay(rows, 0, chance.choices(states, k=3), symbols=symbols)


def simulated(machine, word):
    numbers, outcomes = {state: n for n, state in enumerate(machine.states)}, []
    for position, state in itertools.product([0, len(word) - 1], machine.states):
        seen = set()
        while 0 <= position < len(word) and (state, position) not in seen:
            seen.add((state, position))
            state, _, move = machine.transitions.get((state, word[position]), (state, "", 0))
            position += move
        inside = 0 <= position < len(word)
        outcomes.append(STUCK if inside else numbers[state] + len(numbers) * (position < 0))
    return tuple(outcomes)


def test_birgets_product_against_simulation():
    chance = random.Random(1)
    for _ in range(150):
        machine = random_machine(chance)
        columns = columns_of(step_of(machine).table).symbols
        real = {word: simulated(machine, word) for word in words("ab", 5)}
        semigroup = morphkit.classify(machine, semigroups="transition").semigroups["transition"]
        for word, behaviour in real.items():
            assert reduce(birget, (behaviour_of(columns[s]) for s in word)) == behaviour
            assert all(
                birget(real[word[:i]], real[word[i:]]) == behaviour for i in range(1, len(word))
            )
            assert simulated(machine, semigroup.element(word)) == behaviour
        assert len({simulated(machine, word) for word in semigroup.elements}) == semigroup.size


def record(machine, word, position):
    """What a real run writes at a position, with a mark for each stretch written elsewhere."""
    run = machine.run(word)
    if run.failure:
        return None
    marks = []
    for symbol, origin in zip(run.symbols, run.origins, strict=True):
        mark = symbol if origin == position else "<" if origin < position else ">"
        marks += [mark] * (origin == position or marks[-1:] != [mark])
    return tuple(marks)


def test_the_origin_semigroup_against_runs():
    """Two words are one element if no place outside them can tell them apart."""
    chance, contexts, sizes = random.Random(2), words("ab", 3, shortest=0), Counter()
    while sum(sizes.values()) < 15:
        machine = random_machine(chance)
        semigroup = morphkit.classify(machine, semigroups="origin").semigroups["origin"]
        if not 1 < semigroup.size <= 6:
            continue
        sizes[semigroup.size] += 1

        def seen_from_outside(word, machine=machine):
            return tuple(
                record(machine, before + word + after, place + len(word) * (place > len(before)))
                for before, after in itertools.product(contexts, contexts)
                for place in range(len(before + after) + 2)
            )

        views = {word: seen_from_outside(word) for word in {*semigroup.elements, *words("ab", 2)}}
        assert len({views[word] for word in semigroup.elements}) == semigroup.size
        assert all(view == views[semigroup.element(word)] for word, view in views.items())
    assert len(sizes) > 2


def test_haydens_table_1():
    semigroup = morphkit.classify(TwoWay(AGTA, 0, 4)).semigroups["transition"]
    c, v, cv = map(semigroup.element, ["c", "v", "cv"])
    assert semigroup.elements == [c, v, cv]
    assert semigroup.table() == [[cv, cv, cv], [v, v, v], [cv, cv, cv]]
    assert semigroup.smallest == ["K"]


def with_parity(rows):
    return [
        (f"{state}/{bit}", symbol, f"{target}/{(bit + (symbol not in '#%')) % 2}", output, move)
        for state, symbol, target, output, move in rows
        for bit in (0, 1)
    ]


def test_redundancy_changes_the_transition_semigroup_alone():
    plain = morphkit.classify(TwoWay(AGTA, 0, 4)).semigroups
    looped = TwoWay([*AGTA, (2, "c", 2, "", 1), (2, "v", 2, "", 1)], 0, 4)
    doubled = TwoWay(with_parity(AGTA), "0/0", ["4/0", "4/1"])
    for machine in looped, doubled:
        found = morphkit.classify(machine).semigroups
        assert found["transition"].size != plain["transition"].size
        assert not found["transition"].classes["K"]
        assert found["origin"].table() == plain["origin"].table()
        assert found["origin"].smallest == ["K"]
    assert not found["transition"].classes["aperiodic"]


def after_a_look_at_the_end(machine, chance):
    """The last symbol may be written first, and chooses the state in which the machine starts."""
    rows = [(*key, *rest) for key, rest in machine.transitions.items()]
    rows += [("out", s, "out", "", 1) for s in "#ac"] + [("out", "%", "last", "", -1)]
    for last in "ac":
        rows.append(("last", last, last, chance.choice(["", "1", "2"]), -1))
        rows += [(last, s, last, "", -1) for s in "ac"]
        rows.append((last, "#", chance.choice(machine.states), "", 0))
    return TwoWay(rows, "out", machine.finals)


def test_a_sample_of_symbols_gives_the_verdict_of_all():
    chance, seen = random.Random(3), Counter()
    for _ in range(500):
        # Each state writes some function of the symbol on all of p, t, k and s.
        shape = random_machine(chance, "ac", ["", "", "p", "1", "2"])
        if chance.random() < 0.5:
            shape = after_a_look_at_the_end(shape, chance)
        spellings = {"1": "ptks", "2": chance.choice(["ptkk", "pppt", "tpks"])}
        rows = [
            (state, each, target, [spellings.get(o, o * 4)[index] for o in output], move)
            for (state, symbol), (target, output, move) in shape.transitions.items()
            for index, each in enumerate("ptks" if symbol == "c" else symbol)
        ]
        machine = TwoWay(rows, shape.start, shape.finals)
        found = morphkit.classify(machine, semigroups=[])
        if found.one_way:
            assert (
                found.subsequential == morphkit.classify(machine.fst, semigroups=[]).subsequential
            )
            for witness in found.witnesses.values():
                assert all(machine.run(word).output == out for word, out in witness.example(2))
        seen[found.one_way, *found.subsequential.values()] += 1
    assert seen[True, True, False] and seen[True, False, True]


@pytest.mark.parametrize("scope", ["segments", "all"])
def test_haydens_machines(shared, cli, scope):
    folder = shared / "data" / "classification"
    rows = list(csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    paths = [folder / "machines" / row["file"] for row in rows]
    options = ["--ignore", BOUNDARIES] * (scope == "segments")
    lines = cli("classify", *paths, *options, "--format", "json").stdout.splitlines()
    counts, differing = Counter(), []
    for row, path, found in zip(rows, paths, map(json.loads, lines), strict=True):
        assert found["source"] == str(path)
        assert None not in (found["one_way"], *found["subsequential"].values())
        for kind in "origin", "transition":
            semigroup = found["semigroups"][kind]
            held = [
                name for name in ["1", "D", "K", "L1", "LJ1", "DA"] if semigroup["classes"][name]
            ]
            assert semigroup["size"] == int(row[f"{kind}_{scope}_size"])
            assert held == row[f"{kind}_{scope}_classes"].split()
        counts.update(held)
        differing += [row["morpheme"]] * (held != row["published"].split())
    expected = {"segments": [133, 130, 116, 40], "all": [133, 109, 106, 34]}[scope]
    assert [counts[name] for name in ("DA", "LJ1", "L1", "1")] == expected
    assert scope == "all" or differing == ["smo-PL-PenultimateCV"]


def test_samoan_commutes_locally_but_is_not_idempotent(shared):
    path = shared / "data" / "classification" / "machines" / "094_transducer.txt"
    semigroup = morphkit.classify(path, ignore=BOUNDARIES).semigroups["transition"]
    assert semigroup.counterexample("a^w x a^w y a^w = a^w y a^w x a^w") is None
    assert semigroup.why_not("LJ1").values == {"a": "b", "x": "a"}
    machine = morphkit.load_machine(path)
    assert simulated(machine, "bbabb") != simulated(machine, "bbabbabb")


def test_a_machine_that_needs_an_ignored_symbol():
    rows = [(0, "#", 0, "", 1), (0, "a", 0, "a", 1), (0, "+", 1, "", 1), (1, "%", 1, "", 1)]
    assert not morphkit.classify(TwoWay(rows, 0, 1)).empty
    found = morphkit.classify(TwoWay(rows, 0, 1), ignore="+")
    assert found.semigroups["origin"].size == 1
    assert "The domain is empty without those symbols" in str(found)
