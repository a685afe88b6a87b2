"""The finite machines of one-level processes give what intersection gives."""

import itertools
import random
from collections import Counter

import pytest

import morphkit
from morphkit.core.results import ranked
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.model import lattice_lookup
from morphkit.process.public import published, step_of

PIECES = [
    ":1",
    ":0",
    "C",
    "segment*",
    "base",
    "producer(a)",
    "producer(skip)*",
    "producer(repeat)*",
    "producer(repeat)",
    "seek(V)",
    "skip_to(:1)",
]


def test_random_constraints():
    chance, seen = random.Random(1), Counter()
    grammar = morphkit.Grammar(alphabet={"C": "p t", "V": "a"})
    words = ["".join(w) for size in range(5) for w in itertools.product("pta", repeat=size)][::2]
    for _ in range(120):
        definition = {
            "one_level": " ".join([*chance.choices(PIECES, k=chance.randint(1, 4)), "segment*"]),
            "stem": chance.choice([["base"], ["base", "C V? C V?"]]),
            "enrich": ["skips", "repeats", *chance.choice([[], ["self_loops"]])],
            "lookahead": chance.choice([0, 1, 1, 1, 2]),
        }
        process = grammar.process(definition)
        try:
            machines = step_of(process).as_machines
        except morphkit.MorphkitError:
            continue
        outputs = [process.apply(word).texts for word in words]
        assert [published(machines).apply(word).texts for word in words] == outputs, definition
        if (fst := step_of(process).fst_if_any) is not None:
            assert [published(step_of(fst)).apply(w).texts for w in words] == outputs, definition
        seen[type(machines).__name__] += any(outputs)
    assert min(seen[kind] for kind in ("Regular", "TwoWayStep", "Chain")) > 2


@pytest.mark.parametrize(
    ("name", "stems"), [("temiar", ["ŋaab", "təlɔk"]), ("one-level-total", ["wulu", "malo"])]
)
def test_the_tables_guess_what_intersection_does(name, stems):
    loaded = loaded_of(morphkit.load(name))
    for stem, case in itertools.product(stems, loaded.cascade.graph.cases):
        (form,), _ = lattice_lookup.generate(loaded.cascade, stem + case.tags, 100)
        assert loaded.fast(False).word(stem + case.tags, "always").texts == [form.text]
        expected, _ = lattice_lookup.analyze(loaded.cascade, form.text, "always", 100)
        assert loaded.fast(True).word(form.text, "always").texts == ranked(expected).texts


@pytest.mark.parametrize(
    ("name", "process", "one_way", "ways"),
    [
        ("one-level-total", "total", False, [False, False]),
        ("semai", "edges", True, [False, True]),
        ("temiar", "verb", True, [True, True]),
        ("temiar", {"one_level": "continuative", "using": "verb"}, True, [True, True]),
    ],
)
def test_the_bundled_grammars_get_a_verdict(name, process, one_way, ways):
    process = morphkit.load(name).process(process)
    found = morphkit.classify(process, semigroups=[])
    assert (found.function, found.one_way, [*found.subsequential.values()]) == (True, one_way, ways)
    if not one_way:
        assert len(found.subregular["C-OSL"].parts) == 2
        word, output = found.witnesses["one_way"].example(2, 2)
        assert process.apply("".join(word)).texts == [output]


@pytest.mark.parametrize(("name", "process"), [("semai", "edges"), ("temiar", "verb")])
def test_an_fst_where_there_is_one(name, process):
    process = morphkit.load(name).process(process)
    machine = published(step_of(process.fst))
    for word in "səlɔg", "cɛɛt", "pa", "blɔh":
        assert machine.apply(word).texts == process.apply(word).texts


def test_a_refusal_where_there_is_none():
    with pytest.raises(morphkit.MorphkitError, match="no one-way transducer"):
        _ = morphkit.load("one-level-total").process("total").fst


def test_several_outputs_are_found_all_the_same():
    grammar = morphkit.Grammar(alphabet={"C": "p t", "V": "a"})
    process = grammar.process({"one_level": "segment* producer(skip)*", "lookahead": 0})
    found = morphkit.classify(process)
    assert found.function is False
    assert set(found.witnesses["function"].outputs) <= set(
        process.apply(found.witnesses["function"].input).texts
    )
