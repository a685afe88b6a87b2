import pickle

import pytest
from twoway.machines import copier, random_machines

from morphkit import MorphkitError, TwoWay
from morphkit.process.public import step_of


def test_a_run_gives_output_origins_and_steps():
    run = copier("buk").run("buku")
    assert run.output == "buku~buku"
    assert run.origins == [1, 2, 3, 4, 0, 1, 2, 3, 4]
    assert len(run.steps) == 16  # Dolatian and Heinz's table 1, less its starting row
    assert "⋊bu[k]u⋉" in str(run)
    assert run.to_dict()["steps"][0]["move"] == 1


@pytest.mark.parametrize(
    ("rows", "failure", "says"),
    [
        ([], "no transition", "state '1' cannot read 'a' (symbol 1)"),
        ([(1, "a", 2, "", -1), (2, "#", 2, "", -1)], "fell off the tape", "state '2'"),
        ([(1, "a", 1, "", 1), (1, "%", 2, "", 1)], "not final", "state '2'"),
        ([(1, "a", 1, "a", 0)], "loop", "state '1' comes back to 'a'"),
        ([(1, "a", 0, "a", -1)], "loop", "the left edge"),
    ],
)
def test_an_undefined_word_says_why(rows, failure, says):
    machine = TwoWay([(0, "#", 1, "", 1), *rows], 0, "end", symbols="a")
    run = machine.run("a")
    assert (run.output, run.origins, run.failure) == (None, [], failure)
    assert says in run.reason
    assert step_of(machine).why_not((ord("a"),)) == run.reason
    assert machine.apply("a") == []


def test_runs_follow_the_definition():
    for machine, _, function in random_machines(60, seed=1):
        assert {word: machine.run(word).output for word in function} == function


def test_a_very_long_word_runs():
    word = "ab" * 50_000
    assert copier().apply(word).texts == [f"{word}~{word}"]


def test_input_may_be_spaced():
    machine = copier(["p", "a", "a:", "k", "w", "kw"])
    assert machine.apply("p a: k").texts == machine.apply("pa:k").texts == ["pa:k~pa:k"]
    assert machine.run("k w").symbols[:2] == ["k", "w"]
    assert machine.run("kw").symbols[0] == "kw"
    assert machine.unapply("p a: ~ p a:").texts == ["pa:"]
    assert "not in the alphabet" in machine.apply("p~").note


def test_an_alphabet_may_hold_redtyps_edges():
    rows = [(0, "⋊", 0, "", 1), (0, "#", 0, "%", 1), (0, "⋉", 1, "", 1)]
    assert TwoWay(rows, 0, 1, symbols="#").apply("##").texts == ["%%"]


def test_without_takes_symbols_out():
    smaller = copier("ab+").without("+ x")
    assert smaller.symbols == ("a", "b")
    assert smaller.apply("a+") == []
    assert smaller.apply("ab").texts == ["ab~ab"]


def test_machines_and_results_pickle():
    machine = copier()
    things = machine, machine.unapply("a~a"), machine.one_way(), machine.run("a")
    twin, *results = pickle.loads(pickle.dumps(things))
    assert [twin.unapply("a~a"), twin.one_way(), twin.run("a")] == results


@pytest.mark.parametrize(
    ("rows", "says"),
    [
        ([(0, "a", 0, "", 2)], "not a move"),
        ([(0, "a", 0, "")], "not a transition"),
        ([(0, "", 0, "", 1)], "cannot be a symbol"),
        ([(0, "a", 0, None, 1)], "neither text"),
        ([(0, "a", 0, "", 1), (0, "a", 0, "a", 1)], "conflicting"),
    ],
)
def test_bad_rows_are_refused(rows, says):
    with pytest.raises(MorphkitError, match=says):
        TwoWay(rows, 0, 1)
