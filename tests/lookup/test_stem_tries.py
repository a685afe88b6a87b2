"""The trie of stems and the columns of the machine, against plain dictionaries."""

import random
from collections import defaultdict

import pytest
from loop_grammars import grammar_of, in_loop

import morphkit
from morphkit.lookup import tables

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
FAR_APART = ["a", "b", "ŋ", "я", "中", "\U00010330"]


@pytest.mark.parametrize("seed", range(6))
def test_each_string_has_the_stems_that_are_listed_for_it(seed):
    """There are more lexicons than bits for them, and stems that begin and end alike."""
    rng, lexicons, expected = random.Random(seed), {}, defaultdict(set)
    letters = rng.sample(FAR_APART, rng.randint(2, 4))

    def string():
        return "".join(rng.choices(letters, k=rng.randint(1, 6)))

    for number in range(tables.LEXICON_BITS + 2):
        stems = {string() for _ in range(rng.choice([1, 10, 150]))}
        rows = [
            (stem, string() if seed % 2 and rng.random() < 0.3 else stem) for stem in sorted(stems)
        ]
        lexicons[f"l{number}"] = {"stems": [{"stem": s, "lemma": lemma} for s, lemma in rows]}
        for stem, lemma in rows:
            expected[stem].add(f"{lemma}+L{number}")
    words = {name: [{f"+L{name[1:]}": []}] for name in lexicons}
    grammar = morphkit.Grammar(alphabet={"Letter": letters}, lexicon=lexicons, words=words)
    for word in [*expected, *(string() for _ in range(300))]:
        assert in_loop(grammar, word) == sorted(expected[word])
        for analysis in expected[word]:
            assert word in in_loop(grammar, analysis, "always", analysing=False)


@pytest.mark.parametrize("size", [5, 35, 70, (1 << tables.RUN_BITS) + 10])
def test_affixes_are_told_apart_in_an_alphabet_of_any_size(size):
    """Past 31 columns some share a bit, and past 128 no run of them fits in a number."""
    rng, letters = random.Random(size), [chr(0x4E00 + n) for n in range(size)]

    def string(longest):
        return "".join(rng.choices(letters, k=rng.randint(1, longest)))

    stems = sorted({string(3) for _ in range(20)} | set(letters))
    suffixes = {f"+S{n}": string(2 * tables.LONGEST_RUN + 2) for n in range(12)}
    grammar = grammar_of(letters, stems, {tag: {"suffix": s} for tag, s in suffixes.items()})
    expected = defaultdict(list)
    for stem in stems:
        for tag, suffix in suffixes.items():
            expected[stem + suffix].append(stem + tag)
    words = rng.sample(sorted(expected), min(200, len(expected)))
    for word in words * 2:  # the second time, after the walker has learned what leads nowhere
        place = rng.randrange(len(word))
        for tried in (word[:place] + rng.choice(letters) + word[place + 1 :], word[:-1], word):
            assert in_loop(grammar, tried) == sorted(expected[tried])
