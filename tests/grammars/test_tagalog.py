import random

import pytest


def regular_forms(root):
    """For a root CVCVC whose sounds do not alternate."""
    copied = root[:2] + root

    def infixed(infix, base):
        return base[0] + infix + base[1:]

    return {
        "+V+PFV+AGFOC": [infixed("um", root), "nag" + root, "na" + root, "nagpa" + root],
        "+V+IPFV+AGFOC": [infixed("um", copied), "nag" + copied, "nagpapa" + root],
        "+V+LGSPEC1+AGFOC": [copied, "mag" + copied, "ma" + copied],
        "+V+PFV+PFOC": [infixed("in", root), infixed("in", root) + "an", "ipina" + root],
        "+V+IPFV+PFOC": [infixed("in", copied), "i" + infixed("in", copied)],
        "+V+LGSPEC1+PFOC": [copied + "in", copied + "an", "i" + copied, "papa" + root + "in"],
    }


@pytest.mark.parametrize("seed", range(5))
def test_made_up_roots_in_both_directions(tagalog, seed):
    rng = random.Random(seed)
    root = "".join(map(rng.choice, ["bgkmpst", "aeiou", "bglmst", "ai", "bgkmp"]))
    for tags, forms in regular_forms(root).items():
        generated = tagalog.generate(root + tags)
        for form in forms:
            assert form in generated
            assert root + tags in tagalog.analyze(form)


@pytest.mark.parametrize(
    ("form", "analysis"),
    [
        ("sumusúlat", "súlat+V+IPFV+AGFOC"),  # the copy has no accent
        ("sumúsulát", "sulát+V+IPFV+AGFOC"),  # or one of its own
        ("susulátin", "súlat+V+LGSPEC1+PFOC"),  # the stress moves
        ("naglulutò", "lutò+V+IPFV+AGFOC"),
        ("lulutuin", "lutò+V+LGSPEC1+PFOC"),
        ("hahatiin", "hati'+V+LGSPEC1+PFOC"),
        ("nag-drive", "drive+V+PFV+AGFOC"),
        ("nagte-text", "text+V+IPFV+AGFOC"),
        ("nag-swi-swimming", "swimming+V+IPFV+AGFOC"),
        ("nambobola", "bola+V+IPFV+AGFOC"),
        ("nang-aapi", "api+V+IPFV+AGFOC"),
        ("tiningnan", "tingin+V+PFV+PFOC"),
        ("naririnig", "dinig+V+IPFV+PFOC"),
        ("tinawanan", "tawa+V+PFV+PFOC"),
        ("aatakihin", "atake+V+LGSPEC1+PFOC"),
    ],
)
def test_spellings_and_alternations_of_unlisted_roots(tagalog, form, analysis):
    assert analysis in tagalog.analyze(form, guess="always")


@pytest.mark.parametrize("form", ["sumisulat", "sinulatin", "nagaral", "kukuhahin"])
def test_wrong_forms_of_listed_roots(tagalog, form):
    assert tagalog.analyze(form, guess="never") == []


def test_plain_spelling_gets_no_stress_accents(tagalog):
    assert not set("áéíóú") & set("".join(tagalog.analyze("pipitasin").texts))
