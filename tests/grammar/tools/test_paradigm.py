"""Choosing the cells of a paradigm, and laying them out."""

import random
from itertools import product

import pytest

import morphkit
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.tools import paradigm as paradigms

TEXT = """
morphkit: 1
alphabet: {C: p t k m n s l, V: a i u}
lexicon:
  noun: {stems: [ta, {stem: ku, forms: {+Du+Acc: [kunu], +Pl+Nom: []}}]}
  verb: {stems: [ta, mi]}
slots:
  number: {+Sg: [], +Du: {suffix: li, unless: +Acc}, +Pl: {suffix: s}}
words:
  noun:
    - {"": [], +Vb: {suffix: pa, becomes: verb}, +Cmp#: {compound: noun}}
    - number
    - {+Nom: [], +Acc: {suffix: n}}
    - {"": [], Big+: {copy: C V, left: "#"}}
  verb:
    - {+Prs: [], +Pst: {suffix: ti}, +Nz: {suffix: mu, becomes: noun}}
"""
TAGS = ["+Vb", "+Nz", "+Sg", "+Du", "+Pl", "+Nom", "+Acc", "+Prs", "+Pst", "Big+"]


@pytest.fixture(scope="module")
def grammar(tmp_path_factory):
    path = tmp_path_factory.mktemp("paradigm") / "g.yaml"
    path.write_text(TEXT)
    return morphkit.load(path)


def every_cell(grammar, lemma):
    """By trying every sequence of tags: each analysis with its tags, to a depth of 3."""
    ends = [*product(["+Sg", "+Du", "+Pl"], ["+Nom", "+Acc"]), ("+Prs",), ("+Pst",)]
    for depth, big, end in product(range(4), ["", "Big+"], ends):
        for middle in product(["+Vb", "+Nz"], repeat=depth):
            analysis = big + lemma + "".join([*middle, *end])
            if grammar.generate(analysis):
                yield analysis, {big, *middle, *end}, depth


@pytest.mark.parametrize("lemma", ["ta", "ku", "mi"])
def test_a_choice_of_cells_is_what_filtering_all_of_them_gives(grammar, lemma):
    rng, cells, filled = random.Random(lemma), [*every_cell(grammar, lemma)], 0
    for _ in range(60):
        choices = [rng.sample(TAGS, rng.randint(1, 3)) for _ in range(rng.randint(0, 2))]
        without, depth = rng.sample(TAGS, rng.randint(0, 2)), rng.randint(0, 3)
        found = grammar.paradigm(lemma, tags=map(",".join, choices), without=without, depth=depth)
        expected = {
            analysis
            for analysis, tags, own in cells
            if own <= depth and all(tags & {*c} for c in choices) and not tags & {*without}
        }
        assert {found.analyses[tags] for tags, forms in found.cells.items() if forms} == expected
        assert bool(found.note) == (not found.cells)
        filled += bool(expected)
    assert filled > 20


def test_tags_written_together_must_all_be_there(grammar):
    assert [*grammar.paradigm("ta", tags="+Pl+Acc").cells] == ["+Pl+Acc", "Big++Pl+Acc"]
    assert "+Pl+Nom" in grammar.paradigm("ta", without="+Pl+Acc").cells


def test_a_lexicon_is_chosen(grammar):
    assert [*grammar.paradigm("ta", lexicon="verb").cells] == ["+Prs", "+Pst"]
    assert grammar.paradigm("mi", lexicon="noun").note == "'mi' is a stem only of 'verb'"


def test_a_cell_that_needs_derivation_says_so(grammar):
    assert grammar.paradigm("ku", tags="+Pst").note.endswith("--depth 1")


def test_rows_and_columns(grammar):
    (grid,) = grammar.paradigm("ku", rows="number", columns="+Nom", only=True).grids
    assert grid.header == ["", "+Nom", "+Acc"]
    assert grid.rows == [["+Sg", "ku", "kun"], ["+Du", "kuli", "kunu"], ["+Pl", "—", "kusn"]]
    both = grammar.paradigm("ku", rows="number", columns="+Nom").grids
    assert [each.title for each in both] == ["ku", "Big+ku"]
    assert both[1].rows[1] == ["+Du", "kukuli", "—"]
    (wide,) = grammar.paradigm("ku", rows="number,+Nom").grids
    assert (wide.header, wide.rows[0]) == (["", "", "Big+"], ["+Sg+Nom", "ku", "kuku"])


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"tags": "+Pll"}, "Did you mean '.Pl'"),
        ({"without": ""}, "no tag ''"),
        ({"rows": "numbre"}, "Did you mean 'number'"),
        ({"rows": "+Sg", "columns": "+Pl"}, "both in the rows and in the columns"),
        ({"lexicon": "nuon"}, "Did you mean 'noun'"),
        ({"depth": -1}, "whole number"),
        ({"depth": 10**9}, "limit"),
        ({"tags": 3}, "must be a string"),
    ],
)
def test_a_wrong_choice_is_named(grammar, choice, message):
    with pytest.raises(morphkit.MorphkitError, match=message):
        grammar.paradigm("ta", **choice)


@pytest.fixture(scope="module")
def huge():
    slots = [{f"+{name}{n}": {"suffix": "a"} for n in range(7)} for name in "ABCDEFGHIJKL"]
    slots[0][""] = slots[1][""] = []
    lexicon = {"a": {"stems": ["ta"]}, "b": {"stems": ["ta"]}}
    return morphkit.Grammar(alphabet={"S": "t a"}, lexicon=lexicon, words={"a": slots})


def test_too_many_cells_are_refused_unlisted_and_a_part_can_be_had(huge):
    with pytest.raises(morphkit.LimitError, match=rf"(?s){64 * 7**10 + 1:,} cells.*--tag.*--lexi"):
        huge.paradigm("ta")
    assert len(huge.paradigm("ta", tags="+C0+D0+E0+F0+G0+H0+I0+J0+K0", only=True).cells) == 7


def test_the_simplest_cells_of_a_huge_paradigm(huge):
    loaded = loaded_of(huge)
    found, size = paradigms.simplest_cells(loaded, loaded.cascade.named["a"], "ta", 60)
    assert size == 64 * 7**10
    assert [tags.count("+") for tags in found.cells] == [10] * 60


def test_the_command_in_each_format(cli, write):
    write("g.yaml", TEXT)
    assert "Big+ku+Sg+Acc\tkukun\n" in cli("paradigm", "g.yaml", "ku").stdout
    grid = ["paradigm", "g.yaml", "ku", "--rows", "+Nom", "--columns", "number", "--tag", "Big+"]
    assert cli(*grid).stdout.splitlines()[::2] == ["Big+ku", "+Nom  kuku   kukuli  kukus"]
    assert cli(*grid, "--format", "tsv").stdout.startswith(
        "Big+ku\t'+Sg\t'+Du\t'+Pl\n'+Nom\tkuku\t"
    )
    assert "+Acc & kukun & — & kukusn" in cli(*grid, "--format", "latex").stdout
    assert "no rows and columns" in cli(*grid, "--format", "json", status=2).stderr
