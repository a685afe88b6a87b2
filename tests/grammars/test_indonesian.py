import random
import string

import pytest

REPLACED = {"p": "m", "t": "n", "k": "ng", "s": "ny"}
ADDED = {"m": "bfv", "n": "cdjz", "ng": "aeioughqx"}


def active_root(root):
    """What follows me-, for a root of two syllables or more without a cluster."""
    if root[0] in REPLACED:
        return REPLACED[root[0]] + root[1:]
    return next((nasal for nasal, before in ADDED.items() if root[0] in before), "") + root


@pytest.mark.parametrize("initial", string.ascii_lowercase)
def test_the_nasal_before_every_letter(indonesian, initial):
    rng = random.Random(initial)
    for _ in range(5):
        root = initial + rng.choice("aiou") + rng.choice("bdlmst") + rng.choice("aeiou") + "z"
        form = "me" + active_root(root)
        assert indonesian.generate(f"{root}+V+Act")[0].text == form
        assert indonesian.generate(f"{root}+V+Recp")[0].text == f"{root}-{form}"
        assert f"{root}+V+Act+Kan+Pron3" in indonesian.analyze(form + "kannya")
        copy = active_root(root) if initial in REPLACED else root
        assert indonesian.generate(f"{root}+V+Act+Iter")[0].text == f"{form}-{copy}"


def test_an_unlisted_doubled_noun_has_one_analysis(indonesian):
    (analysis,) = indonesian.analyze("komputer-komputernya")
    assert analysis.text == "komputer+N+Pl+Poss3"
    assert analysis.guessed


def test_the_halves_must_match(indonesian):
    assert indonesian.analyze("komputer-kompoter") == []


def test_a_loan_may_keep_its_consonant_at_a_cost(indonesian):
    forms = indonesian.generate("konsumsi+V+Act")
    assert [(form.text, form.weight) for form in forms] == [("mengonsumsi", 0), ("mengkonsumsi", 1)]


def test_a_listed_verb_has_one_form_in_each_cell(indonesian):
    for root in ("pukul", "cat", "kerja", "ajar", "punya"):
        for tags in ("+V+Act", "+V+Mid", "+V+Recp", "+Per+V+Act+Kan", "+PeNAn+N+Pl"):
            assert len(indonesian.generate(root + tags)) == 1, root + tags
