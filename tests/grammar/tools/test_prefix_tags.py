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
