import random
import re
from contextlib import suppress

import pytest
from twoway.machines import copier
from twoway.samples import RECIPE, mutations

import morphkit
from morphkit import Grammar, MorphkitError

INLINE = """
morphkit: 1
alphabet: {C: p t k, V: a i, Stop: p t}
lexicon: {noun: {stems: [paki], guess: (C V)+}}
processes:
  double:
    two_way:
      start: start
      final: end
      maps: {long: {a: "a:", i: "i:"}}
      transitions:
        - [start, "#", copy, "", 1]
        - [copy, C - Stop, copy, h, 1]
        - [copy, Stop, copy, $, 1]
        - [copy, V, copy, $long, 1]
        - [copy, "%", back, ~, -1]
        - [back, ., back, "", -1]
        - [back, "#", base, "", 1]
        - [base, C | V, base, $, 1]
        - [base, "%", end, "", 1]
words: {noun: [{+Sg: [], +Pl: [{prefix: ti}, double]}]}
phonology: {rules: ["~ t -> 0"]}
"""


def test_an_inline_machine_generates_and_analyses(write):
    grammar = morphkit.load(write("g.yaml", INLINE))
    assert grammar.generate("paki+Pl").texts == ["ti:pa:hi:ipaki"]
    assert grammar.analyze("ti:pa:hi:ipaki") == [("paki+Pl", 0, False)]
    assert grammar.analyze("ti:ta:ita") == [("ta+Pl", 0, True)]


@pytest.mark.parametrize("inline", [False, True])
def test_a_recipe_meets_another_alphabet(write, inline):
    path = write("long.txt", RECIPE)
    grammar = Grammar(
        alphabet={"C": "p t pt", "V": "a i", "Mark": ":"},
        lexicon={"verb": {"guess": "(C V)+"}},
        words={"verb": [{"+Prog": {"recipe": RECIPE if inline else path}}]},
        phonology={"rules": [{"rule": ": -> 0", "optional": True, "weight": 2}, "~ -> 0"]},
    )
    forms = [result[:2] for result in grammar.generate("papti+Prog")]
    assert forms == [("pa:papti", 0), ("papapti", 2)]
    assert grammar.analyze("papapti") == [("papti+Prog", 2, True)]
    assert "no transition: state 'V' cannot read 't'" in str(grammar.trace("pti+Prog"))


def test_a_machine_from_python_stands_in_a_grammar():
    grammar = Grammar(
        alphabet={"S": "a b"},
        lexicon={"noun": {"guess": "S+"}},
        words={"noun": [{"+Pl": [copier(), {"rules": ["a -> 0 / _ ~"]}]}]},
    )
    assert grammar.analyze("b~ba").texts == ["ba+Pl"]


def test_a_recipe_needs_no_declared_alphabet(write, cli):
    write("long.txt", RECIPE)
    write("g.yaml", "morphkit: 1\nprocesses: {long: {recipe: long.txt}}")
    assert cli("apply", "g.yaml", "pa").stdout == "pa\tpa:~pa\n"
    assert cli("apply", "long.txt", "--inverse", "pa:~pa").stdout == "pa:~pa\tpa\n"
    assert "a:←2" in cli("trace", "long.txt", "p a").stdout


def test_a_mistake_in_an_inline_recipe_has_its_line_in_the_grammar(write):
    inline = "".join(f"      {line}\n" for line in RECIPE.replace("+1", "3").splitlines())
    path = write("g.yaml", f"morphkit: 1\nprocesses:\n  p:\n    recipe: |\n{inline}")
    with pytest.raises(MorphkitError, match=r"g\.yaml:22: '3' is not a move"):
        morphkit.load(path).process("p")


@pytest.mark.parametrize(
    ("right", "wrong", "says"),
    [
        ("C - Stop", "C", "g.yaml:14:12: state 'copy' has two conflicting transitions on 'p'"),
        ("C - Stop", "C V", "reads one symbol"),
        ("C - Stop", "Stop - C", "holds no symbol"),
        ("$long", "$lang", "Did you mean 'long'?"),
        (', i: "i:"', "", "the map 'long' lacks 'i'"),
        ("back, ~,", "back, $,", "an edge is no symbol"),
        ("final: end", "final: ende", "Did you mean 'end'?"),
        ("h, 1]", "h, right]", "'right' is not a move"),
    ],
)
def test_a_mistake_is_placed(write, right, wrong, says):
    with pytest.raises(MorphkitError, match=re.escape(says)):
        morphkit.load(write("g.yaml", INLINE.replace(right, wrong))).process("double")


@pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
def test_a_damaged_definition_gives_a_machine_or_a_message(write):
    head, rest = INLINE.split("words")[0].split("    two_way:\n")
    machines = 0
    for changed in mutations(rest, random.Random(8), 150):
        with suppress(MorphkitError):
            path = write("g.yaml", f"{head}    two_way:\n{changed}")
            morphkit.load(path).process("double").unapply("pa:~pa")
            machines += 1
    assert 0 < machines < 150
