"""On random grammars: the first law, and the lookup loop against pynini composition."""

import random

import pytest
from definitions import ALPHABET, random_process, words

import morphkit
from morphkit.core.results import ranked
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.model import lattice_lookup

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")


def random_grammar(rng):
    stems = rng.sample(words(3, shortest=1), 4)
    conditions = [{}, {}, {"if": {"kind": "x"}}, {"unless": "+A"}]
    special = {"cases": [{"if": {"kind": "y"}, "suffix": "b"}, random_process(rng)]}
    return morphkit.Grammar(
        # With bc as a symbol too, a word can be read in several ways.
        alphabet={**ALPHABET, **({"Long": "bc"} if rng.random() < 0.4 else {})},
        lexicon={
            "one": {
                "stems": [
                    stems[0],
                    {"stem": stems[1], "kind": "x", "forms": {"+A+X": ["cc", "ab"]}},
                    {"stem": stems[2], "kind": "y", "lemma": "LEMMA"},
                ],
                "guess": rng.choice([".{1,3}", {"pattern": "C .*", "kind": "x"}, []]),
            },
            "two": {"stems": stems[2:]},
        },
        words={
            "one": [
                {"+A": random_process(rng), "+B": special},
                {"": [], "+X": {**random_process(rng), **rng.choice(conditions)}},
            ],
            "two": [{"+A": random_process(rng)}],
        },
        phonology=[random_process(rng, 0)] * (rng.random() < 0.5),
    )


def by_composition(results, limit):
    found, endless = results
    return ranked(found, limit, endless)


@pytest.mark.parametrize("seed", range(40))
def test_random_grammar(seed):
    rng = random.Random(seed)
    grammar = random_grammar(rng)
    cascade = loaded_of(grammar).cascade
    lemmas = [*words(3, shortest=1), "LEMMA"]
    analyses = [lemma + tags for lemma in lemmas for tags in ("+A", "+B", "+A+X", "+B+X")]
    forms = {analysis: grammar.generate(analysis) for analysis in analyses}
    for analysis in rng.sample(analyses, 30):
        slow = by_composition(lattice_lookup.generate(cascade, analysis, 100), None)
        assert forms[analysis] == slow, analysis

    made = sorted({form.text for each in forms.values() for form in each if len(form.text) < 12})
    for word in rng.sample(made, min(12, len(made))) + rng.sample(words(4), 4):
        found = grammar.analyze(word, guess="always")
        for analysis, results in forms.items():
            if word in results and not found.cut:
                assert analysis in found, word
        for result in found[:10]:
            weights = {form.text: form.weight for form in grammar.generate(result.text)}
            assert weights.get(word) == result.weight, (word, result)
        for guess in ("always", "fallback", "never"):
            slow = by_composition(lattice_lookup.analyze(cascade, word, guess, 100), None)
            assert grammar.analyze(word, guess=guess) == slow, (word, guess)

    for analysing, inputs in ((True, made[:40]), (False, analyses)):
        if fast := loaded_of(grammar).fast(analysing):
            run = grammar.analyze if analysing else grammar.generate

            def lines(text, run=run):
                return "".join(f"{text}\t{each}\n" for each in run(text).texts or ["+?"])

            block = "".join(f"{text}\n" for text in inputs)
            written = b"".join(fast.lines(block, "fallback", lines)).decode()
            assert written == "".join(map(lines, filter(None, inputs)))  # an empty line is no word


def test_most_random_grammars_reach_the_lookup_loop():
    assert (
        sum(bool(loaded_of(random_grammar(random.Random(seed))).fast(True)) for seed in range(8))
        >= 5
    )
