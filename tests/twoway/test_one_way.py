from collections import Counter

import pytest
from twoway.machines import by_definition, copier, random_machines, through, words

from morphkit import LimitError, MorphkitError, TwoWay, limits


def has_one_way_shape(output):
    """Whether output(m, n) is α β^m γ δ^n ε, tried at every place where β and δ could go."""

    def pumps(short, long, longer):
        size = len(long) - len(short)
        ends = range(len(short) + 1)
        inserted = ((at, long[at : at + size]) for at in ends)
        return [
            (at, text)
            for at, text in inserted
            if (long, longer)
            == (short[:at] + text + short[at:], short[:at] + 2 * text + short[at:])
        ]

    base = output(0, 0)
    firsts, seconds = (
        pumps(base, output(1, 0), output(2, 0)),
        pumps(base, output(0, 1), output(0, 2)),
    )
    return any(
        i <= j and output(2, 2) == base[:i] + 2 * beta + base[i:j] + 2 * delta + base[j:]
        for i, beta in firsts
        for j, delta in seconds
    )


def test_random_machines_get_a_right_fst_or_a_real_witness():
    verdicts = Counter()
    for machine, rows, function in random_machines(300, seed=5):
        verdict = machine.one_way()
        verdicts[verdict.exists, "repeats" in verdict.reason] += 1
        if verdict.exists:
            fst = machine.fst
            for word in [*list(function)[:31], "a" * 30, "ab" * 15, "b" * 20 + "a" * 9]:
                output = by_definition(rows, word)
                assert through(fst, word.encode()) == [output] * (output is not None)
        elif verdict.exists is False:

            def output(m, n, witness=verdict.witness, rows=rows):
                word, claimed = witness.example(6 * m + 6, 6 * n + 6)
                assert by_definition(rows, "".join(word)) == claimed
                return claimed

            assert not has_one_way_shape(output)
    assert min(verdicts[True, False], verdicts[True, True], verdicts[False, False]) >= 15
    assert not verdicts[None, False]


def test_the_check_of_the_shape_can_pass():
    assert has_one_way_shape(lambda m, n: "c" + "ab" * m + "c" + "b" * n)
    assert not has_one_way_shape(lambda m, n: "b" * n + "a" * m)


def test_total_reduplication_has_a_witness_and_no_fst():
    machine = copier("a")
    assert machine.one_way().exists is False
    assert "maps (a)^n to (a)^n ~ (a)^n" in str(machine.one_way())
    with pytest.raises(MorphkitError, match=r"no one-way transducer: for every n"):
        _ = machine.fst
    assert copier("ab", join="").one_way().exists is False


@pytest.mark.parametrize("times", [1, 2, 3])
def test_copying_one_letter_is_one_way(times):
    fst = copier("a", "", times).fst
    assert all(through(fst, b"a" * n) == ["a" * n * (times + 1)] for n in range(30))


def test_copying_a_periodic_language_is_one_way():
    rows = [(0, "#", 1, "<", 1), (1, "%", 4, "", -1), (4, "#", 5, "abc", 1), (5, "%", 6, ">", 1)]
    for state, symbol in enumerate("abc", 1):
        rows += [(state, symbol, state % 3 + 1, symbol, 1), (4, symbol, 4, "", -1)]
        rows += [(5, symbol, 5, symbol, 1)]
    fst = TwoWay(rows, 0, 6).fst
    assert all(through(fst, b"abc" * n) == [f"<{'abc' * (2 * n + 1)}>"] for n in range(12))


def test_a_wasteful_sweep_is_one_way():
    rows = [(0, "#", 1, "", 1), (1, "%", 2, "", -1), (2, "#", 3, "", 1), (3, "%", 4, "", 1)]
    rows += [r for s in "ab" for r in [(1, s, 1, "", 1), (2, s, 2, "", -1), (3, s, 3, s, 1)]]
    fst = TwoWay(rows, 0, 4).fst
    assert all(through(fst, word.encode()) == [word] for word in words("ab", 4))


def test_reversal_is_not_one_way():
    rows = [(0, "#", 1, "", 1), (1, "%", 2, "", -1), (2, "#", 3, "", 1), (3, "%", 4, "", 1)]
    rows += [r for s in "ab" for r in [(1, s, 1, "", 1), (2, s, 2, s, -1), (3, s, 3, "", 1)]]
    assert "until it has written what depends on n" in TwoWay(rows, 0, 4).one_way().reason


def test_the_verdict_needs_no_fst():
    rows = [(0, "#", 1, "", 1), (7, "#", 8, "", 1), (8, "%", 9, "", 1)]
    for s in "abcdefghij":
        rows += [(n, s, n + 1, s, 1 if n < 6 else -1) for n in range(1, 7)]
        rows += [(7, s, 7, "", -1), (8, s, 8, s, 1)]
    machine = TwoWay(rows, 0, 9)
    with limits(max_states=1000):
        assert machine.one_way().exists
        with pytest.raises(LimitError):
            _ = machine.fst
