"""What holds for each bundled grammar as a whole."""

import random

import pytest
import yaml

import morphkit
from morphkit.grammar.grammar import loaded_of

SYLLABLES = {
    "indonesian": "me meng men mem ber per ke se di ter pe a i an kan nya ku lah ta ka pu sa -",
    "tagalog": "nag ma nang pa pi na ka i um in an han a o su sú la ta tra da ra ' -",
}


@pytest.mark.parametrize("name", ["indonesian", "tagalog", "copying"])
def test_its_own_tests_pass_without_warnings(name, request):
    grammar = request.getfixturevalue(name)
    outcomes = grammar.test().outcomes
    assert len(outcomes) > 30
    assert [outcome.problems for outcome in outcomes if outcome.problems] == []
    assert grammar.warnings() == []


@pytest.mark.parametrize("name", SYLLABLES)
def test_it_compiles_to_lookup_tables(name, request):
    assert loaded_of(request.getfixturevalue(name)).tables is not None


@pytest.mark.parametrize("name", SYLLABLES)
def test_analyses_are_finite_and_generate_their_word(name, request):
    grammar, rng, checked = request.getfixturevalue(name), random.Random(2), 0
    for _ in range(60):
        word = "".join(rng.choices(SYLLABLES[name].split(), k=rng.randint(2, 5)))
        analyses = grammar.analyze(word, guess="always")
        assert not analyses.cut, word
        for analysis in analyses.texts:
            assert word in grammar.generate(analysis), analysis
            checked += 1
    assert checked > 60


def test_indonesian_passes_the_tests_of_the_sample(indonesian, shared):
    sample = yaml.safe_load((shared / "examples" / "indonesian-sample.yaml").read_text("utf-8"))
    for group in sample["tests"].values():
        for analysis, forms in group.items():
            form = forms if isinstance(forms, str) else forms[0]
            assert indonesian.generate(analysis).texts == [form]
            assert analysis in indonesian.analyze(form)


def test_the_library_agrees_with_the_sample(copying, shared):
    sample, rng = morphkit.load(shared / "examples" / "copying.yaml"), random.Random(3)
    for name in sample.process_names:
        ours, theirs = copying.process(name), sample.process(name)
        for _ in range(40):
            word = "".join(rng.choices("tnyrlaaiu", k=rng.randint(1, 7)))
            assert ours.apply(word).texts == theirs.apply(word).texts, (name, word)


def test_every_pattern_of_the_library_runs_backward(copying):
    for outcome in copying.test().outcomes:
        for form in outcome.actual:
            assert outcome.input in copying.process(outcome.group).unapply(form), outcome.group
