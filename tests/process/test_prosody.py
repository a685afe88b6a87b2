"""Syllables, feet and stress for ordinary grammars, against a plain loop."""

import random
import re
from itertools import product

import pytest

import morphkit

ALPHABET = {"Stop": "p t k", "Liquid": "l r", "V": "a i u"}
STRESSES = {
    "initial": lambda heavy: 0,
    "second": lambda heavy: min(1, len(heavy) - 1),
    "final": lambda heavy: len(heavy) - 1,
    "penultimate": lambda heavy: max(0, len(heavy) - 2),
    "antepenultimate": lambda heavy: max(0, len(heavy) - 3),
    "heavy penultimate, antepenultimate": lambda heavy: max(
        0, len(heavy) - (2 if heavy[-2:-1] == [True] else 3)
    ),
    "heavy initial, second": lambda heavy: 0 if heavy[0] else min(1, len(heavy) - 1),
    "first heavy, final": lambda heavy: heavy.index(True) if any(heavy) else len(heavy) - 1,
    "last heavy, initial": lambda heavy: max([0, *(n for n, h in enumerate(heavy) if h)]),
}
NUCLEI = {"V": "[aiu]", "V V?": "[aiu]{1,2}", "a i | a l | V": "ai|al|[aiu]"}
ONSETS = [
    ({}, "[ptklr]?"),
    ({"sonority": ["Stop", "Liquid"]}, "[ptk]?[lr]?"),
    ({"onset": "Stop | p t l"}, "[ptk]?|ptl"),
]


def process(definition):
    return morphkit.Grammar(alphabet=ALPHABET, processes={"it": definition}).process("it")


def marked(word, nucleus, onset, stress, feet, moraic):
    nuclei = list(re.finditer(nucleus, word))
    if not nuclei:
        return []
    starts = [0] + [
        next(n for n in range(a.end(), b.start() + 1) if re.fullmatch(onset, word[n : b.start()]))
        for a, b in zip(nuclei, nuclei[1:], strict=False)  # noqa: RUF007
    ]
    ends = [*starts[1:], len(word)]
    heavy = [end - found.start() > 1 for found, end in zip(nuclei, ends, strict=True)]
    stressed = STRESSES[stress](heavy)
    syllables = [
        "⟨⟪"[heavy[n]] + "ˈ" * (n == stressed) + word[starts[n] : ends[n]] + "⟩⟫"[heavy[n]]
        for n in range(len(nuclei))
    ]
    waiting = list(range(len(syllables)))[:: 1 if feet == "left" else -1]
    while waiting:
        foot = [waiting.pop(0)]
        if len(syllables) > 1 and not (moraic and heavy[foot[0]]):
            if not waiting or (moraic and heavy[waiting[0]]):
                continue
            foot.append(waiting.pop(0))
        syllables[min(foot)] = "[" + syllables[min(foot)]
        syllables[max(foot)] += "]"
    return ["".join(syllables)]


@pytest.mark.parametrize("seed", range(18))
def test_every_word_has_the_one_marking(seed):
    chance = random.Random(seed)
    stress = list(STRESSES)[seed % len(STRESSES)]
    nucleus, (keys, onset) = list(product(NUCLEI, ONSETS))[seed // 2]
    feet, moraic = chance.choice(["left", "right"]), chance.random() < 0.5
    settings = {"nucleus": nucleus, "stress": stress.split(", "), "feet": feet, "moraic": moraic}
    marking = process({"prosody": settings | keys})
    for _ in range(100):
        word = "".join(
            chance.choices(["p", "t", "l", "a", "i", "ta", "la"], k=chance.randint(1, 7))
        )
        assert marking.apply(word).texts == marked(
            word, NUCLEI[nucleus], onset, stress, feet, moraic
        )


@pytest.mark.parametrize(
    ("then", "word", "form"),
    [
        ({"copy": "Syllable"}, "paltiku", "palpaltiku"),
        ({"copy": "Syllable", "right": "#", "place": "after"}, "paltikra", "paltikrakra"),
        ({"copy": "Foot"}, "paltikura", "paltipaltikura"),
        ({"copy": "Foot"}, "pa", "papa"),
        ({"copy": "Stressed"}, "paltikura", "paltikukura"),
        ({"copy": "Heavy"}, "patilku", "patiltilku"),
        ({"copy": "Syllable Syllable", "right": "#", "place": "after"}, "patiku", "patikutiku"),
        ({"infix": "ki", "left": "# Syllable"}, "prata", "prakita"),
        ({"infix": "ki", "left": "Foot"}, "patalu", "patakilu"),
        ({"rules": "a -> a a / ˈ (Stop | Liquid)* _"}, "patala", "pataala"),
    ],
)
def test_processes_refer_to_units(then, word, form):
    settings = {"nucleus": "V", "onset": "Stop? Liquid?", "stress": "penultimate", "feet": "left"}
    grammar = morphkit.Grammar(
        alphabet=ALPHABET,
        lexicon={"noun": {"guess": "(Stop | Liquid | V)+"}},
        processes={"syllables": {"prosody": settings}},
        words={"noun": [{"+X": {"prosody": "syllables", "then": then}}]},
    )
    assert grammar.generate(word + "+X").texts == [form]
    assert word + "+X" in grammar.analyze(form)


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ({"prosody": {"nucleus": "V"}, "then": {"copy": "Foot"}}, "'Foot' needs 'feet'"),
        ({"prosody": {"nucleus": "V"}, "then": {"copy": "Sylable"}}, "Did you mean 'Syllable'"),
        ({"prosody": {"nucleus": "0"}}, "matches no symbols"),
        ({"prosody": {"nucleus": "V", "sonority": ["V V"]}}, "not a set of single symbols"),
        ({"prosody": {"nucleus": "V", "moraic": True}}, "needs 'feet'"),
        ({"prosody": {"nucleus": "V", "stress": "penult"}}, "Did you mean 'penultimate'"),
        ({"prosody": ""}, "does not describe syllables"),
    ],
)
def test_mistakes_are_explained(definition, message):
    with pytest.raises(morphkit.MorphkitError, match=message):
        process(definition)
