"""Generated input to the readers of patterns, rules and grammars: a result or a MorphkitError."""

import random
from collections import Counter

import pytest

import morphkit
from morphkit.grammar.tools.starter import starter_text

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")

PIECES = [*"ab CV.#0()|&!?*+'_/,{}^é\u0301\n\0", "{2}", "{1,}", "{,3}", "->", "ng", "'+'", "^C"]
YAML = [
    *PIECES,
    *':-[]"\t~%@`>',
    ": ",
    "- ",
    "\n  ",
    "[]",
    "{}",
    "&a ",
    "*a",
    "---\n",
    "if: ",
    "all",
]


def outcome(action):
    try:
        with morphkit.limits(max_states=5000, max_results=2000):
            action()
    except morphkit.MorphkitError:
        return "error"
    return "result"


def test_patterns_and_rules(capfd):
    grammar = morphkit.Grammar(alphabet={"C": "b ng +", "V": "a é"})
    rng, outcomes = random.Random(0), Counter()

    def text():
        return "".join(rng.choices(PIECES[:12] * 3 + PIECES, k=rng.randint(0, 5)))

    def use(definition):
        process = grammar.process(definition)
        process.apply("bab"), process.unapply("bab", limit=3)

    for _ in range(1500):
        rule = rng.choice([text(), f"{text()} -> {text()}", f"a -> b / {text()} _ {text()}"])
        for definition in (
            {"rules": rule},
            {"copy": "V", rng.choice(["copy", "left", "over"]): text()},
        ):
            outcomes[outcome(lambda definition=definition: use(definition))] += 1
    assert min(outcomes["result"], outcomes["error"]) > 100
    assert capfd.readouterr().err == ""


def test_grammar_files(write, capfd):
    original = "".join(line for line in starter_text().splitlines(True) if line[0] != "#")
    rng, outcomes = random.Random(0), Counter()

    def use(path):
        grammar = morphkit.load(path)
        grammar.test(), grammar.warnings()

    for _ in range(500):
        text = original
        for _ in range(rng.randint(1, 2)):
            place = rng.randrange(len(text))
            text = text[:place] + rng.choice(YAML) + text[place + rng.choice([0, 1, 4, 30]) :]
        outcomes[outcome(lambda text=text: use(write("g.yaml", text)))] += 1
    assert min(outcomes["result"], outcomes["error"]) > 20
    assert capfd.readouterr().err == ""
