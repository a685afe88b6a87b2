"""The machines of steps in a row, of choices and of swaps, against running the parts."""

import random

import pytest
from twoway.machines import by_definition, random_machines, through, words

from morphkit import Grammar, MorphkitError, TwoWay

GRAMMAR = Grammar(alphabet={"C": "t k", "V": "a", "Mark": "-"})
TOTAL = {"copy": "all", "join": "-"}
STEPS = [
    TOTAL,
    {"copy": "C V", "left": "#"},
    {"copy": "V C", "right": "#", "place": "after", "otherwise": "keep"},
    {"move": "C+", "over": "V", "left": "#"},
    {"copy": "all", "times": 2, "change": ["t -> k"]},
    {"prefix": "ta"},
    {"rules": ["t -> k / _ a", "a -> 0 / k _"]},
    {"rules": ["t -> k / _ .* a #"]},
]


def agree(machine, process):
    return all(machine.apply(w).texts == process.apply(w).texts for w in words("tka", 4))


def test_two_random_machines_in_a_row():
    machines = [rows for _, rows, _ in random_machines(120, seed=5)]
    defined = 0
    for first, second in zip(machines[::2], machines[1::2], strict=True):
        respelled = str.maketrans("xy", "ab")
        first = [(*row[:3], row[3].translate(respelled), row[4]) for row in first]
        chain = TwoWay(first, 0, "end", symbols="ab") @ TwoWay(second, 0, "end", symbols="ab")
        machine = TwoWay.from_process(chain)
        for word in words("ab", 4):
            middle = by_definition(first, word)
            wanted = None if middle is None else by_definition(second, middle)
            assert machine.run(word).output == wanted, (first, second, word)
            defined += wanted is not None
    assert defined > 200


@pytest.mark.parametrize("seed", range(16))
def test_steps_and_first(seed):
    chance = random.Random(seed)
    process = GRAMMAR.process({"first" if seed % 4 == 0 else "steps": chance.sample(STEPS, 2)})
    assert agree(TwoWay.from_process(process), process)


def test_any_of_processes_that_exclude_each_other():
    process = GRAMMAR.process({"any": [{"copy": "C .*", "left": "#"}, {"copy": "V", "left": "#"}]})
    assert agree(TwoWay.from_process(process), process)


@pytest.mark.parametrize("more", [{}, {"everywhere": True}, {"over": "k*", "right": "#"}])
def test_a_swap_without_a_bound(more):
    process = GRAMMAR.process({"swap": ["t+", "V+"], **more})
    assert agree(TwoWay.from_process(process), process)


def test_a_copy_after_a_step_that_looks_far_ahead():
    parse = {"nucleus": "V", "stress": "penultimate"}
    processes = {"p": {"prosody": parse, "then": {"copy": "Stressed"}}}
    process = Grammar(alphabet={"C": "t k", "V": "a"}, processes=processes).process("p")
    machine = TwoWay.from_process(process)
    assert agree(machine, process)
    word, output = machine.one_way().witness.example(2, 3)
    assert process.apply("".join(word)).texts == [output]


def test_origins_go_through_every_step():
    machine = TwoWay.from_process(GRAMMAR.process([{"copy": "C V", "left": "#"}, {"copy": "all"}]))
    assert machine.run("tak").origins == [1, 2, 1, 2, 3] * 2


@pytest.mark.parametrize(
    "definition",
    [
        {"move": "C+", "over": "V"},
        {"swap": ["C+", "V"], "everywhere": True},
        {"copy": "a+", "left": "#"},
    ],
)
def test_an_edit_without_a_bound_has_an_fst_if_it_is_one_way(definition):
    process = GRAMMAR.process(definition)
    for word in words("tka", 4):
        assert through(process.fst, word.encode()) == process.apply(word).texts


def test_an_edit_that_is_not_one_way_has_none():
    with pytest.raises(MorphkitError, match="any length"):
        _ = GRAMMAR.process({"swap": ["C+", "V+"]}).fst
