"""Patterns and rewrite rules against their definitions."""

import random

import pytest
from definitions import (
    ALPHABET,
    NOTHING,
    Pattern,
    random_pattern,
    random_replacement,
    rewrite,
    rule_text,
    words,
)

import morphkit
from morphkit.core.alphabet import Alphabet
from morphkit.core.notation import Notation
from morphkit.fst import fsts
from morphkit.fst.acceptors import Dfa, acceptor

GRAMMAR = morphkit.Grammar(alphabet=ALPHABET)


def language(text, classes, candidates):
    alphabet = Alphabet(classes=classes)
    table = Dfa(acceptor(Notation(alphabet).pattern(text), alphabet))
    return [word for word in candidates if table.accepts(alphabet.read(word))]


@pytest.mark.parametrize("seed", range(60))
def test_random_pattern(seed):
    pattern = random_pattern(random.Random(seed), depth=3)
    found = language(pattern.text, {"V": ["a"], "C": ["b", "c"]}, words(4))
    assert found == [word for word in words(4) if pattern.matches(word)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b | c", ["c", "ab"]),
        ("a | b & c", ["a"]),
        ("a . & . b", ["ab"]),
        ("!a* b & . .", ["bb", "cb"]),
        ("a{0} b", ["b"]),
    ],
)
def test_binding(text, expected):
    assert language(text, {"S": ["a", "b", "c"]}, words(2)) == expected


def test_names_and_symbols_are_found_by_longest_match():
    classes = {"C": ["n", "ng", "k'", "'"], "Cor": ["t"], "V": ["a", "a:"], "M": ["+", "C"]}
    candidates = ["nga:", "na", "ta", "k'a", "'a", "a+", "C"]
    assert language("CV", classes, candidates) == ["nga:", "na", "k'a", "'a"]
    assert language("CorV | k'a", classes, candidates) == ["ta", "k'a"]
    assert language("a'+' | '''a | 'C'", classes, candidates) == ["'a", "a+", "C"]


def test_a_minimal_acceptor_does_not_depend_on_the_order_of_arcs():
    orders = {0: (97, 98), 1: (98, 97)}
    machine = fsts.explore(0, lambda s: [(x, x, 0, 1 - s) for x in orders[s]], lambda _: 0)
    assert fsts.minimal(machine).num_states() == fsts.optimized(machine).num_states() == 1


def test_a_leftward_rule_writes_each_result_where_it_reads_the_match():
    process = GRAMMAR.process({"rule": "b -> a / _ c* a", "direction": "rtl"})
    assert morphkit.TwoWay.from_process(process).run("cbcbca").origins == [1, 2, 3, 4, 5, 6]


def mirrored(pattern):
    if pattern is NOTHING:
        return pattern
    return Pattern(pattern.text, lambda text: pattern.matches(text[::-1]))


@pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
@pytest.mark.parametrize("seed", range(120))
def test_random_rule(seed):
    rng = random.Random(seed)
    parallel = [random_replacement(rng) for _ in range(rng.choice([1, 1, 2, 3]))]
    direction = rng.choice(["simultaneous", "ltr", "rtl"])
    optional, weight = rng.random() < 0.3, rng.choice([0, 1.5])
    rule = {"rule": rule_text(parallel), "direction": direction, "optional": optional}
    process = GRAMMAR.process({"rules": [{**rule, "weight": weight}]})
    for word in words(3) + rng.sample(words(6, shortest=4), 20):
        if direction == "rtl":
            turned = [(mirrored(a), b[::-1], mirrored(r), mirrored(s)) for a, b, s, r in parallel]
            outputs = rewrite(turned, word[::-1], True, optional, weight)
            expected = {output[::-1]: cost for output, cost in outputs.items()}
        else:
            expected = rewrite(parallel, word, direction == "ltr", optional, weight)
        found = [(result.weight, result.text) for result in process.apply(word)]
        assert found == sorted((cost, text) for text, cost in expected.items()), (rule, word)


@pytest.mark.parametrize(
    ("rule", "word", "output"),
    [
        ("b -> a, c -> a / _ #", "bcb", "bca"),
        ("b -> a / # _, c -> a / _ #", "bcbc", "acba"),
        ("b -> c, c -> b", "bc", "cb"),
        ("C+ -> a", "bcbab", "aaa"),
        ("V* -> c / _ #", "baa", "bc"),
        ("b -> a / a _", "abbb", "aabb"),
        ({"rule": "b -> a / a _", "direction": "ltr"}, "abbb", "aaaa"),
        ({"rule": "b -> a / _ a", "direction": "rtl"}, "bbba", "aaaa"),
    ],
)
def test_rules_as_the_manual_describes_them(rule, word, output):
    assert GRAMMAR.process({"rules": [rule]}).apply(word).texts == [output]
