import random

import pynini
import pytest
from twoway.machines import words

from morphkit import Grammar, MorphkitError, TwoWay
from morphkit.process.public import step_of

GRAMMAR = Grammar(alphabet={"C": "t k", "V": "a", "Mark": "-"})


def machine_of(**definition):
    return TwoWay.from_process(GRAMMAR.process(definition))


def random_definition(chance):
    targets = ["C", "C V", "C? V", "V+", "C+ V", "all", ". .?", "t | a k", ".+"]
    definition = {chance.choice(["copy", "copy", "move"]): chance.choice(targets)}
    choices = {
        "left": ["#", "C", "# C*", "V"],
        "right": ["#", "V", "C* #", "k"],
        "over": ["V", "C", "C*", ".?"],
        "place": ["after"],
        "join": ["-", "-a"],
        "times": [2],
        "everywhere": [True],
        "otherwise": ["keep"],
        "change": [["t -> k"], ["C -> 0 / _ #"], ["C+ -> 0 / # _", "0 -> k / # _"], ["a -> a a"]],
    }
    return definition | {k: chance.choice(v) for k, v in choices.items() if chance.random() < 0.35}


@pytest.mark.parametrize("seed", range(60))
def test_the_machine_agrees_with_the_process(seed):
    chance = random.Random(seed)
    definition = random_definition(chance)
    process = GRAMMAR.process(definition)
    if getattr(step_of(process), "copy", step_of(process)).marker is None:
        with pytest.raises(MorphkitError, match="comparing lengths"):
            TwoWay.from_process(process)
        return
    machine = TwoWay.from_process(process)
    longer = ["".join(chance.choices("tkaa", k=9)) for _ in range(15)]
    for word in [*words("tka", 3), *longer]:
        run = machine.run(word)
        assert [run.output] * (not run.failure) == process.apply(word).texts, (definition, word)
        if "change" not in definition and definition.get("join") != "-a":
            pairs = zip(run.symbols, run.origins, strict=True)
            assert all(symbol in ("-", run.tape[origin]) for symbol, origin in pairs), definition


@pytest.mark.parametrize(
    ("definition", "word", "origins"),
    [
        ({"copy": "all", "join": "-"}, "tat", [1, 2, 3, 0, 1, 2, 3]),
        ({"copy": "C V", "left": "#"}, "tata", [1, 2, 1, 2, 3, 4]),
        ({"copy": "C V", "right": "#", "over": ".*", "left": "#"}, "tata", [3, 4, 1, 2, 3, 4]),
        ({"copy": "C V", "everywhere": True}, "tata", [1, 2, 1, 2, 3, 4, 3, 4]),
        ({"move": "V", "over": "C", "right": "#"}, "tata", [1, 2, 4, 3]),
        ({"copy": "all", "change": ["t -> k / _ #"]}, "tat", [1, 2, 3, 1, 2, 3]),
    ],
)
def test_a_copied_symbol_has_its_origin_at_its_source(definition, word, origins):
    assert machine_of(**definition).run(word).origins == origins


def test_plain_patterns_get_plain_machines():
    assert len(machine_of(copy="all", join="-").states) == 6
    assert len(machine_of(copy="C V", left="#").states) == 6


def test_the_machine_runs_backward_too():
    machine = machine_of(copy="C+ V", everywhere=True, join="-")
    assert machine.unapply("tka-tkata-ta").texts == ["tkata"]
    assert machine.one_way().exists is False


@pytest.mark.parametrize(
    "definition",
    [
        {"swap": ["t", "k"], "over": "V+"},
        {"rules": ["t -> k / _ V* #", "0 -> a / k _ k"]},
        {"steps": [{"copy": "C", "left": "#"}, {"suffix": "-a"}]},
    ],
)
def test_any_function_with_an_fst_has_a_machine(definition):
    machine, process = machine_of(**definition), GRAMMAR.process(definition)
    for word in words("tka", 4):
        assert machine.apply(word).texts == process.apply(word).texts


def test_a_pynini_fst_has_a_machine():
    fst = pynini.union(pynini.cross("a", "x").plus + "b", pynini.cross("a", "y").plus + "c")
    assert TwoWay.from_process(fst).run("aaac").output == "yyyc"


@pytest.mark.parametrize(
    ("definition", "says"),
    [
        ({"copy": "all", "change": [{"rule": "t -> k", "optional": True}]}, "several outputs"),
        ({"any": [{"prefix": "a"}, {"suffix": "a"}]}, "several outputs"),
        ({"any": [{"copy": "all"}, {"copy": "C V"}]}, "several outputs"),
        ({"steps": [{"copy": "all"}, {"delete": "C+", "over": "V"}]}, "neither to an FST"),
    ],
)
def test_a_process_without_a_machine_says_why(definition, says):
    with pytest.raises(MorphkitError, match=says):
        machine_of(**definition)
