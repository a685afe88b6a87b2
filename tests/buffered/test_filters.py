"""`require` and `forbid` in grammars."""

import re
from contextlib import suppress
from random import Random

import pytest
from buffered.reference import strings

import morphkit
from morphkit import BufferedMachine, Grammar, MorphkitError

FILE = """\
morphkit: 1
alphabet: {C: t k ng, V: a i}
processes:
  agta:
    require:
      initial: 1
      final: [5]
      buffering: 1
      emptying: 4
      transitions:
        - [1, C, 2]
        - [2, V, 3]
        - [3, C, 4]
        - [4, ., 4]
        - [4, 0, 5]
        - [5, C | V, 5]
    examples: {taktakki: taktakki, tiktakki: []}
"""


@pytest.mark.parametrize("key", ["require", "forbid"])
@pytest.mark.parametrize(
    ("expression", "options", "regex"),
    [
        ("(.+)^C", {}, r"(.+)\1"),
        (".* (. .)^C #", {}, r".*(..)\1"),
        ("(a+)^C", {"between": "b", "copies": 3}, r"(a+)b\1b\1"),
        ("(a+)^C", {"mapping": {"a": "b"}}, r"ab|aabb|aaabbb"),
    ],
)
def test_a_filter_keeps_the_first_law(key, expression, options, regex):
    grammar = Grammar(
        alphabet={"S": "a b"},
        lexicon={"n": {"stems": ["a"], "guess": ".+"}},
        words={"n": [{"+N": [{"suffix": "b"}, {key: expression, **options}, {"prefix": "a"}]}]},
    )
    for stem in strings(5)[1:]:
        passes = bool(re.fullmatch(regex, stem + "b")) == (key == "require")
        assert grammar.generate(stem + "+N").texts == [f"a{stem}b"] * passes
        assert grammar.analyze(f"a{stem}b", guess="always").texts == [stem + "+N"] * passes


def test_only_a_bounded_filter_has_an_fst():
    grammar = Grammar(alphabet={"S": "a b"})
    assert grammar.process({"forbid": ".* .^C .*"}).fst.num_states() == 3
    with pytest.raises(MorphkitError, match="no FST"):
        _ = grammar.process({"require": "(.+)^C"}).fst


def test_a_filter_chooses_between_processes():
    grammar = Grammar(alphabet={"S": "a b"})
    once = grammar.process({"first": [{"require": "(.+)^C"}, {"copy": "all"}]})
    assert once.apply("ab").texts == once.apply("abab").texts == ["abab"]
    assert once.unapply("abab").texts == ["ab", "abab"]


def test_a_filter_from_python_takes_the_grammars_symbols():
    no_twins = BufferedMachine.from_expression("(a+ b)^C").filter(forbid=True)
    process = Grammar(alphabet={"S": "a b c"}, processes={"p": no_twins}).process("p")
    assert process.apply("abc").texts == ["abc"] and not process.apply("abab")


def test_a_machine_in_a_file(write):
    grammar = morphkit.load(write("agta.yaml", FILE))
    process = grammar.process("agta")
    assert process.apply("tangtangi").texts == ["tangtangi"] and not process.apply("tiktakki")
    assert [step.state for step in process.machine.run("taktak").steps] == list("11234444445")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[1, C, 2]", "[1, C V, 2]", "11:15: a transition reads one symbol"),
        ("[1, C, 2]", "[1, C]", "11:11: a transition lists 3"),
        ("emptying: 4", "emptying: 4 44", "9:19: the emptying state '44' is on no"),
        ("emptying: 4", "emptying: 1", "both buffering and emptying"),
        ("    examples", "    copies: 3\n    examples", "17:5: 'copies' goes with an expression"),
    ],
)
def test_mistakes_have_their_place(write, old, new, message):
    with pytest.raises(MorphkitError, match=message):
        morphkit.load(write("agta.yaml", FILE.replace(old, new))).process("agta")


def test_fuzzed_files_give_a_result_or_a_message(write):
    random, loaded = Random(0), 0
    words = ["0", "", "[]", "{}", "4", "1", ".", "'a'", '"!."', "holding", "a, i", "^C", "[4, 1]"]
    places = list(re.finditer(r"\w+", FILE))[13:]
    for _ in range(200):
        text = FILE
        for place in sorted(random.sample(places, 2), key=lambda each: -each.start()):
            text = text[: place.start()] + random.choice(words) + text[place.end() :]
        with suppress(MorphkitError):
            process = morphkit.load(write("fuzz.yaml", text)).process("agta")
            assert bool(process.apply("taktak")) == process.machine.run("taktak").accepted
            loaded += 1
    assert loaded > 10
