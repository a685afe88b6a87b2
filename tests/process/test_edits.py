"""Copies, moves, swaps, deletions and infixes against their definitions, in both directions."""

import random

import pynini
import pytest
from definitions import ALPHABET, random_edit, words

import morphkit
from morphkit.core.alphabet import Alphabet
from morphkit.core.notation import Notation
from morphkit.fst import fsts
from morphkit.fst.acceptors import acceptor

NOTATION = Notation(Alphabet(classes={name: each.split() for name, each in ALPHABET.items()}))
GRAMMAR = morphkit.Grammar(alphabet=ALPHABET)
CASES = [("copy", 60), ("move", 40), ("swap", 15), ("twin", 20), ("delete", 8), ("infix", 8)]


@pytest.mark.parametrize(("kind", "seed"), [(k, s) for k, seeds in CASES for s in range(seeds)])
def test_random_edit(kind, seed):
    rng = random.Random(f"{kind}{seed}")
    definition, meaning = random_edit(rng, kind)
    process = GRAMMAR.process(definition)
    inputs = words(3) + rng.sample(words(6, shortest=4), 25)
    outputs = {word: meaning(word) for word in inputs}
    for word, output in outputs.items():
        assert process.apply(word).texts == [output] * (output is not None), (definition, word)

    defined = sorted({output for output in outputs.values() if output is not None})
    for output in rng.sample(defined, min(12, len(defined))) + rng.sample(words(4), 5):
        found = process.unapply(output, limit=20)
        assert all(meaning(word) == output for word in found.texts if len(word) < 9), definition
        complete_below = len(found[-1].text) if found.cut and found else 0 if found.cut else 99
        for word in inputs:
            if outputs[word] == output and len(word) < complete_below:
                assert word in found, (definition, output)

    try:
        fst = process.fst
    except morphkit.MorphkitError as error:
        assert "FST" in str(error) or "one-way" in str(error)
        targets = (
            definition["swap"] if kind == "swap" else [definition[kind.replace("twin", "delete")]]
        )
        assert kind not in ("delete", "infix") and not all(map(is_bounded, targets)), definition
    else:
        for word, output in outputs.items():
            found = (pynini.accep(word) @ fst).paths().ostrings()
            assert set(found) == {output} - {None}, (definition, word)


def test_a_copy_of_a_copy_at_any_length():
    double = GRAMMAR.process({"copy": "all"})
    stem = "".join(random.Random(0).choices("abc", k=300))
    assert (double @ double).apply(stem).texts == [stem * 4]
    assert (double @ double).unapply(stem * 4).texts == [stem]
    assert (double @ double).unapply(stem * 3 + stem[::-1]).texts == []


def test_a_word_of_one_symbol_does_not_square_the_lattice():
    with morphkit.limits(max_states=20_000):
        assert GRAMMAR.process({"copy": "all"}).unapply("a" * 2000).texts == ["a" * 1000]


def test_backward_through_a_deleting_rule_is_infinite_and_shortest_first():
    process = GRAMMAR.process([{"copy": "all"}, {"rules": ["c -> 0"]}])
    found = process.unapply("abab", limit=4)
    assert (found.texts, found.cut) == (["ab", "abc", "acb", "cab"], True)


def test_the_preimage_of_an_infinite_set():
    double = GRAMMAR.process({"copy": "all"})
    inputs = double.preimage(pynini.accep("ab").closure(1) | pynini.accep("c").closure(3, 5))
    found = {word for word in words(6) if (pynini.accep(word) @ inputs).num_states()}
    assert found == {"ab", "abab", "ababab", "cc"}
    with pytest.raises(morphkit.MorphkitError, match="finite set"):
        double.image(pynini.accep("ab").closure(1))


def test_infinitely_many_inputs_to_a_copy_are_cut_at_the_shortest():
    with pytest.warns(morphkit.MorphkitWarning):
        process = GRAMMAR.process([{"rule": "a -> .+"}, {"copy": "all"}])
    assert process.apply("a", limit=1).texts == ["aa"]
    assert process.apply("a", limit=4).texts == ["aa", "bb", "cc", "aaaa"]


def test_the_halves_of_a_metathesis_compose_to_it():
    move = GRAMMAR.process({"move": "V", "over": "C", "right": "#"})
    copy, deletion = move.parts
    assert copy.apply("cba").texts == ["cab⟦a⟧"]
    assert deletion.apply("cab⟦a⟧").texts == ["cab"]
    for word in words(4):
        assert (copy @ deletion).apply(word) == move.apply(word)


@pytest.mark.parametrize("option", [{"copy": "C+", "left": "#"}, {"delete": "C+", "over": "a"}])
def test_first_takes_the_first_that_applies(option):
    alone = GRAMMAR.process(option)
    first = GRAMMAR.process({"first": [option, {"suffix": "a"}]})
    either = GRAMMAR.process({"any": [option, {"suffix": "a"}]})
    for word in words(4):
        expected = alone.apply(word).texts or [word + "a"]
        assert first.apply(word).texts == expected
        assert word in first.unapply(expected[0])
        assert set(either.apply(word).texts) == {*expected, word + "a"}


def is_bounded(pattern):
    return fsts.is_finite(acceptor(NOTATION.pattern(pattern), NOTATION.alphabet))
