"""The interface of a step: a new kind needs no more than it, and a walk carries morphs."""

import pynini
import pytest

import morphkit
from morphkit.fst import fsts
from morphkit.grammar.model import builder
from morphkit.grammar.syntax import definitions
from morphkit.grammar.syntax.description import json_schema
from morphkit.grammar.syntax.schema import TEXT, Field
from morphkit.process.carry import Carry, Noted
from morphkit.process.public import step_of
from morphkit.process.step import Step


class Reversal(Step):
    def forward(self, lattice):
        return fsts.reverse(lattice)

    backward = forward


KINDS = [
    builder.Kind("reverse", Field(TEXT, "all"), lambda _, b: Reversal(b.alphabet, b.current)),
]


@pytest.fixture
def reversal():
    builder.register(KINDS)
    yield
    del builder.KINDS["reverse"], definitions.DECLARED["reverse"]


def test_a_new_kind_is_one_module_and_one_line(reversal, write, tmp_path):
    text = """morphkit: 1
alphabet: {S: a b c}
lexicon: {noun: {stems: [abb], guess: S+}}
words: {noun: [{+Sg: [], +Game: {reverse: all}}, {"": [], +Pl: {suffix: c}}]}
tests: {Game: {abb+Game+Pl: bbac}}
"""
    grammar = morphkit.load(write("game.yaml", text))
    assert grammar.test().passed
    assert grammar.analyze("bbac").texts == ["abb+Game+Pl"]
    assert "cab+Game" in grammar.analyze("bac")
    assert "bba" in str(grammar.trace("abb+Game"))
    assert (pynini.cross("a", "ab") @ grammar.process({"reverse": "all"})).apply("a").texts == [
        "ba"
    ]
    assert "'reverse'" in str(json_schema())
    with pytest.warns(morphkit.MorphkitWarning, match="guessing is lost"):
        morphkit.export(grammar, tmp_path / "game.fst", to="openfst")
    assert morphkit.load_machine(tmp_path / "game.fst").apply("abb+Game").texts == ["bba"]


def test_a_walk_carries_the_morph_of_each_symbol():
    grammar = morphkit.Grammar(alphabet={"C": "t d k", "V": "a i"})
    steps = [{"suffix": "ki"}, {"swap": ["t", "k"], "over": "V"}, {"rule": "t -> d"}]
    process = step_of(grammar.process({"steps": steps}))

    def pass_on(step, alignment, notes):
        return [notes[s - 1] if isinstance(s, int) else "suffix" for s in alignment.sources]

    stem = Noted.nothing().followed_by([*map(ord, "ta")], ["stem", "stem"], 0)
    forms = Carry(pass_on).through(process, stem)
    assert forms.notes(tuple(map(ord, "kadi"))) == ["suffix", "stem", "stem", "suffix"]
