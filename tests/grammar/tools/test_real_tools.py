"""foma's and HFST's own lookup tools agree with us, on our exports and on their machines."""

import os
import random
import re
import warnings
from functools import cache
from itertools import product
from pathlib import Path

import pytest

import morphkit
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.storage import bundled
from morphkit.grammar.tools.export import writing
from morphkit.grammar.tools.paradigm import cells_of
from morphkit.process.public import published

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")

SAMPLE = 2000
"""Of a larger grammar's words, so many are tried. If MORPHKIT_REQUIRE_TOOLS is set, all are, unless
the grammar has loops: that one is exported without derivation."""
ROWS = 25
"""So many rows stand for a table of stems that has over five times as many."""


def weights(results):
    return {result.text: result.weight for result in results}


def export_both(source, tools, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for to in ("foma", "hfst"):
            morphkit.export(source, tools.folder / f"{to}.att", to=to, **options)
    return "\n".join(str(each.message) for each in caught)


def assert_agreement(tools, expected, up):
    assert tools.hfst_lookup("hfst.att", expected, up) == expected
    assert tools.flookup("foma.att", expected, up) == {k: set(v) for k, v in expected.items()}


def listed_analyses(grammar):
    for lexicon in loaded_of(grammar).cascade.lexicons:
        cells = {}
        for lemma, lexemes in lexicon.by_lemma.items():
            classes = frozenset(lexeme.group for lexeme in lexemes)
            if classes not in cells:
                cells[classes] = cells_of(loaded_of(grammar).cascade, lexicon, lemma)
            yield from (before + lemma + after for before, after in cells[classes])


def check_grammar(grammar, tools):
    """Every listed word in both directions; and for a sample, all guessed analyses too."""
    loops = bool(loaded_of(grammar).cascade.graph.looping)
    notices = export_both(grammar, tools, depth=0 if loops else None)
    guessing = "guessing is lost" not in notices
    forms, analyses = {}, {}
    listed = list(listed_analyses(grammar))
    underived = set(listed)
    if len(listed) > SAMPLE and (loops or not os.environ.get("MORPHKIT_REQUIRE_TOOLS")):
        listed = random.Random(0).sample(listed, SAMPLE)
    for analysis in listed:
        forms[analysis] = weights(
            r for r in grammar.generate(analysis) if guessing or not r.guessed
        )
        for word, weight in forms[analysis].items():
            analyses.setdefault(word, {})[analysis] = weight
    assert analyses
    assert_agreement(tools, forms, up=False)
    weighted = tools.hfst_lookup("hfst.att", analyses, up=True)
    plain = tools.flookup("foma.att", analyses, up=True)
    for word, expected in analyses.items():
        assert {a: weight for a, weight in weighted[word].items() if a in forms} == expected
        assert plain[word] == weighted[word].keys()
    for word in random.Random(0).sample(list(analyses), min(20, len(analyses))):
        found = grammar.analyze(word, guess="always" if guessing else "never")
        if loops:  # no derived word is exported, and some lexicons may have kept their guesses
            assert weighted[word].items() <= weights(grammar.analyze(word, guess="always")).items()
            assert (
                weights(r for r in found if r.text in underived).items() <= weighted[word].items()
            )
        else:
            assert weighted[word] == weights(found)
    return notices


def with_fewer_stems(name, folder):
    """An export writes out each copy of each stem, which is slow for thousands of them."""
    for path in (Path(__file__).parents[3] / "grammars").glob(f"{name}*"):
        first, *rows = path.read_text("utf-8").splitlines(keepends=True)
        if path.suffix == ".tsv" and len(rows) > 5 * ROWS:
            rows = random.Random(0).sample(rows, ROWS)
        (folder / path.name).write_text("".join([first, *rows]), "utf-8")
    return folder / f"{name}.yaml"


@pytest.mark.parametrize("name", bundled.names())
def test_every_listed_word_of_a_bundled_grammar(name, tools, monkeypatch):
    monkeypatch.setattr(writing, "flat_grammar", cache(writing.flat_grammar))  # for both dialects
    grammar = morphkit.load(with_fewer_stems(name, tools.folder) if name == "indonesian" else name)
    if loaded_of(grammar).cascade.lexicons:
        check_grammar(grammar, tools)
        return
    # A library of processes lists its words as examples.
    examples = {}
    for process, word, _ in loaded_of(grammar).cascade.examples:
        examples.setdefault(published(process), []).append(word)
    assert examples
    for process, inputs in examples.items():
        only_these = morphkit.Grammar(
            alphabet={"Symbol": list(loaded_of(grammar).alphabet)},
            lexicon={"example": {"stems": inputs}},
            phonology=process,
        )
        export_both(only_these, tools)
        assert_agreement(tools, {word: weights(process.apply(word)) for word in inputs}, up=False)


def test_long_symbols_spaces_accents_and_weights(tools):
    odd = ["0", "?", "@", "%", "\\", ":", "+", "N", "<", "@0@", "<eps>", "a a"]
    grammar = morphkit.Grammar(
        alphabet={
            "C": "n y ny g ng t͡s x x̌",
            "V": "a a: e",
            "Other": [" ", "\u0301", "\u030c", *odd],
        },
        lexicon={
            "noun": {
                "stems": [
                    *("an", "nya", "t͡sa:", "ax", "ax̌", "ang", "e ne", "a+N", "a+"),
                    *(f"e{symbol}e" for symbol in odd),
                    {"stem": "ge", "lemma": "Ünlisted lemma", "forms": {"+N+Poss": "ya ya"}},
                ]
            }
        },
        words={
            "noun": [
                {"+N": [], "+Nom": {"suffix": " a"}, "+N+High": {"suffix": "\u0301"}},
                {"": [], "+Poss": {"suffix": "ya"}, "[Weak form]": {"suffix": "\u030c"}},
            ]
        },
        phonology={"rules": [{"rule": "a -> e / # _", "optional": True, "weight": 1.25}]},
    )
    assert "foma has no weights" in check_grammar(grammar, tools)
    assert tools.hfst_lookup("hfst.att", ["enya"], up=True) == {"enya": {"an+N+Poss": 1.25}}
    # Without the optimised format, hfst-lookup reads words in another way.
    forms = {each: weights(grammar.generate(each)) for each in listed_analyses(grammar)}
    assert tools.hfst_lookup("hfst.att", forms, up=False, optimised=False) == forms
    made = [word for each in forms.values() for word in each]
    # That way never finds an accent on a colon.
    words = {w: weights(grammar.analyze(w)) for w in made if not re.search(":[\u0301\u030c]", w)}
    assert tools.hfst_lookup("hfst.att", words, up=True, optimised=False) == words
    assert "\t \t" in (tools.folder / "foma.att").read_text()
    assert "@_SPACE_@" in (tools.folder / "hfst.att").read_text()


def test_a_guesser(tools):
    grammar = morphkit.Grammar(
        alphabet={"C": "n y ny k", "V": "a u"},
        lexicon={"verb": {"stems": ["kan"], "guess": "(C V)+ C?"}},
        words={"verb": [{"+Fut": {"copy": "C V", "left": "#"}, "+Obj": {"suffix": "ya"}}]},
    )
    assert not check_grammar(grammar, tools)
    expected = {w: weights(grammar.analyze(w, guess="always")) for w in ("nyunyuk", "kunya", "ku")}
    assert expected["kunya"] == {"kun+Obj": 0}
    assert_agreement(tools, expected, up=True)


WORDS = ["".join(word) for size in (1, 2, 3) for word in product("abcéx", repeat=size)]


@pytest.mark.parametrize(
    "regex",
    [
        "a -> b || _ c",
        "[..] -> a || b _ ?",
        "a (->) 0 || .#. _",
        "?* ?:a",
        '[a:"+N" | b:" " | c]+',
    ],
)
def test_machines_from_foma_and_hfst(regex, tools, need):
    need("hfst-regexp2fst", "hfst-fst2txt")
    tools.foma(f"regex {regex};", "write att foma.att")
    tools.run("hfst-regexp2fst", "-o", "rule.hfst", stdin=regex)
    tools.run("hfst-fst2txt", "rule.hfst", "-o", "hfst.att")
    expected = tools.flookup("foma.att", [*WORDS, "ax̌ac", "жac ac"], up=False)
    for file in ("foma.att", "hfst.att", "rule.hfst"):
        machine = morphkit.load_machine(tools.folder / file)
        assert {word: set(machine.apply(word).texts) for word in expected} == expected, file


@pytest.mark.parametrize("seed", range(8))
def test_flag_diacritics(seed, tools):
    rng = random.Random(seed)
    flags = [f"@{op}.F.{value}@" for op in "PNUURD" for value in "xy"] + ["@R.F@", "@D.F@", "@C.F@"]
    lines = []
    for place, letter in product(range(4), "abc"):
        flag, middle = rng.choice(flags), 5 + len(lines)
        lines.append(f"{place}\t{middle}\t{flag}\t{flag}")
        lines.append(f"{middle}\t{place + 1}\t{letter}\t{letter.upper()}")
    (tools.folder / "flags.att").write_text("\n".join([*lines, "1", "2", "3", "4", ""]))
    words = ["".join(word) for size in range(1, 5) for word in product("abc", repeat=size)]
    expected = tools.hfst_lookup("flags.att", words, up=False)
    machine = morphkit.load_machine(tools.folder / "flags.att")
    assert {word: weights(machine.apply(word)) for word in words} == expected
