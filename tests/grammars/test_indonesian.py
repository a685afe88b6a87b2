import csv
import random
import string
from pathlib import Path

import pytest

from morphkit.grammar.storage import bundled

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


@pytest.mark.parametrize(
    ("word", "analysis"),
    [
        ("mereka", "mereka+Pron"),  # not me-reka
        ("beruang", "beruang+N+Sg"),  # not ber-uang
        ("berikan", "beri+V+Kan"),  # not ber-ikan
        ("mengurus", "urus+V+Act"),  # not from kurus
        ("tarikan", "tarik+An+N+Sg"),  # not tari-kan
        ("ke-3", "3+Num+Ord"),
        ("1970-an", "1970+Num+An"),
        ("bolak-balik", "balik+V+Echo"),
        # No lexicon lists these roots.
        ("dikalibrasikan", "kalibrasi+V+Pass+Kan"),
        ("menabuhkannya", "tabuh+V+Act+Kan+Pron3"),
        ("kegalauan", "galau+KeAn+N+Sg"),
        ("xilofonnya", "xilofon+N+Sg+Poss3"),
    ],
)
def test_the_plain_reading_comes_first(indonesian, word, analysis):
    assert indonesian.analyze(word)[0].text == analysis


@pytest.mark.parametrize(
    ("short", "full"),
    [
        ("buku2", "buku-buku"),
        ("buku2ku", "buku-bukuku"),
        ("anak2nya", "anak-anaknya"),
        ("teman2", "teman-teman"),
        ("sekolah2", "sekolah-sekolah"),
        ("makanan2", "makanan-makanan"),
        ("buah2an", "buah-buahan"),
        ("bermain2", "bermain-main"),
        ("hati2", "hati-hati"),
        ("komputer2", "komputer-komputer"),
    ],
)
def test_a_2_is_read_as_the_second_half_and_never_written(indonesian, short, full):
    analyses = indonesian.analyze(short).texts
    assert analyses
    assert analyses == indonesian.analyze(full).texts
    assert indonesian.generate(analyses[0]).texts == [full]


@pytest.mark.parametrize("table", ["nouns", "verbs", "adjectives", "function-words", "names"])
def test_each_stem_has_a_gloss_and_is_its_own_first_lemma(indonesian, table):
    path = Path(bundled.folder(), f"indonesian-{table}.tsv")
    for row in csv.DictReader(path.read_text("utf-8").splitlines(), delimiter="\t"):
        assert row["gloss"], row
        if "-" not in row["stem"]:  # abu-abu, grey, is also the plural of abu, ash
            assert indonesian.analyze(row["stem"])[0].lemma == row["stem"]
