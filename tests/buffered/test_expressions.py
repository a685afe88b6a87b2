"""What expressions mean at the margins, and what is refused."""

import re
from contextlib import suppress
from random import Random

import pynini
import pytest
from buffered.reference import acceptor_of, strings

import morphkit
from morphkit import BufferedMachine, MorphkitError

parse = BufferedMachine.from_expression


@pytest.mark.parametrize(
    ("expression", "regex"),
    [
        ("(.*)^C & a .*", r"(?=a)(.*)\1"),
        (".* b & (.*)^C & !(b .*)", r"(?!b)(.*b)\1"),
        ("!(.* .^C .*)", r"(?!.*(.)\1).*"),
        ("(.+)^C & .^C .*", r"(?=(.)\1)(.+)\2"),
        ("!a (!b)^C", r"(|b|..+)(|a|..+)\2"),
        ("(# a | b) (.+)^C #", r".(.+)\1"),
        ("a* # b*", r"a*|b*"),
    ],
)
def test_intersection_complement_and_edges(expression, regex):
    machine = parse(expression, "a b")
    assert list(machine.words(6)) == [w for w in strings(6) if re.fullmatch(regex, w)]


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("(a^C b)^C", "inside a copy: there is one buffer"),
        ("a^C^C", "inside a copy"),
        ("!(a*)^C", "! cannot apply"),
        ("!(.^C)", "! cannot apply"),
        ("(a*)^C & (a+)^C", "& cannot join"),
        ("(# a)^C", "cannot stand inside a copy"),
        ("!(a #)", "cannot stand after !"),
        ("(ab)^c", "Write \\^C"),
        ("[ab]^C", "Write a choice"),
        ("(a", "not closed"),
    ],
)
def test_refusals(expression, message):
    with pytest.raises(MorphkitError, match=message):
        parse(expression)


def test_characters_keep_their_accents():
    machine = parse("(. .)^C")
    assert "x̌ax̌a" in machine and "가각가각" in machine and "éae\u0301a" in machine
    assert "x̌x̌" not in machine and "éaea" not in machine
    assert machine.match("éx̌éx̌").copies == (((0, 3), (3, 6)),)
    assert "é" not in parse("e .") and "é" in parse("!e")


def test_longest_match_starts_anew_at_a_copy():
    classes = {"C": "n y ny", "V": "a"}
    assert "nya" in parse("C V", classes) and "nya" not in parse("C C V", classes)
    assert "yanyan" in parse("(.+)^C", classes)


def test_operators_and_spaces_as_symbols_come_back_quoted():
    symbols = ["'", "+", "0", " ", "a:", "#", "^"]
    machine = BufferedMachine(
        [(0, s, 1) for s in symbols] + [(1, s, 1) for s in symbols],
        initial=0, final=1, buffering=0, emptying=1,
    )  # fmt: skip
    assert list(parse(machine.expression(), symbols).words()) == sorted(
        (s + s for s in symbols), key=lambda word: (len(word), word)
    )


def test_any_character_survives_the_closure_operations():
    machine = (parse("(.+)^C") + parse("x")) | parse("!y & .")
    assert all(word in machine for word in ("xyxyx", "qqx", "x", "q"))
    assert "y" not in machine and "qrx" not in machine
    assert "zzzzzz" in machine.homomorphism({"x": "zz"}) and "x" not in machine.homomorphism(
        {"x": ""}
    )
    with pytest.raises(MorphkitError, match="any character"):
        machine.words()
    assert list((machine & pynini.union("kékéx", "y", "kekax")).words()) == ["kékéx"]


def test_an_acceptor_of_characters_meets_symbols_of_several():
    machine = parse("(C V)^C", {"C": "ng t", "V": "a"})
    assert list((pynini.accep("nganga") & machine).words()) == ["nganga"]
    assert list((machine & machine.fst).words()) == ["tata", "nganga"]
    assert "tatas" in machine + pynini.accep("s")


def test_finding_copies_that_differ():
    machine = parse("# (.{2,})^C #", between="-", mapping={"a": "e"})
    found = list(machine.find("xa-xa, táka-táke oka-oke"))
    assert [(each.text, each.copies) for each in found] == [
        ("táka-táke", (((7, 11), (12, 16)),)),
        ("oka-oke", (((17, 20), (21, 24)),)),
    ]


def test_negative_weights():
    machine = parse("((a|b)*)^C")
    rewarded = acceptor_of(
        [(0, "a", 0, 1), (0, "b", 1, -2), (1, "a", 1, 1), (1, "b", 2, -2)], {2: 0}
    )
    assert [result[:2] for result in (machine & rewarded).best(2)] == [("bb", -4), ("abab", -2)]
    with pytest.raises(MorphkitError, match="negative"):
        (machine & acceptor_of([(0, "a", 0, -1)], {0: 0})).best()
    with pytest.raises(MorphkitError, match="negative"):
        machine & acceptor_of([(0, "", 0, -1)], {0: 0})


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: BufferedMachine([(1, "a")], initial=1, final=1), "not a transition"),
        (lambda: BufferedMachine([(1, None, 2)], initial=1, final=2), "not text"),
        (lambda: BufferedMachine([(1, "a", 2)], initial=1, final=3), "on no transition"),
        (lambda: BufferedMachine([], initial=1, final=1, buffering=1, emptying=1), "both"),
        (
            lambda: BufferedMachine(
                [(1, "a", 2), (2, "a", 2), (2, "", 3), (3, "", 2)],
                initial=1, final=2, buffering=1, emptying=2, holding=3,
            ),
            "again and again",
        ),
        (lambda: parse("a^C") & parse("a"), "cannot be intersected"),
        (lambda: parse("a^C") & pynini.cross("a", "b"), "must be a pynini acceptor"),
        (lambda: parse("a^C") | "a", "must be a pynini acceptor"),
        (lambda: parse("a^C", copies=3).expression(), "more than two"),
        (lambda: parse("a^C", copies=1), "2 or more"),
        (lambda: parse("a", between="-"), "has no \\^C"),
        (lambda: parse("a^C", "a b", mapping={"a": "bb"}), "symbol to symbol"),
        (lambda: parse("a^C", 5), "not an alphabet"),
        (lambda: parse("a^C", "a").homomorphism({"b": "a"}), "no symbol 'b'"),
        (lambda: (parse("a^C") | parse("b^C", copies=3)).transducer(), "same number"),
        (lambda: parse("(a*)^C").transducer().fst, "no FST"),
    ],
)  # fmt: skip
def test_mistakes_in_python(attempt, message):
    with pytest.raises(MorphkitError, match=message):
        attempt()


def test_a_transducer_undoes_the_cascades_copy():
    undo = parse("((a|b)+)^C").transducer()
    double = morphkit.Grammar(alphabet={"S": "a b"}).process({"copy": "all"})
    assert (double @ undo).apply("abb").texts == ["abb"]
    bounded = parse("(a|b)^C b*").transducer().fst
    assert (pynini.accep("aab") @ bounded.set_input_symbols(None)).project(
        "output"
    ).string() == "ab"


def test_fuzzed_expressions_give_a_machine_or_a_message():
    random, built = Random(0), 0
    pieces = [*"ab.#0()|&!?*+'", "^C", "^C", "(a|b)", "(.+)", "{2}", " ", "é", "\u0301", "\0"]
    for _ in range(1500):
        text = "".join(random.choices(pieces, k=random.randint(0, 6)))
        with suppress(MorphkitError):
            machine = parse(text, between=random.choice(["", "", "", "a?"]))
            assert machine.run("abab").accepted == ("abab" in machine)
            list(machine.find("aa é\0\0 abab"))
            machine.expression()
            built += 1
    assert built > 150


def test_an_expression_stays_short_where_the_deterministic_machine_is_large():
    assert len(parse("((a|b)* a (a|b){6})^C").expression()) < 100
