"""Analyses with one text have the same parts, whichever way they were found."""

import itertools

from morphkit.core.results import Parse, parsed, ranked


def test_both_ways_of_looking_up_divide_a_compound_alike(compiled):
    grammar = compiled(
        alphabet={"C": "g s t r m", "V": "a u"},
        lexicon={"first": {"stems": ["gast", "gas"]}, "head": {"stems": ["traum", "raum"]}},
        words={"first": [{"": {"compound": "head"}}]},
    )
    assert grammar.analyses("gastraum") == ["gastraum"]
    assert grammar.loaded.analyze("gastraum")[0].lemmas == ("gas", "traum")


def test_the_order_in_which_results_are_found_does_not_matter():
    rivals = [
        parsed("ab", 0, True, (Parse, ("ab",))),
        parsed("ab", 0, True, (Parse, ("a", "b"), (), {"class": "y"})),
        parsed("ab", 0, True, (Parse, ("a", "b"), (), {"class": "x"})),
        parsed("ab", 1, False, (Parse, ("a",))),
    ]
    for order in itertools.permutations(rivals):
        (best,) = ranked(order)
        assert (*best, best.lemmas, best.features) == ("ab", 0, False, ("a", "b"), {"class": "x"})
