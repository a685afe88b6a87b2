"""The Turkish grammar against a plain statement of its sound rules, and on long words."""

import random
import re

import pytest

import morphkit
from morphkit.grammar.grammar import loaded_of

HIGH = dict(zip("aıeiouöü", "ııiiuuüü", strict=True))
DERIVATIONS = {
    "noun": [
        ("+Ness", "lIk", "noun"),
        ("+Agt", "CI", "noun"),
        ("+With", "lI", "adjective"),
        ("+Without", "sIz", "adjective"),
        ("+Make", "lA", "verb"),
    ],
    "adjective": [("+Ness", "lIk", "noun"), ("+Become", "lAş", "verb")],
    "verb": [("+V+VN", "mA", "noun"), ("+V+Neg+PastPart", "mADIk", "noun")],
}
ENDINGS = {
    "noun": ("+N+Pl+Abl", "lArDAn"),
    "adjective": ("+Adj+Sg+Loc", "DA"),
    "verb": ("+V+Past+2Pl", "DInIz"),
}


@pytest.fixture(scope="module")
def turkish(private_cache):
    grammar = morphkit.load("turkish")
    assert loaded_of(grammar).tables is not None
    return grammar


def suffixed(word, suffix):
    for letter in suffix:
        vowel, voiceless = re.findall("[aıeiouöü]", word)[-1], word[-1] in "çfhkpsşt"
        abstract = {"A": "ae"[vowel in "eiöü"], "I": HIGH[vowel]}
        abstract |= {"D": "dt"[voiceless], "C": "cç"[voiceless]}
        word += abstract.get(letter, letter)
    return word


def test_derivation_goes_on_without_end(turkish):
    rng = random.Random(0)
    for depth in [*range(12), 50] * 4:
        analysis = word = rng.choice(["ev", "göz", "tuz", "baş", "kitap", "oda"])
        kind = "noun"
        for _ in range(depth):
            tags, suffix, kind = rng.choice(DERIVATIONS[kind])
            analysis, word = analysis + tags, suffixed(word, suffix)
        analysis, word = analysis + ENDINGS[kind][0], suffixed(word, ENDINGS[kind][1])
        assert turkish.generate(analysis).texts == [word]
        assert analysis in turkish.analyze(word)


def test_a_compound_of_fifty_stems_harmonises_with_the_last(turkish):
    stems = ["baş", "göz"] * 25
    analysis = "+Cmp#".join(stems) + "+N+Pl+Nom"
    assert turkish.generate(analysis).texts == ["".join(stems) + "ler"]
    assert turkish.analyze("".join(stems) + "ler").texts[0] == analysis


def test_the_simplest_analysis_comes_first(turkish):
    assert turkish.analyze("evler").texts[0] == "ev+N+Pl+Nom"
    assert turkish.analyze("kapkara").texts[0] == "Emph+kara+Adj+Sg+Nom"


def test_every_lemma_is_its_own_bare_form_and_has_a_gloss(turkish):
    bare = {"noun": "+N+Sg+Nom", "adjective": "+Adj+Sg+Nom", "verb": "+V+Imp+2Sg"}
    for name, tags in bare.items():
        for lemma in loaded_of(turkish).cascade.named[name].by_lemma:
            assert turkish.generate(lemma + tags).texts == [lemma]
            (found,) = (r for r in turkish.analyze(lemma) if r.text == lemma + tags)
            assert found.features["gloss"]


def test_a_paradigm_holds_no_abstract_symbol_and_analyses_back(turkish):
    for lemma in ("burun", "git"):
        for tags, forms in turkish.paradigm(lemma).cells.items():
            (form,) = forms.texts
            assert form.islower()
            assert lemma + tags in turkish.analyze(form)
