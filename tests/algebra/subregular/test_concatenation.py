"""C-OSL, passes, behaviours, domains, and what the report says first."""

import itertools
import json
import random
from collections import Counter

import pytest

import morphkit
from morphkit import TwoWay

ALPHABET = {"C": "p t", "V": "a i"}
MIRROR = [
    *((0, s, 0, s.strip("#"), 1) for s in "#ab"),
    (0, "%", 1, "", -1),
    *((1, s, 1, s, -1) for s in "ab"),
    (1, "#", 2, "", 1),
    *((2, s, 2, "", 1) for s in "ab%"),
]


def words(symbols, longest):
    sizes = range(longest + 1)
    return ["".join(word) for size in sizes for word in itertools.product(symbols, repeat=size)]


def check_parts(process, joined, symbols, longest=4):
    parts = [part.process for part in joined.parts]
    for word in words(symbols, longest):
        outputs = itertools.product(*(part.apply(word).texts for part in parts))
        assert [*map("".join, outputs)] == process.apply(word).texts
    for part in joined.parts:
        found = morphkit.classify(part.process, semigroups=[])
        assert found.subsequential[part.direction]
        name = "SL" if found.subregular.is_set else part.direction.split("_")[0] + "_OSL"
        assert not part.k or found.subregular[name].k == part.k


@pytest.mark.parametrize(
    ("definition", "osl", "subsequential"),
    [
        ({"copy": "all"}, 2, 2),
        ({"copy": "all", "times": 2, "join": "t"}, 3, 3),
        ({"copy": "C* V", "left": "#"}, 2, 2),
        ({"copy": "C V", "left": "#", "over": ".*", "right": "#"}, 2, 2),
        ({"copy": "all", "place": "after", "change": ["C+ -> 0 / # _", "0 -> t / # _"]}, 2, 2),
        ([{"copy": "all"}, {"prefix": "pa"}], 2, 2),
        ({"copy": "all", "change": ["V -> a / _ C* #"]}, 0, 2),
        ({"prosody": {"nucleus": "V"}, "then": {"copy": "Syllable"}}, 0, 2),
        ({"rule": "t -> p / p _", "direction": "ltr"}, 1, 1),
    ],
)
def test_the_parts_make_the_whole(definition, osl, subsequential):
    process = morphkit.Grammar(alphabet=ALPHABET, processes={"it": definition}).process("it")
    classes = morphkit.classify(process, semigroups=[]).subregular
    joined = classes["C-OSL"] if osl else classes.concatenated_subsequential
    assert (len(classes["C-OSL"].parts), len(joined.parts)) == (osl, subsequential)
    assert classes["C-OSL"].holds is (True if osl else None)
    check_parts(process, joined, "tai")


def sweeping_machine(chance):
    """Three passes of two states each, any of which may write, or turn early."""
    rows = []
    for number, state, symbol in itertools.product(range(3), range(2), "#ab%"):
        move = -1 if number == 1 else 1
        turns = number < 2 and (symbol == "%#"[number] or chance.random() < 0.1)
        writes = chance.choice(["", "x", symbol.strip("#%")]) * (
            number != 1 or chance.random() < 0.3
        )
        target = 2 * (number + turns) + chance.randrange(2)
        rows.append((2 * number + state, symbol, target, writes, -move if turns else move))
    return TwoWay([row for row in rows if row[1::3] != ("#", -1)], 0, [4, 5], symbols="ab")


def test_random_machines_against_their_runs():
    chance, seen = random.Random(1), Counter()
    for _ in range(25):
        machine = sweeping_machine(chance)
        classes = morphkit.classify(machine, semigroups=[]).subregular
        runs = [run.steps for run in map(machine.run, words("ab", 5)) if not run.failure]
        if not runs:
            continue
        turns = (len([*itertools.groupby(step.move for step in steps)]) for steps in runs)
        pairs = (pair for steps in runs for pair in itertools.pairwise(steps))
        leftward = any(one.move == other.move == -1 and other.writes for one, other in pairs)
        assert classes.passes == (max(turns), leftward)
        for joined in classes["C-OSL"], classes.concatenated_subsequential:
            seen[joined.holds] += 1
            if joined.holds:
                check_parts(machine, joined, "ab", 3)
            elif joined.witness:
                word, output = joined.witness.example(2, 0, 3)
                assert machine.run(word).output == output
    assert len(seen) == 3


def test_a_copy_and_a_mirror_image_differ():
    total = morphkit.classify(morphkit.Grammar(alphabet={"S": "a b"}).process({"copy": "all"}))
    mirror = morphkit.classify(TwoWay(MIRROR, 0, 2))
    assert (total.subregular["C-OSL"].holds, total.subregular.passes) == (True, (3, False))
    assert (mirror.subregular["C-OSL"].holds, mirror.subregular.passes) == (False, (3, True))
    assert "C-OSL: no, whatever machine computes it" in str(mirror)


def test_a_mirror_image_of_one_letter_is_a_matter_of_the_machine():
    found = morphkit.classify(TwoWay(MIRROR, 0, 2), ignore="b")
    assert found.subregular.passes.writes_leftward
    assert found.subregular["C-OSL"].holds


def test_a_copy_of_every_word_is_no_concatenation():
    grammar = morphkit.Grammar(alphabet=ALPHABET)
    process = grammar.process({"copy": "C+ V", "everywhere": True})
    classes = morphkit.classify(process, semigroups=[]).subregular
    assert (classes.concatenated_subsequential.holds, classes.passes.most) == (False, None)
    word, output = classes["C-OSL"].witness.example(1, 2, 3)
    assert process.apply("".join(word)).texts == [output]


def test_parts_and_behaviours_on_the_command_line(cli, write):
    arguments = "classify", "copying", "-p", "agta-plural", "--behaviours", "ta"
    text = cli(*arguments, "--show", "parts").stdout
    parts = morphkit.load(write("parts.yaml", text.partition("---\n")[2]))
    assert [parts.process(name).apply("takki").texts for name in parts.process_names] == [
        ["tak"],
        ["-takki"],
    ]
    data = json.loads(cli(*arguments, "--format", "json").stdout)
    grammar = morphkit.load("copying")
    first, _ = (grammar.process(part["process"]) for part in data["subregular"]["C-OSL"]["parts"])
    assert first.apply("uffu").texts == ["uf"]
    assert [*data["behaviours"]["ta"]] == ["ll", "lr", "rl", "rr"]
    assert "left to right" in text.partition("Behaviours of 'ta'")[2]


def test_haydens_behaviours_of_agta():
    rows = [(0, "#", 1, "", 1), (1, "c", 2, "c", -1), (2, "#", 3, "", 1), (3, "%", 4, "", 1)]
    found = morphkit.classify(TwoWay([*rows, *((3, s, 3, s, 1) for s in "cv")], 0, 4))
    turn, through = [("1", "2")], [("3", "3")]
    assert found.behaviours("c") == {"ll": turn, "lr": through, "rl": turn, "rr": through}
    assert found.behaviours("cv") == {"ll": turn, "lr": through, "rl": [], "rr": through}
    for mistake in "", "x":
        with pytest.raises(morphkit.MorphkitError):
            found.behaviours(mistake)
