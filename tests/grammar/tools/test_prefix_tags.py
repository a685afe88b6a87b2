"""Tags that stand before the lemma, in test reports and in the reasons for a missing form."""

import pytest

import morphkit

GRAMMAR = """\
morphkit: 1
alphabet: {C: b h k n, V: a i}
lexicon: {verb: {stems: [bik]}}
words:
  verb:
    - {+Fv: {suffix: a, unless: Neg+}, +Sbjv: {suffix: i}}
    - {Pst+: {prefix: ka}, Prs+: {prefix: na}}
    - {Sm1+: {prefix: a}}
    - {"": [], Neg+: {prefix: ha}}
tests:
  Verbs: {Sm1+Pst+bik+Fv: akabika, Neg+Sm1+Prs+bik+Sbjv: haanabiki}
"""


@pytest.fixture
def grammar(write):
    return morphkit.load(write("g.yaml", GRAMMAR))


def test_a_cell_is_named_by_all_its_tags_and_not_by_its_lemma(grammar):
    cells = [outcome.cell for outcome in grammar.test().outcomes]
    assert cells == ["Sm1+Pst++Fv", "Neg+Sm1+Prs++Sbjv"]


@pytest.mark.parametrize(
    ("analysis", "tags", "reason"),
    [
        ("Pst+Sm1+bik+Fv", "Pst+Sm1+…+Fv", "a later slot stands further left"),
        ("Sm1+bik+Fv", "Sm1+…+Fv", "slot 2 of 'verb' needs a tag; it has Pst+, Prs+"),
        ("Sm1+Pst+bik", "Sm1+Pst+…", "slot 1 of 'verb' needs a tag; it has +Fv, +Sbjv"),
        ("bik+Fv", "+Fv", "slot 2 of 'verb' needs a tag"),
    ],
)
def test_tags_that_are_missing_or_out_of_order_are_explained(grammar, analysis, tags, reason):
    assert f"no word has the tags '{tags}'" in grammar.generate(analysis).note
    assert reason in str(grammar.trace(analysis))


def test_a_word_that_a_condition_bars_has_no_mistake_in_its_tags(grammar):
    results = grammar.generate("Neg+Sm1+Pst+bik+Fv")
    assert (results, results.note) == ([], None)
    assert "it does not apply with tag Neg+" in str(grammar.trace("Neg+Sm1+Pst+bik+Fv"))
