"""Exports and surface machines of random graphs of words, against brute force."""

import itertools
import random

import pynini
import pytest
from word_graphs import AFFIXES, NOTHING, Graph

import morphkit

pytestmark = pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
LONGEST = 5


def short_pairs(path):
    """The analyses and words of an exported machine, for the words of up to LONGEST letters."""
    machine = pynini.Fst.read(str(path))
    table = machine.output_symbols()
    short = pynini.Fst()
    short.add_states(LONGEST + 1)
    short.set_start(0)
    for state in short.states():
        short.set_final(state)
        for label in (table.find(letter) for letter in "aipt-"):
            if state < LONGEST and label > 0:
                short.add_arc(state, pynini.Arc(label, label, 0, state + 1))
    paths = pynini.compose(machine, short).paths(machine.input_symbols(), table)
    found = {}
    for analysis, form, weight in paths.items():
        pair = analysis.replace(" ", ""), form.replace(" ", "")
        found[pair] = min(float(weight), found.get(pair, float(weight)))
    return found


def expected_pairs(words):
    found = {}
    for word in words:
        pair = word.analysis, word.form
        if len(word.form) <= LONGEST:
            found[pair] = min(word.weight, found.get(pair, word.weight))
    return found


def listed_only(graph):
    del graph.keys["lexicon"]["noun"]["guess"]
    for slot in (slot for slots in graph.keys["words"].values() for slot in slots):
        for entry in slot.values():
            for case in entry.get("cases", [entry]):
                case.pop("guess", None)
    return morphkit.Grammar(**graph.keys)


@pytest.mark.parametrize("seed", range(10))
def test_a_loop_of_suffixes_is_exported_as_a_cycle(seed, tmp_path):
    graph = Graph(random.Random(seed), AFFIXES, [*AFFIXES, NOTHING], before=0)
    words = list(graph.words(LONGEST + 1))
    grammar = morphkit.Grammar(**graph.keys)
    morphkit.export(grammar, tmp_path / "g.fst", to="openfst")
    assert short_pairs(tmp_path / "g.fst") == expected_pairs(words)

    machine = grammar.surface()
    forms = {word.form for word in words if len(word.form) <= LONGEST}
    assert set(machine.words(LONGEST)) == forms


@pytest.mark.parametrize("seed", range(10))
def test_any_graph_is_exported_to_a_depth(seed, tmp_path):
    graph = Graph(random.Random(seed))
    words = [word for word in graph.words(LONGEST + 1) if not word.guessed]
    grammar = listed_only(graph)
    for depth in (0, 1):
        expected = expected_pairs(word for word in words if word.depth <= depth)
        if expected:
            morphkit.export(grammar, tmp_path / "g.fst", to="openfst", depth=depth)
            assert short_pairs(tmp_path / "g.fst") == expected


PREFIX, SUFFIX = {"prefix": "p", "becomes": "n", "weight": 1}, {"suffix": "i", "becomes": "n"}


def analysed_pairs(grammar):
    words = ("".join(w) for n in range(LONGEST) for w in itertools.product("aipt", repeat=n + 1))
    return {(found.text, word): found.weight for word in words for found in grammar.analyze(word)}


def one_list(*slots):
    keys = {"alphabet": {"C": "p t", "V": "a i"}, "lexicon": {"n": {"stems": ["a", "t"]}}}
    return morphkit.Grammar(**keys, words={"n": list(slots)})


@pytest.mark.parametrize(
    "slots",
    [
        [{"+N": [], "Re+": PREFIX, "+Caus": SUFFIX | {"weight": 2}, "+C#": {"compound": "n"}}],
        [{"": [], "+Caus": SUFFIX}, {"": [], "Re+": PREFIX}, {"+N": [], "+Pl": {"prefix": "t"}}],
        [{"": [], "Re+": PREFIX}, {"": [], "+A": {"suffix": "a"}}, {"+N": [], "+Caus": SUFFIX}],
    ],
)
def test_a_loop_of_prefixes_and_suffixes_that_go_freely_together_is_a_cycle(slots, tmp_path):
    grammar = one_list(*slots)
    expected = analysed_pairs(grammar)
    morphkit.export(grammar, tmp_path / "g.fst", to="openfst")
    assert short_pairs(tmp_path / "g.fst") == expected
    assert set(grammar.surface().words(LONGEST)) == {word for _, word in expected}


@pytest.mark.parametrize(
    "slots",
    [
        [{"+N": [], "+Re": PREFIX}],
        [{"": [], "+A": {"suffix": "a"}}, {"+N": [], "Re+": PREFIX}],
        [{"+N": [], "Re+": PREFIX, "+Caus": SUFFIX | {"left": "# V"}}],
    ],
)
def test_a_loop_that_ties_the_two_ends_together_asks_for_a_depth(slots, tmp_path):
    with pytest.raises(morphkit.MorphkitError, match=r"(?s)Re.*at the left depends.*--depth"):
        morphkit.export(one_list(*slots), tmp_path / "g.fst", to="openfst")


def test_a_copy_on_a_loop_asks_for_a_depth(cli, write):
    write(
        "g.yaml",
        "morphkit: 1\nalphabet: {C: t, V: a}\nlexicon: {n: {stems: [ta]}}\n"
        "words:\n  n:\n    - '': []\n      +Red: {copy: all, becomes: n}\n",
    )
    refusal = cli("export", "g.yaml", "--to", "foma", "-o", "g.foma", status=2).stderr
    assert "g.yaml:7" in refusal
    assert "--depth" in refusal


def test_compounds_of_the_one_lexicon_are_exported(tmp_path):
    keys = {"alphabet": {"C": "t", "V": "a"}, "lexicon": {"n": {"stems": ["ta"]}}}
    grammar = morphkit.Grammar(**keys, words={"n": [{"": [], "+Cmp#": {"compound": "n"}}]})
    morphkit.export(grammar, tmp_path / "g.fst", to="openfst")
    assert short_pairs(tmp_path / "g.fst") == {("ta", "ta"): 0, ("ta+Cmp#ta", "tata"): 0}


def test_a_weight_shared_by_a_loop_of_prefixes_and_one_of_suffixes_is_not_lost(tmp_path):
    stems = [{"stem": "a", "kind": "x"}, {"stem": "t", "kind": "y"}]
    rounds = {"Re+": PREFIX | {"if": {"kind": "x"}}, "+Caus": SUFFIX | {"if": {"kind": "y"}}}
    grammar = morphkit.Grammar(
        alphabet={"C": "p t", "V": "a i"},
        lexicon={"n": {"stems": stems}},
        words={"n": [{"": {"steps": [], "weight": 1}}, {"+N": [], **rounds}]},
    )
    morphkit.export(grammar, tmp_path / "g.fst", to="openfst")
    assert short_pairs(tmp_path / "g.fst") == analysed_pairs(grammar)
