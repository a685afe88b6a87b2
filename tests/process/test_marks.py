"""Marks that ride, and rules on a tier, against their definitions on plain strings."""

import random
import re

import pytest
from definitions import (
    ALPHABET,
    NOTHING,
    random_context,
    random_replacement,
    random_target,
    rewrite,
    rule_text,
    symbols,
    words,
)

import morphkit

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")

TONE = {"Tone": {"symbols": {"H": "1", "L": "2"}, "on": "a | b"}}
GRAMMAR = morphkit.Grammar(alphabet=ALPHABET, processes={"p": {"marks": TONE, "then": []}})
ACCENTS = {
    "Tone": {"symbols": {"H": "◌́", "L": "◌̀"}, "on": "V"},
    "Stress": {"symbols": "ˌ", "on": "V", "most": 1},
}
LANGUAGE = morphkit.Grammar(
    alphabet={"C": "k l m n t j", "V": "a e i o u", "Join": "-"},
    processes={"p": {"marks": ACCENTS, "then": {"prosody": {"nucleus": "V"}}}},
)


def riding(definition):
    return GRAMMAR.process({"marks": TONE, "then": definition})


def toned(rng, word):
    return "".join(s + rng.choice(["", "1", "2", "12"]) * (s != "c") for s in word)


def toneless(word):
    return re.sub("[12]", "", word)


@pytest.mark.parametrize("seed", range(30))
def test_a_rule_that_names_no_mark_does_to_the_symbols_what_it_does_without_marks(seed):
    rng = random.Random(seed)
    parallel = [random_replacement(rng) for _ in range(rng.choice([1, 2]))]
    direction = rng.choice(["simultaneous", "ltr", "rtl"])
    definition = {"rule": rule_text(parallel), "direction": direction}
    process, plain = riding(definition), GRAMMAR.process(definition)
    for word in rng.sample(words(5), 15):
        marked = toned(rng, word)
        outputs = process.apply(marked).texts
        expected = set(plain.apply(word).texts)
        assert set(map(toneless, outputs)) == expected, (rule_text(parallel), direction, marked)
        assert not any(re.search("(^|c)[12]", output) for output in outputs), rule_text(parallel)


@pytest.mark.parametrize("seed", range(12))
def test_a_copy_takes_the_marks_of_what_it_copies(seed):
    rng = random.Random(seed)
    target = random_target(rng, bounded=True)
    left, right = random_context(rng, "left"), random_context(rng, "right")
    definition = {"copy": target.text, "left": left.text, "right": right.text, "place": "after"}
    taking, leaving = riding(definition), riding({**definition, "leave": "Tone"})
    plain = GRAMMAR.process({**definition, "join": "1", "times": 1, "change": ["0 -> 2 / _ #"]})
    for word in rng.sample(words(5), 15):
        units = re.findall(".[12]*", marked := toned(rng, word))
        expected = []
        for before, copy, _ in (re.split("[12]", text) for text in plain.apply(word).texts):
            end = len(before)
            expected = ["".join(each) for each in (units[:end], units[end - len(copy) : end])]
            expected.append("".join(units[end:]))
        assert taking.apply(marked).texts == ["".join(expected)] * bool(expected), definition
        if expected:
            assert marked in taking.unapply("".join(expected)).texts
            assert leaving.apply(marked).texts == [
                expected[0] + toneless(expected[1]) + expected[2]
            ]


@pytest.mark.parametrize("seed", range(30))
def test_a_rule_on_a_tier_is_the_rule_on_the_projection(seed):
    rng = random.Random(seed)
    atoms = [symbols("a", "a"), symbols("b", "b"), symbols(".", "ab")]
    left, right = (rng.choice([*atoms, NOTHING, symbols("#", "#")]) for _ in range(2))
    parallel = [(rng.choice(atoms), rng.choice("ab"), left, right)]
    direction = rng.choice(["simultaneous", "ltr"])
    process = GRAMMAR.process(
        {"rule": rule_text(parallel), "tier": "a | b", "direction": direction}
    )
    for word in rng.sample(words(6), 20):
        (tier,) = map(iter, rewrite(parallel, word.replace("c", ""), direction == "ltr"))
        assert process.apply(word).texts == ["".join(s if s == "c" else next(tier) for s in word)]


@pytest.mark.parametrize(
    ("definition", "word", "output"),
    [
        ({"copy": "C V"}, "kála", "kákála"),
        ({"copy": "C V", "leave": "Tone"}, "káˌla", "kaˌkáˌla"),
        ({"copy": "C V", "leave": "Tone", "change": "V -> i H"}, "kàla", "kíkàla"),
        ({"copy": "C V H", "place": "after"}, "kàláma", "kàláláma"),
        ({"copy": "all", "left": "# C V", "place": "after"}, "kála", "kálala"),
        ({"infix": "m", "left": "# C V"}, "kála", "kámla"),
        ({"delete": "V", "right": "#"}, "kálà", "kál"),
        ({"delete": "H"}, "káˌla", "kaˌla"),
        ({"swap": ["C", "V"], "right": "#"}, "kalá", "kaál"),
        ({"move": "H", "over": "C V", "place": "after"}, "kála", "kalá"),
        ({"require": "(C V)^C"}, "káká", "káká"),
        ({"require": "(C V)^C"}, "kákà", None),
        ({"forbid": ".* V H C V H .*"}, "kàlámá", None),
        ({"prosody": {"nucleus": "V"}}, "kálàn", "⟨ká⟩⟪làn⟫"),
        ({"prosody": {"nucleus": "V"}, "then": {"copy": "Syllable"}}, "kánla", "kánkánla"),
        ({"rule": "a -> e"}, "kálàˌ", "kélèˌ"),
        ({"rule": "a -> e / _ C V H"}, "kàlámà", "kèlámà"),
        ({"rule": "a -> e / _ H"}, "kàlá", "kàlé"),
        ({"rule": "a -> e / _ H"}, "kaˌ́láˌ", "keˌ́léˌ"),
        ({"rule": "a -> e / _ Tone{0}"}, "kaˌlaˌ́", "keˌlaˌ́"),
        ({"copy": "C V", "leave": ["Tone", "Stress"]}, "káˌla", "kakáˌla"),
        ({"suffix": "◌́"}, "kala", "kalá"),
        ({"infix": "◌̀", "left": "# C V"}, "kala", "kàla"),
        ({"rule": "e -> 0 / i _", "tier": "V"}, "kíléˌkè", "kílkè"),
        ({"rule": "e -> 0 / _ i", "tier": "V", "direction": "rtl"}, "kéèlí", "klí"),
        ({"rule": "e -> j / i _", "tier": "V"}, "kíéa", "kíja"),
        ({"rule": "e -> i / i _", "tier": "V", "direction": "ltr"}, "kílékè", "kílíkì"),
        ({"rule": "e -> j i / _ i", "tier": "V", "direction": "rtl"}, "kélì", "kjílì"),
        ({"rule": "e -> i j / i _", "tier": "V"}, "kìlé", "kìlíj"),
        ({"rule": "V -> 0 / _ V"}, "káì", "kì"),
        ({"rule": "V H V2 -> V2 H"}, "kái", "kí"),
        ({"rule": "i -> j / _ V"}, "kíà", "kjà"),
        ({"rule": "V1 -> V1 V1 / _ #"}, "kalá", "kaláa"),
        ({"rule": "V1 C1 -> C1 V1 / _ #"}, "kalám", "kalmá"),
        ({"rule": "V1 -> V1 L / _ #"}, "kaláˌ", "kalaˌ̀"),
        ({"rule": "a i | a u -> e"}, "káila", "kéla"),
        ({"rule": "(a | o) -> (e | u)", "paired": True}, "kálò", "kélù"),
        ({"rule": "0 -> m / V _"}, "kálà", "kámlàm"),
        ({"rule": "0 -> L / V Tone{0} _"}, "kála", "kálà"),
        ({"rule": "◌́ -> ◌̀ / _ C"}, "káˌlá", "kàˌlá"),
        ({"rule": "H -> L / H _", "tier": "Tone"}, "kálamá", "kálamà"),
        ({"rule": "0 -> H / H _", "tier": "Tone"}, "kálamanà", "kálámanà"),
        ({"rule": "0 -> Tone1 / Tone1 _", "tier": "Tone", "direction": "ltr"}, "káaàa", "kááàà"),
        ({"rule": "0 -> H / _ H", "tier": "Tone", "direction": "rtl"}, "kàlamaná", "kàlámáná"),
        ({"rule": "0 -> H / H _", "tier": "Tone | t", "direction": "ltr"}, "kálata", "káláta"),
        ({"rule": "H ◌ -> ◌ H", "tier": "Tone"}, "kálama", "kaláma"),
        ({"rule": "H ◌ -> ◌ H", "tier": "Tone", "direction": "rtl"}, "kálama", "kaláma"),
    ],
)  # fmt: skip
def test_marks_as_the_manual_describes_them(definition, word, output):
    process = LANGUAGE.process({"marks": ACCENTS, "then": definition})
    assert process.apply(word).texts == [output] * bool(output)
    if output:
        assert word in process.unapply(output, limit=2000).texts


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ({"rule": "◌ -> H"}, "tier: Tone"),
        ({"rule": "0 -> a", "tier": "V"}, "where in the word"),
        ({"rule": "H -> L / k _", "tier": "Tone"}, "'k' is not on the tier"),
        ({"rule": "H -> L", "tier": "tone"}, "Did you mean 'Tone'"),
        ({"rule": "H -> L", "tier": "C V"}, "not a set of single symbols"),
        ({"marks": {"Pitch": {"symbols": "◌́", "on": "V"}}, "then": []}, "on two tiers"),
        ({"marks": {"V": {"symbols": "◌́", "on": "C"}}, "then": []}, "name of another class"),
    ],
)
def test_mistakes_are_named(definition, message):
    with pytest.raises(morphkit.MorphkitError, match=message):
        LANGUAGE.process({"marks": ACCENTS, "then": definition})


@pytest.mark.parametrize("count", ["*", "+", "?", "{2}", "{0,2}", "{2,3}", "{2,}"])
def test_a_tone_after_a_repetition_is_that_of_its_last_vowel(count):
    rng, process = random.Random(count), riding({"require": f"c (a | b){count} H .*"})
    # Each vowel has any tones, but the last has H and no other.
    definition = re.compile(f"c(?:[ab][12]*?){count}(?<![12])1(?:[abc][12]*)*")
    for word in words(4):
        marked = "c" + toned(rng, word)
        assert bool(process.apply(marked)) == bool(definition.fullmatch(marked)), marked


def test_a_grammar_with_marks_analyses_what_it_generates():
    grammar = morphkit.Grammar(
        alphabet={"C": "k l m", "V": "a i"},
        marks={"Tone": {"symbols": {"H": "◌́", "L": "◌̀"}, "on": "V"}},
        lexicon={"verb": {"stems": ["kálì"], "guess": "(C V){2}"}},
        words={"verb": [{"+Prs": {"suffix": "ma"}, "+Iter": {"copy": "C V", "leave": "Tone"}}]},
        phonology={"rule": "0 -> Tone1 / Tone1 _", "tier": "Tone", "direction": "ltr"},
    )
    for analysis, form in [
        ("kálì+Prs", "kálìmà"),
        ("kálì+Iter", "kakálì"),
        ("míla+Iter", "mimílá"),
    ]:
        assert grammar.generate(analysis).texts == [form]
        assert analysis in grammar.analyze(form)
    assert sorted(grammar.analyze("mimílá").texts) == ["míla+Iter", "mílá+Iter"]
