import random

import pynini
from twoway.machines import copier, random_machines, strings_of, words

from morphkit.fst import fsts


def test_the_domain_is_exact():
    for machine, _, function in random_machines(150, seed=2):
        defined = {word for word, output in function.items() if output is not None}
        assert set(strings_of(machine.domain(), 6)) == defined


def test_the_inverse_of_a_word_is_exact():
    for machine, _, function in random_machines(80, seed=3):
        for output in [*sorted(set(function.values()) - {None})[:4], "xyx"]:
            expected = {word for word in function if function[word] == output}
            assert set(strings_of(machine.preimage(pynini.accep(output)), 6)) == expected
            for word in machine.unapply(output, limit=5).texts:
                assert machine.run(word).output == output


def test_the_inverse_of_a_weighted_regular_set_is_exact():
    chance = random.Random(4)
    for machine, _, function in random_machines(80, seed=4):
        arcs = [
            [(c, c, chance.randint(0, 3), chance.randrange(3)) for c in chance.choices(b"xy", k=3)]
            for _ in range(3)
        ]
        lattice = fsts.explore(0, arcs.__getitem__, {0: 1, 2: 0}.get)
        expected = {}
        for word, output in function.items():
            weights = {0: 0} if output is not None else {}
            for label in (output or "").encode():
                steps = [
                    (w + a[2], a[3]) for s, w in weights.items() for a in arcs[s] if a[0] == label
                ]
                weights = {state: weight for weight, state in sorted(steps, reverse=True)}
            if ends := [weight + (state == 0) for state, weight in weights.items() if state != 1]:
                expected[word] = min(ends)
        assert strings_of(machine.preimage(lattice), 6) == expected


def test_copies_without_a_join_are_found():
    machine = copier(join="", times=2)
    for word in words("ab", 6):
        third = word[: len(word) // 3]
        assert machine.unapply(word).texts == [third] * (third * 3 == word)


def test_it_composes_with_pynini_on_both_sides():
    sigma = pynini.union(*"ab~").closure()
    rule = pynini.cdrewrite(pynini.cross("a", "b"), "", "~", sigma)
    assert (copier() @ rule).apply("ba").texts == ["bb~ba"]
    assert (copier() @ rule).unapply("bb~ba").texts == ["ba"]
    assert (pynini.cross("b", "ab") @ copier()).unapply("ab~ab").texts == ["b"]


def test_a_one_way_function_has_an_image_for_infinitely_many_words():
    image = copier("a", join="").image(pynini.closure("a"))
    assert set(strings_of(image, 6)) == {"", "aa", "aaaa", "aaaaaa"}
