"""One-level processes in general: their notation, both directions, and their messages."""

import random
from itertools import product

import pynini
import pytest

import morphkit
from morphkit.fst import fsts
from morphkit.process.public import step_of

ALPHABET = {"C": "p t l s g", "V": "a e o"}


def process(constraints, **keys):
    return morphkit.Grammar(alphabet=ALPHABET).process({"one_level": constraints, **keys})


def denotation(system, text):
    return system.intersection(system.constraints([text]))


def same(one, other):
    return fsts.is_empty(fsts.difference(one, other)) and fsts.is_empty(fsts.difference(other, one))


def test_add_repeats_and_total():
    macros = {"selog": "producer(s e l o g) & base", "total": "base producer(repeat)* base"}
    total = process("total", macros=macros, enrich="repeats")
    system = step_of(total).wordform.system
    found = denotation(system, "add_repeats(selog) & total")
    assert not fsts.is_empty(found)
    assert same(found, denotation(system, "selog producer(repeat){5} selog"))
    assert [str(s) for s in total.structures("selog")] == [f"s e l o g {'repeat ' * 5}s e l o g"]


def test_nothing_is_repeated_across_two_stems():
    stems = pynini.union("pat", "lat", "pas")
    copies = process("base producer(repeat)* base").image(stems)
    spelled = copies.paths(output_token_type=copies.output_symbols()).ostrings()
    assert {text.replace(" ", "") for text in spelled} == {"patpat", "latlat", "paspas"}


def test_total_reduplication_has_no_bound():
    grammar = morphkit.load("one-level-total")
    stem = "".join(random.Random(0).choices(["ta", "ngi", "ko", "n"], k=100))
    assert grammar.generate(stem + "+Pl").texts == [stem * 2]
    assert stem + "+Pl" in grammar.analyze(stem * 2)
    assert grammar.analyze(stem * 2 + "a").texts == [stem * 2 + "a+Sg"]


def test_a_word_too_long_to_search_meets_a_limit():
    with pytest.raises(morphkit.LimitError, match="so long a word"):
        morphkit.load("one-level-total").analyze("tako" * 1000)


def test_optimization_can_choose_between_words():
    truncation = "segment+ producer(skip)+"
    assert process(truncation, lookahead=0).apply("pat").texts == ["p", "pa"]
    assert process(truncation).apply("pat").texts == ["pa"]
    assert process(truncation).unapply("p", limit=100).texts == [f"p{x}" for x in "aeglopst"]


def test_truncation_has_infinitely_many_sources():
    clip = process("segment{2} producer(skip)*")
    assert clip.apply("selog").texts == ["se"]
    sources = clip.unapply("se", limit=3)
    assert sources.cut
    assert sources.texts == ["se", "sea", "see"]


@pytest.mark.parametrize(
    ("rule", "allows"),
    [
        ("V -> a / p _", lambda w: "pe" not in w),
        ("V -> a / _ p t", lambda w: "ept" not in w),
        ("C -> p / V _ V", lambda w: not any(f"{x}t{y}" in w for x in "ae" for y in "ae")),
        ("segment -> C / # _", lambda w: w[0] in "pt"),
        ("C -> t / _ V #", lambda w: w[-2:] not in ("pa", "pe")),
        ("!C -> a", lambda w: "e" not in w),
        ("(C -> p) & never(a a)", lambda w: "t" not in w and "aa" not in w),
    ],
)
def test_monotonic_rules(rule, allows):
    checking = process(rule, stem=[])
    for word in ("".join(w) for n in (1, 2, 3) for w in product("ptae", repeat=n)):
        assert checking.apply(word).texts == [word] * allows(word)


def test_declared_dimensions_and_features():
    tonal = process(
        "segment* (segment & L) producer(repeat)* (segment & H) segment*",
        dimensions={"tone": "H L"},
        macros={"front": "e"},
        stem=["V -> H / _ C V", "V & !front -> L / _ #", "C -> H", "front -> H"],
        lookahead=0,
    )
    assert tonal.apply("pa").texts == ["papa"]
    assert not tonal.apply("pe")
    assert [each.get("tone") for each in tonal.structures("pa")[0].values[:3]] == ["H", "L", None]


@pytest.mark.parametrize(
    ("stem", "constraints", "syllables"),
    [
        ("patla", [], ["pa.tla", "pat.la"]),
        ("patla", ["maximal_onsets"], ["pa.tla"]),
        ("patla", ["no_complex_onsets"], ["pat.la"]),
        ("palta", [], ["pal.ta"]),
        ("palta", ["no_codas"], []),
        ("paltpa", ["no_complex_codas"], []),
        ("patl", [], ["pa.tl"]),
        ("ata", ["initial_onset"], []),
        ("patalo", ["initial_stress"], ["ˈpa.ta.lo"]),
        ("patalo", ["penultimate_stress"], ["pa.ˈta.lo"]),
        ("patalos", ["final_stress"], ["pa.ta.ˈlos"]),
        ("pa", ["minimal_word"], []),
        ("pat", ["minimal_word"], ["pat"]),
        ("pata", ["minimal_word"], ["pa.ta"]),
        ("patalsa", ["syllable_weight", "heavy -> stressed"], ["pa.ˈtal.sa"]),
        ("patla", ["syllable_weight", "light*"], ["pa.tla"]),
    ],
)
def test_the_library(stem, constraints, syllables):
    word = ["syllabification", "obligatory_onsets", "no_geminates", *constraints]
    found = process([], sonority=["C", "l", "V"], word=word).structures(stem)
    assert sorted(each.syllables for each in found) == syllables


def test_geminates_and_missing_onsets_unless_they_are_ruled_out():
    found = process([], sonority=["C", "V"], word="syllabification").structures("ata")
    assert sorted(each.syllables for each in found) == ["a.ta", "at.a", "at.ta"]


PIECES = [
    *["segment", "segment*", "segment+", "C", "V", ":1", ":0*", "base", "Ons", "Nuc", "stressed+"],
    *["producer(a)", "producer(t)?", "producer(skip)", "producer(skip)*", "producer(repeat)"],
    *["producer(repeat)*", "seek(:1)", "skip_to(V)", "default(t, C)", "anything*", "anything*"],
    "(segment producer(repeat) segment)*",
]
ENRICHMENTS = [[], ["self_loops"], ["self_loops"], [{"self_loops_before": "V | Cod"}]]
STEMS = ["".join(letters) for n in (1, 2, 3, 4) for letters in product("tla", repeat=n)]


def random_definition(chance):
    """One that gives some stem a word other than itself."""
    while True:
        pieces = chance.choices(PIECES, k=chance.randint(2, 4))
        definition = {
            "one_level": " ".join([*pieces, chance.choice(["", "segment*"])]),
            "sonority": ["t", "l", "a"],
            "alternations": chance.choice([{}, {"t": "t & !medial | l & medial"}]),
            "stem": chance.choice([["base"], [], ["base", "syllabification", "final_stress"]]),
            "enrich": ["repeats", "skips", *chance.choice(ENRICHMENTS)],
            "word": chance.choice([[], ["positions"], ["syllabification"], ["never(a a)"]]),
            "lookahead": chance.randint(0, 2),
        }
        built = morphkit.Grammar(alphabet={"C": "t l", "V": "a"}).process(definition)
        outputs = [(stem, built.apply(stem, limit=40)) for stem in STEMS]
        if not any(found.cut for _, found in outputs) and any(
            each.text != stem for stem, found in outputs for each in found
        ):
            return definition


@pytest.mark.parametrize("seed", range(24))
def test_analysis_is_the_inverse_of_generation(seed):
    chance = random.Random(seed)
    grammar = morphkit.Grammar(
        alphabet={"C": "t l", "V": "a"},
        lexicon={"stem": {"stems": ["tal"], "guess": ".{1,4}"}},
        processes={"morpheme": random_definition(chance)},
        words={"stem": [{"+X": "morpheme"}]},
        # Undoing this gives the process a cyclic lattice.
        phonology=[{"rules": "l -> 0 / _ l"}] * (seed % 3 == 0),
    )
    sources = {word: set() for word in STEMS}
    for stem in STEMS:
        for form in grammar.generate(stem + "+X").texts:
            sources.setdefault(form, set()).add(stem + "+X")
    for form in chance.sample(sorted(sources), 60):
        assert set(grammar.analyze(form, guess="always").texts) == sources[form]

    # The walk over one stem gives what the operators give on pynini.
    wordform = step_of(grammar.process("morpheme")).wordform
    system, acceptors = wordform.system, wordform.system.acceptors
    for stem in chance.sample(STEMS, 6):
        declared = system.declaration
        segments = " ".join(f"({declared.alternations.get(letter, letter)})" for letter in stem)
        base = f"add_repeats(add_skips({' & '.join([f'producer({segments})', *declared.stem])}))"
        if declared.self_loops is True:
            base = f"add_self_loops({base})"
        elif declared.self_loops:
            base = f"add_self_loop_before({declared.self_loops}, {base})"
        word = [f"ignore(segment* & {each}, technical)" for each in declared.word]
        whole = " & ".join([base, f"({wordform.texts[0]})", *word])
        found = wordform.candidates([*map(ord, stem)])
        assert same(acceptors.encoded(found), denotation(system, f"closed_interpretation({whole})"))


@pytest.mark.parametrize(
    ("constraints", "keys", "reason"),
    [
        ([], {"stem": ["base", "C V"]}, "the stem breaks the constraint 'C V'"),
        (["align(a)", "align(o)"], {}, "the constraint 'align(o)' leaves no form"),
        (
            [],
            {"word": "all", "macros": {"all": "syllabification & no_codas"}},
            "the constraint 'no_codas' leaves only forms with a symbol that nothing produces",
        ),
        ("producer(o) segment*", {}, "the constraint 'producer(o) segment*' leaves no form"),
        (
            ["producer(o)? segment*", "align(o) & segment{5}"],
            {"enrich": "self_loops"},
            "'align(o) & segment{5}' leaves only forms with a symbol that nothing produces",
        ),
        (
            "producer(o)* producer(skip) segment*",
            {"enrich": ["self_loops", "skips"]},
            "local optimization leaves no form",
        ),
    ],
)
def test_trace_names_the_constraint_that_leaves_nothing(constraints, keys, reason):
    grammar = morphkit.Grammar(
        alphabet=ALPHABET,
        lexicon={"verb": {"stems": ["pat"]}},
        words={"verb": [{"+X": {"one_level": constraints, "sonority": ["C", "V"], **keys}}]},
    )
    assert reason in str(grammar.trace("pat+X"))


@pytest.mark.parametrize(
    ("constraints", "keys", "message"),
    [
        ("segmnt*", {}, "Did you mean 'segment'"),
        ("sek(a)", {}, "Did you mean 'seek'"),
        ("seek a", {}, "'seek' takes 1 argument, but has 0"),
        ("default(a)", {}, "takes 2 arguments"),
        ("seek(a", {}, "is not closed"),
        ("x", {"macros": {"x": "y", "y": "a x"}}, "x → y → x"),
        ([], {"macros": {"unused": "a ("}}, "is missing"),
        ([], {"macros": {"f(X, X)": "X"}}, "cannot be a name"),
        ([], {"macros": {"V": "a"}}, "already the name of a class"),
        ([], {"dimensions": {"tone": "a L"}}, "already the name of a symbol"),
        ([], {"dimensions": {"stress": "main weak"}}, "is built in"),
        ("syllabification", {}, "needs a scale of sonority"),
        ([], {"sonority": ["on_scale"]}, "needs a scale of sonority"),
        ([], {"sonority": ["C V"]}, "must be a type"),
        ("a a -> e", {}, "must be a type"),
        ("# a", {}, "# can stand only"),
        ([], {"alternations": {"x": "a"}}, "'x' is not a segment"),
        ([], {"alternations": {"a": "a & e"}}, "no segment is"),
        ([], {"lookahead": "-1"}, "whole number"),
        ([], {"using": "nothing"}, "no process 'nothing'"),
        ([], {"enrich": ["self_loops", {"self_loops_before": "V"}]}, "twice"),
    ],
)
def test_mistakes_are_explained(constraints, keys, message):
    with pytest.raises(morphkit.MorphkitError) as error:
        process(constraints, **keys)
    assert message in str(error.value)
    assert error.value.where


def test_macros_that_double_their_work_meet_a_limit():
    macros = {f"f{n + 1}(X)": f"f{n}(X) | f{n}(X)" for n in range(25)} | {"f0(X)": "X"}
    with pytest.raises(morphkit.LimitError):
        process("f25(a)", macros=macros)


def test_random_constraints_give_a_result_or_a_message():
    tokens = [*PIECES, *"()(),|&!*?_/#0.'", "->", "{2}", "ignore(", "seek(", "add_skips(", "f", "X"]
    grammar, chance, built = morphkit.Grammar(alphabet=ALPHABET), random.Random(0), 0
    for _ in range(300):
        text, other = (" ".join(chance.choices(tokens, k=chance.randint(1, 4))) for _ in range(2))
        key = chance.choice(["stem", "word", "sonority", "macros", "alternations", None, None])
        value = {"macros": {"f": other}, "alternations": {"a": other}}.get(key, [other])
        try:
            made = grammar.process({"one_level": text, **({key: value} if key else {})})
            made.unapply("pata", limit=2)
            made.apply("pat", limit=2) or step_of(made).why_not(tuple(map(ord, "pat")))
            built += 1
        except morphkit.MorphkitError:
            pass
    assert built > 20


@pytest.mark.parametrize(
    ("constraint", "stem", "advice"),
    [("base", "a", "needs two segments"), ("base producer(p a)", "pa", "add self_loops")],
)
def test_a_trace_says_what_is_missing(constraint, stem, advice):
    grammar = morphkit.Grammar(
        alphabet={"S": "p a"},
        lexicon={"noun": {"stems": [stem]}},
        words={"noun": [{"+X": {"one_level": constraint}}]},
    )
    assert advice in str(grammar.trace(f"{stem}+X"))
