"""Glosses of random grammars: against owners that are simulated on lists, and for their form."""

import random
import re
from itertools import product

import pytest
from definitions import ALPHABET, random_process, words
from word_graphs import Graph

import morphkit
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.model.derivations import Chart
from morphkit.grammar.tools.glossing.owners import Owned

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")

# A word is a tuple of (symbol, item, whether it is in a copy). The item of phonology is None.


def text_of(word):
    return "".join(symbol for symbol, *_ in word)


def new(text, item, is_copy=False):
    return tuple((symbol, item, is_copy) for symbol in text)


def random_rule(rng):
    target, result = rng.choice(["", "a", "b", "ab", "ca"]), rng.choice(["", "c", "ba", "cc"])
    left, optional = rng.choice(["#", "a", "b", "c"] + [""] * 3 * bool(target)), rng.random() < 0.5

    def run(word, item):
        behind = "^" if left == "#" else f"(?<={left})"
        spans = [match.span() for match in re.finditer(behind + target, text_of(word))]
        for applied in product([True, False][: 1 + optional], repeat=len(spans)):
            made = word
            for start, end in [s for s, yes in zip(spans, applied, strict=True) if yes][::-1]:
                owner = word[start][1:] if target else (item, False)
                if not target and item is None:
                    owner = word[max(start - 1, 0)][1:] if word else (0, False)
                made = made[:start] + new(result, *owner) + made[end:]
            yield made

    return {"rule": f"{target or 0} -> {result or 0} / {left} _", "optional": optional}, run


def random_step(rng):
    kind = rng.choice(["prefix", "suffix", "infix", "copy", "copy", "swap", "move", "rule", "any"])
    text, is_after = rng.choice(["a", "b", "ca"]), rng.random() < 0.5
    if kind == "rule":
        return random_rule(rng)
    if kind == "any":
        (one, first), (other, second) = random_step(rng), random_step(rng)
        return {"any": [one, other]}, lambda *given: [*first(*given), *second(*given)]
    target, expression = rng.choice([("C V", "[bc]a"), ("C+", "[bc]+"), (".+", ".+")])

    def copied(x, item):
        if is_after:
            return x + new(text + text_of(x), item, True)
        return new(text_of(x) + text, item, True) + x

    place = "after" if is_after else "before"
    definition, expression, write = {
        "prefix": ({"prefix": text}, "^", lambda x, item: new(text, item)),
        "suffix": ({"suffix": text}, "$", lambda x, item: new(text, item)),
        "infix": ({"infix": text, "left": "C"}, "(?<=[bc])", lambda x, item: new(text, item)),
        "copy": ({"copy": target, "join": text, "place": place}, expression, copied),
        "swap": ({"swap": ["C", "V"]}, "[bc]a", lambda x, item: x[::-1]),
        "move": ({"move": "C", "over": "V", "join": "b"}, "a[bc]",
                 lambda x, item: x[1:] + new("b", item) + x[:1]),
    }[kind]  # fmt: skip

    def run(word, item):
        if match := re.search(expression, text_of(word)):
            start, end = match.span()
            yield word[:start] + write(word[start:end], item) + word[end:]

    return definition, run


def grammar_of(stems, processes, **keys):
    slots = [{f"+T{number}": {"steps": each}} for number, each in enumerate(processes)]
    lexicon = {"x": {"stems": stems}}
    return morphkit.Grammar(alphabet=ALPHABET, lexicon=lexicon, words={"x": slots}, **keys)


@pytest.mark.parametrize("seed", range(60))
def test_each_symbol_has_the_owner_that_the_definition_gives_it(seed):
    rng = random.Random(seed)
    steps, (phonology, last) = [random_step(rng) for _ in range(3)], random_rule(rng)
    stems = [*rng.sample(words(3, shortest=2), 2), "baca"]
    grammar = grammar_of(stems, [definition for definition, _ in steps], phonology=[phonology])
    cascade = loaded_of(grammar).cascade
    for stem in stems:
        expected = {new(stem, 0)}
        for item, run in [*enumerate((run for _, run in steps), 1), (None, last)]:
            expected = {made for word in expected for made in run(word, item)}
        (derivation,) = Chart(cascade, f"{stem}+T0+T1+T2")
        owned = Owned(cascade, derivation, relaxed=False)
        for text in sorted({*map(text_of, expected)})[:12]:
            owners = owned.history(owned.find(text)[0]).owners
            found = [(o.item, o.role.kind in ("before", "after")) for o in owners]
            assert tuple((s, *o) for s, o in zip(text, found, strict=True)) in expected


def check(reading):
    segments, gloss = reading.segments, reading.gloss
    assert re.sub("[-~=<>∅]", "", segments) == reading.word.replace("-", "")
    assert re.findall("[-~=]", segments) == re.findall("[-~=]", gloss)
    morphs, glosses = (re.split("[-~=]", line) for line in (segments, gloss))
    assert all(morphs) and all(glosses)
    assert [each.count("<") for each in morphs] == [each.count("<") for each in glosses]
    assert [morph.gloss for morph in reading.morphs] == re.findall("[^-~=<>]+", gloss)
    assert all(morph.form for morph in reading.morphs)


def check_both_ways(grammar, analysis):
    (word,) = grammar.gloss(analysis, limit=5).words
    assert {r.text for r in word.results} == {*grammar.generate(analysis, limit=5).texts}
    for reading in word.results:
        check(reading)
    return word.results


@pytest.mark.parametrize("seed", range(40))
def test_the_morphs_spell_the_word_and_each_has_a_gloss(seed):
    rng = random.Random(seed)
    stems = rng.sample(words(4, shortest=2), 4)
    grammar = grammar_of(stems, [random_process(rng) for _ in range(2)])
    for stem in stems:
        for reading in check_both_ways(grammar, f"{stem}+T0+T1"):
            assert {stem, "T0", "T1"} == {*re.split("[-~<>.]", reading.gloss)} - {""}


@pytest.mark.parametrize("seed", range(8))
def test_every_analysis_through_loops_and_compounds_is_glossed(seed):
    grammar, seen = morphkit.Grammar(**Graph(random.Random(seed)).keys), 0
    for forms in [*grammar.paradigm("pa").cells.values()][:4]:
        for text in filter(None, forms.texts[:1]):
            (word,) = grammar.gloss(text, limit=5).words
            assert {r.text for r in word.results} == {*grammar.analyze(text, limit=5).texts}
            for reading in word.results:
                check(reading)
                seen += 1
    assert seen


@pytest.mark.parametrize(
    "name, stem",
    [("indonesian", "pukul"), ("tagalog", "sulat"), ("temiar", "səlɔg"), ("temiar", "kɔɔw")],
)
def test_pyigt_finds_the_glosses_of_a_paradigm_well_formed(name, stem):
    pyigt = pytest.importorskip("pyigt")
    grammar = morphkit.load(name)
    for tags in [*grammar.paradigm(stem).cells][:40]:
        for reading in check_both_ways(grammar, stem + tags):
            assert pyigt.IGT(phrase=reading.segments, gloss=reading.gloss).is_valid(strict=True)
