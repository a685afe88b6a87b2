"""The examples of Wang (2021), built from what its prose says of each figure."""

import pytest
from buffered.reference import acceptor_of, strings

from morphkit import BufferedMachine


def loops(state, symbols):
    return [(state, symbol, state) for symbol in symbols]


def total():
    arcs = [(1, "", 2), *loops(2, "ab"), (2, "", 3), *loops(3, "ab")]
    return BufferedMachine(arcs, initial=1, final=3, buffering=1, emptying=3)


def crossing():
    arcs = [(1, "a", 2), (2, "a", 2), (2, "b", 3), (3, "b", 3), (3, "", 4), *loops(4, "ab")]
    return BufferedMachine(arcs, initial=1, final=4, buffering=1, emptying=4)


def agta():
    consonants, vowels = ["b", "t", "k", "ng", "l"], ["i", "a"]
    arcs = [(q, x, q + 1) for q, xs in enumerate([consonants, vowels, consonants], 1) for x in xs]
    arcs += [*loops(4, consonants + vowels), (4, "", 5), *loops(5, consonants + vowels)]
    return BufferedMachine(arcs, initial=1, final=5, buffering=1, emptying=4)


def table(run):
    return [f"{step.rest},{step.state},{step.buffer},{step.mode}" for step in run.steps]


def test_total_reduplication():
    assert [w for w in strings(8) if w in total()] == [w + w for w in strings(4)]


def test_crossing_dependencies():
    expected = {("a" * i + "b" * j) * 2 for i in range(1, 4) for j in range(1, 5 - i)}
    assert {w for w in strings(8) if w in crossing()} == expected
    assert crossing().expression() == "(a+ b+)^C"


@pytest.mark.parametrize(
    ("machine", "word", "accepted", "rows"),
    [
        (
            crossing, "abbabb", True,
            "abbabb,1,,N abbabb,1,,B bbabb,2,a,B babb,3,ab,B abb,3,abb,B abb,4,abb,B abb,4,abb,E "
            "bb,4,bb,E b,4,b,E ,4,,E ,4,,N",
        ),
        (
            crossing, "ababb", False,
            "ababb,1,,N ababb,1,,B babb,2,a,B abb,3,ab,B abb,4,ab,B abb,4,ab,E bb,4,b,E b,4,,E "
            "b,4,,N",
        ),
        (
            agta, "taktakki", True,
            "taktakki,1,,N taktakki,1,,B aktakki,2,t,B ktakki,3,ta,B takki,4,tak,B takki,4,tak,E "
            "akki,4,ak,E kki,4,k,E ki,4,,E ki,4,,N ki,5,,N i,5,,N ,5,,N",
        ),
    ],
)  # fmt: skip
def test_runs_are_those_of_the_figures(machine, word, accepted, rows):
    run = machine().run(word)
    assert (run.accepted, machine().accepts(word)) == (accepted, accepted)
    assert table(run) == rows.split()
    assert str(run).endswith("Accepted" if accepted else "Clash")


def test_agta_clashes_in_the_copy():
    run = agta().run("tiktakki")
    assert not run and "tiktakki" not in agta()
    assert table(run)[-3:] == ["takki,4,tik,B", "takki,4,tik,E", "akki,4,ik,E"]


def test_agta_has_a_symbol_of_two_letters():
    assert agta().match("bangbangi").copies == (((0, 4), (4, 8)),)


def test_the_three_machines_are_complete():
    assert all(make().is_complete() and not make().beyond for make in (total, crossing, agta))


def test_incomplete_machine_for_abba():
    arcs = [(1, "a", 2), (2, "b", 3), (3, "b", 4), (4, "a", 5)]
    machine = BufferedMachine(arcs, initial=1, final=5, emptying=[2, 4])
    assert not machine.is_complete()
    assert list(machine.words()) == ["abba"]
    completed = machine.completed()
    assert completed.is_complete() and list(completed.words()) == ["abba"]
    assert not {"G", "H"} & set("".join(completed.states.values()))


def test_intersection_with_an_odd_number_of_b():
    arcs = [(1, "a", 2), (2, "a", 2), (2, "b", 3), *loops(3, "ab"), (3, "", 4), *loops(4, "ab")]
    copying = BufferedMachine(arcs, initial=1, final=4, buffering=1, emptying=3)
    odd = acceptor_of([(0, "a", 0, 0), (1, "a", 1, 0), (0, "b", 1, 0), (1, "b", 0, 0)], {1: 0})
    both = copying & odd
    assert "ababb" in both and "aabaabaaaaab" in both
    assert "ababa" in copying and "ababa" not in both
    assert list(both.words(8)) == [w for w in strings(8) if w in copying and w.count("b") % 2]
    assert both.is_complete()


def test_two_incomplete_paths_do_not_join_into_a_copy():
    """Figure 2.18."""
    first = BufferedMachine([(1, "a", 2)], initial=1, final=2, buffering=1)
    second = BufferedMachine([(1, "a", 2)], initial=1, final=2, emptying=[1, 2])
    assert first.is_empty() and second.is_empty() and (first + second).is_empty()


def test_homomorphism():
    """Figure 2.14; and a copy that fails still fails when its symbols get one image."""
    arcs = [(1, "a", 2), (2, "b", 3), (2, "c", 3), (3, "a", 4), (4, "b", 5)]
    machine = BufferedMachine(arcs, initial=1, final=5, buffering=1, emptying=[3, 4, 5])
    assert list(machine.homomorphism({"a": "10", "b": "00", "c": "1"}).words()) == ["10001000"]
    none = BufferedMachine([(1, "a", 2), (2, "b", 2)], initial=1, final=2, buffering=1, emptying=2)
    assert none.homomorphism({"b": "a"}).is_empty()


def test_chukchee_copies_are_not_adjacent():
    classes = {"C": "q l n t m r", "V": "u i e ê", "Mark": "-"}
    machine = BufferedMachine.from_expression("(C V C)^C", classes, between="(C | V)* -")
    assert machine.match("quli-qul").copies == (((0, 3), (5, 8)),)
    assert "nute-nut" in machine and "nute-qul" not in machine
    assert machine.beyond == ("copies that are not adjacent",)


def test_three_copies():
    machine = BufferedMachine.from_expression("((a|b)*)^C", copies=3)
    assert list(machine.words(9)) == [w * 3 for w in strings(3)]
    assert machine.beyond == ("more than two copies",)


def test_copies_that_differ_by_a_map():
    machine = BufferedMachine.from_expression("(a+ b+)^C", mapping={"a": "c", "b": "d"})
    assert list(machine.words(6)) == ["abcd", "aabccd", "abbcdd"]
    assert "aaabbcccdd" in machine and "aaabbccddd" not in machine
    assert machine.beyond == ("copies that differ",)


def test_javanese_changes_one_vowel():
    consonants, vowels = "tkljŋʔ", "aeiu"
    arcs = [(0, "", 1), *loops(1, consonants + vowels), *[(1, "a", 2, v) for v in vowels]]
    arcs += [*loops(2, consonants), (2, "-", 3), (3, "", 4), *loops(4, consonants + vowels)]
    machine = BufferedMachine(arcs, initial=0, final=4, buffering=0, holding=3, emptying=4)
    assert all(word in machine for word in ("elaŋ-eliŋ", "tuka-tuku", "elaʔ-eleʔ"))
    assert "tuku-tuku" not in machine and "taka-tuku" not in machine
    assert machine.transducer().apply("tuka-tuku").texts == ["tuku-"]
    assert machine.run("tuka-tuku").steps[7].mode == "K"
