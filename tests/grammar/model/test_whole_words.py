"""Derivation, compounds and relaxed spelling as a grammar writer meets them."""

from unittest.mock import Mock

import jsonschema
import pytest
import yaml

import morphkit
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.model import lattice_lookup
from morphkit.grammar.syntax.description import json_schema

HEAD = 'morphkit: 1\nalphabet: {C: p t k m n s l, V: a â i u, Hyphen: "-"}\n'
NOUN = "lexicon: {noun: {stems: [ta]}}\n"


@pytest.fixture
def load(write):
    return lambda text: morphkit.load(write("g.yaml", HEAD + text))


@pytest.mark.filterwarnings("error::morphkit.MorphkitWarning")
@pytest.mark.parametrize("name", ["turkish-sample.yaml", "notation.yaml"])
def test_the_example_files_pass_unchanged(shared, name):
    path = shared / "examples" / name
    grammar = morphkit.load(path)
    found = grammar.test()
    assert (len(found.outcomes) > 10, found.failures, grammar.warnings()) == (True, [], [])
    jsonschema.validate(yaml.safe_load(path.read_text("utf-8")), json_schema())


@pytest.mark.parametrize(
    ("text", "cause", "fix"),
    [
        ("words: {noun: [{+N: [], +V: {becomes: nuon}}]}", "'nuon' is neither", "'noun'"),
        ("words: {noun: [{+N: [], +C: {compound: nuon}}]}", "no lexicon 'nuon'", "'noun'"),
        ("words: {noun: [number]}", "'slots' has no 'number'", "A slot is a mapping"),
        ("slots: {a: [b], b: [a]}\nwords: {noun: [a]}", "name themselves (a → b → a)", "becomes"),
        ("words: {noun: [{+A: {suffix: a, becomes: noun}}]}", "no word can leave", "without"),
        ("words: {noun: [{+C: {compound: noun}}]}", "no word can leave", "without"),
        ("words: {noun: [{+N: []}], verb: [{+V: []}]}", "no such name", "becomes: verb"),
        ("words: {noun: [{+N: {guess: true}}]}", "is no compound", "Add 'compound'"),
        ("words: {noun: [{+N: {becomes: noun, cases: [[]]}}]}", "'becomes'", "each of its cases"),
    ],
)
def test_a_mistake_has_its_line_and_a_cure(load, text, cause, fix):
    with pytest.raises(morphkit.MorphkitError) as caught:
        load(NOUN + text)
    assert (cause in caught.value.cause, fix in caught.value.fix) == (True, True)
    assert (caught.value.where.file.endswith("g.yaml"), caught.value.where.line) == (True, 4)


def test_a_loop_that_writes_nothing_is_cut_and_warned_of_and_the_cure_works(load):
    words = "words: {noun: [{+N: [], +Z: {becomes: noun%s}}]}"
    grammar = load(NOUN + words % "")
    found = grammar.analyze("ta", limit=3)
    assert (found.texts, found.cut) == (["ta+N", "ta+Z+N", "ta+Z+Z+N"], True)
    (warning,) = grammar.warnings()
    assert "g.yaml:4:" in warning
    cured = load(NOUN + words % (", " + warning.partition("once: ")[2].rstrip(".")))
    assert (cured.analyze("ta").texts, cured.warnings()) == (["ta+N", "ta+Z+N"], [])


def test_a_loop_without_tag_or_affix_ends_in_every_tool(load):
    grammar = load(NOUN + 'words: {noun: [{+N: [], "": {becomes: noun}}]}')
    assert grammar.analyze("ta").texts == ["ta+N"]
    assert len(grammar.trace("ta+N").derivations) == 3
    assert "endless" in str(grammar.trace("ta+N"))
    assert grammar.generate("ta+N").texts == ["ta"]
    assert [*grammar.paradigm("ta", depth=2).cells] == ["+N"]


def test_a_loop_without_tags_generates_whatever_it_costs_or_adds(load):
    words = 'words: {noun: [{+N: [], "": {becomes: noun, %s}}]}'
    assert load(NOUN + words % "weight: 1").generate("ta+N").texts == ["ta"]
    found = load(NOUN + words % "suffix: k").generate("ta+N")
    assert (found.texts[:3], found.cut) == (["ta", "tak", "takk"], True)


def test_a_wrong_tag_before_the_lemma_is_blamed(load):
    nouns = 'noun: [{"": [], Un+: {prefix: u}}, {+N: []}, {"": [], +V: {becomes: verb}}]'
    grammar = load(f'{NOUN}words: {{{nouns}, verb: [{{"": [], PV/ki+: {{prefix: ki}}}}]}}')
    for analysis in ("PV/ka+ta+N+V", "PV/ka+Un+ta+N+V"):
        assert "no tag 'PV/ka+'. Did you mean 'PV/ki+'?" in grammar.generate(analysis).note
    assert "'x'" in grammar.generate("Un+xa+N").note
    for analysis, tag in ("PV/ki+ta+N", "PV/ki+"), ("Un+PV/ki+ta+N+V", "Un+"):
        assert f"'{tag}' is a tag of" in str(grammar.trace(analysis))


def test_the_forms_of_one_derivation_share_its_parts(load, monkeypatch):
    grammar = load(NOUN + "words: {noun: [{+N: {any: [{suffix: a}, {suffix: i}]}}]}")
    parse_of = Mock(wraps=lattice_lookup.parse_of)
    monkeypatch.setattr(lattice_lookup, "parse_of", parse_of)
    found, _ = lattice_lookup.generate(loaded_of(grammar).cascade, "ta+N", 10)
    assert [(each.lemma, each.tags) for each in found] == [("ta", ("+N",))] * 2
    assert parse_of.call_count == 1


def test_a_compound_that_cannot_guess_is_warned_of(load):
    (warning,) = load(
        NOUN + "words: {noun: [{+N: [], +C: {compound: noun, guess: true}}]}"
    ).warnings()
    assert "'noun' guesses none" in warning


def test_a_weight_with_a_decimal_comma_is_warned_of(load, write):
    write("stems.csv", "stem;weight\nmi;1\nta;2,5\n")
    (warning,) = load("lexicon: {noun: {file: stems.csv}}").warnings()
    assert ("stems.csv:3" in warning, "2.5" in warning) == (True, True)


def test_only_a_mistyped_test_of_derivation_cannot_fail(load):
    words = "words: {noun: [{+N: [], +V: {suffix: a, becomes: verb}}], verb: [{+Pst: []}]}\n"
    with pytest.warns(morphkit.MorphkitWarning, match="cannot fail") as caught:
        load(NOUN + words + "tests: {a: {ta+V+N: [], ta+V+Pts: []}}").test()
    assert ["+Pts" in str(each.message) for each in caught] == [True]


@pytest.mark.parametrize(
    ("analysis", "form"),
    [
        ("ta+Dim+Pl", "tali-tali"),
        ("ta+Red+Cmp#mi+Sg", "tatami"),
        ("ta+Cmp#mi+Pl", "tami-tami"),
        ("ta+Red+Dim+Red+Sg", "tatalitatali"),
        ("pun+Dim+Red+Cmp#mi+Pl", "punlipunlimi-punlipunlimi"),
    ],
)
def test_copying_at_every_point(load, analysis, form):
    grammar = load(
        'lexicon: {noun: {stems: [ta, mi], guess: "C V C"}}\n'
        "words: {noun: [{+Sg: [], +Pl: {copy: all, join: '-'}, +Cmp#: {compound: noun},\n"
        "  +Dim: {suffix: li, becomes: noun}, +Red: {copy: all, becomes: noun}}]}"
    )
    assert grammar.generate(analysis).texts == [form]
    assert analysis in grammar.analyze(form, guess="always")


def test_relaxed_spellings_are_analysed_at_their_weight_and_never_generated(load):
    grammar = load(
        "lexicon: {noun: {stems: [tâ, ta, {stem: mi, forms: {+Pl: kâ}}]}}\n"
        "words: {noun: [{+Sg: [], +Pl: {copy: all}}]}\n"
        'relax: [{rules: [{rule: "â -> a", optional: true, weight: 1}]}]'
    )
    expected = {
        "tâtâ": [("tâ+Pl", 0)],
        "tâta": [("tâ+Pl", 1)],
        "tata": [("ta+Pl", 0), ("tâ+Pl", 2)],
        "ka": [("mi+Pl", 1)],
    }
    assert {word: [r[:2] for r in grammar.analyze(word)] for word in expected} == expected
    assert grammar.generate("tâ+Pl").texts == ["tâtâ"]


@pytest.mark.parametrize("feature", ["weight", "gloss", "bases", "becomes", "with"])
@pytest.mark.parametrize("in_a_table", [False, True])
def test_a_feature_with_the_name_of_a_newer_key_is_still_a_feature(
    load, write, feature, in_a_table
):
    write("stems.csv", f"stem,{feature}\nta,2\nmi,heavy\n")
    stems = f"stems: [{{stem: ta, {feature}: 2}}, {{stem: mi, {feature}: heavy}}]"
    grammar = load(
        f"lexicon: {{noun: {{{'file: stems.csv' if in_a_table else stems}}}}}\n"
        "words: {noun: [{+Pl: {cases: [{if: {" + feature + ": 2}, suffix: s}, {suffix: n}]}}]}"
    )
    assert [*grammar.analyze("tas"), *grammar.analyze("min")] == [
        ("ta+Pl", 0, False),
        ("mi+Pl", 0, False),
    ]


def test_a_trace_blames_the_slot_that_cannot_be_passed_by(load):
    slots = '[{"": [], +Dim: {suffix: li}}, {+Sg: [], +Pl: {suffix: s}}, {+Abl: {suffix: n}}]'
    assert "slot 2 of 'noun'" in str(load(f"{NOUN}words: {{noun: {slots}}}").trace("ta+Abl+Pl"))


def test_an_alternative_after_a_rule_is_unreachable_and_a_trace_names_the_one_taken(load):
    grammar = load(NOUN + 'words: {noun: [{+P: {first: [{rule: "k -> 0 / _ #"}, {delete: a}]}}]}')
    assert any("alternative 2" in each and "g.yaml:4:" in each for each in grammar.warnings())
    assert "alternative 1 is taken" in str(grammar.trace("ta+P"))


def test_an_export_that_is_too_large_blames_the_copy(load, tmp_path):
    slots = [
        f"{{+{n}a: {{suffix: pa}}, +{n}b: {{suffix: ki}}, +{n}c: {{suffix: u}}}}" for n in "AB"
    ]
    grammar = load(f"{NOUN}words: {{noun: [{', '.join(slots)}, {{+Echo: {{copy: all}}}}]}}")
    blamed = pytest.raises(morphkit.LimitError, match=r"'\+Echo' \(copy all")
    with morphkit.limits(max_export_states=30), blamed:
        morphkit.export(grammar, tmp_path / "x.att", to="foma")


@pytest.mark.parametrize("depth", [None, 1])
def test_an_export_has_compounds_that_add_the_stems_that_words_begin_with(load, tmp_path, depth):
    grammar = load(NOUN + "words: {noun: [{+N: [], +C: {compound: noun}}]}")
    morphkit.export(grammar, tmp_path / "g.fst", to="openfst", depth=depth)
    machine = morphkit.Grammar(processes={"all": {"fst": str(tmp_path / "g.fst")}}).process("all")
    assert machine.unapply("tata").texts == ["ta+Cta+N"]
    assert bool(machine.unapply("tatata")) == (depth is None)
