"""The machine grows with the sum of a grammar's parts. Sizes stand in for times here."""

import random

import morphkit
from morphkit.grammar.grammar import loaded_of

ALPHABET = {"C": "p t k b d g m n s l r", "V": "a e i o u", "Hyphen": "-"}
RULES = ["n -> m / _ (p | b)", "d -> r / V _ V", "t -> s / _ i", "a -> e / i C* _"]


def prefixed(slots, first):
    rng = random.Random(0)
    rows = [
        {
            f"P{n}{e}+": {"prefix": "".join(map(rng.choice, ["ptkdg", "aeiou", "nml"]))}
            for e in "abc"
        }
        for n in range(slots)
    ]
    return {
        "alphabet": ALPHABET,
        "lexicon": {"n": {"stems": ["babumi", "tikel"]}},
        "words": {"n": [{"": [], **row} for row in [first, *rows]]},
        "phonology": [{"rules": RULES}],
    }


def test_prefixes_add_as_much_over_a_copy_as_over_a_suffix(compiled):
    added = []
    for entry in ({"copy": "all", "join": "-"}, {"suffix": "la"}):
        few, many = (compiled(**prefixed(slots, {"+X": entry})) for slots in (1, 6))
        many.check("P5a+P3c+P0b+tikel+X", "P1a+babumi")
        assert not many.is_searched(many.form("P1a+babumi+X"))
        added.append(many.arcs - few.arcs)
    assert added[0] < 2 * added[1]


def test_one_word_never_waits_for_large_tables(monkeypatch, tmp_path):
    monkeypatch.setenv("MORPHKIT_CACHE", str(tmp_path))
    for _ in range(2):
        grammar = morphkit.load("turkish")
        assert grammar.analyze("evler")
        assert not loaded_of(grammar).has_tables
