"""The surface language of a grammar, against `analyze`."""

from random import Random

import pytest
from buffered.reference import strings

import morphkit
from morphkit import Grammar, MorphkitError
from morphkit.grammar.grammar import loaded_of

ALPHABET = {"C": "t n", "V": "a", "Mark": "-"}
DOUBLE = {"copy": "all"}
HYPHEN = {"copy": "all", "join": "-"}


def grammar(*slots, stems=("ta", "nat"), guess="(C | V)+", **keys):
    lexicon = {"stems": list(stems), **({"guess": guess} if guess else {})}
    keys = {"alphabet": ALPHABET, "lexicon": {"n": lexicon}, "words": {"n": list(slots)}, **keys}
    return Grammar(**keys)


def assert_exact(grammar, guess=True, symbols="-ant"):
    machine = grammar.surface(guess=guess)
    mode = "always" if guess else "never"
    expected = [word for word in strings(4, symbols) if grammar.analyze(word, guess=mode)]
    assert [word for word in strings(4, symbols) if word in machine] == expected
    assert list(machine.words(4)) == expected
    for word, _ in zip(machine.words(), range(25), strict=False):
        assert grammar.analyze(word, guess=mode) and word in machine
    random = Random(0)
    for stem in ["ta", "nat", *Random(1).sample(strings(4, "ant"), 8)]:
        for tags in loaded_of(grammar).cascade.lexicons[0].tag_strings():
            for form in grammar.generate(stem + tags).texts:
                place = random.randrange(len(form) + 1)
                for word in (form, form[:place] + random.choice(symbols) + form[place + 1 :]):
                    assert (word in machine) == bool(grammar.analyze(word, guess=mode)), word
    return machine


@pytest.mark.parametrize(
    ("steps", "beyond"),
    [
        ([DOUBLE], ()),
        ([{"prefix": "na"}, DOUBLE, {"prefix": "t"}, {"suffix": "an"}], ()),
        ([DOUBLE, {"rules": ["t -> n"]}], ()),
        ([{"prefix": "-"}, DOUBLE, {"rules": ["- -> 0"]}], ()),
        ([HYPHEN, {"suffix": "an"}], ("copies that are not adjacent",)),
        ([{"copy": "all", "times": 2}], ("more than two copies",)),
        ([DOUBLE, {"rules": ["t -> n / _ #"]}], ("copies that differ",)),
    ],
)
def test_the_machine_is_exact_and_says_what_it_needs(steps, beyond):
    assert assert_exact(grammar({"+Pl": steps})).beyond == beyond


STEPS = [
    {"prefix": "n"},
    {"suffix": "a"},
    {"infix": "t", "left": "# ."},
    {"rules": ["a -> 0 / a _"]},
    {"rules": ["n t -> n"]},
    {"rules": ["0 -> a / C _ C"]},
    {"rule": "t -> n / V _", "optional": True, "weight": 1},
    {"copy": "C V", "left": "#", "otherwise": "keep"},
]
COPIES = [
    DOUBLE,
    HYPHEN,
    {"copy": "all", "place": "after", "change": ["C+ -> n / # _"]},
    {"copy": "C+", "over": "V", "right": "#"},
    {"copy": "V C*", "over": "V", "place": "after", "everywhere": True},
    {"move": "C+", "over": "V", "place": "after"},
]


@pytest.mark.parametrize("seed", range(18))
def test_random_cascades(seed):
    random = Random(seed)
    before, after, last = ({"": [], "+X": random.choice(STEPS)} for _ in range(3))
    slots = before, {"+Sg": {"suffix": "-"}, "+Pl": COPIES[seed % len(COPIES)]}, after
    assert_exact(grammar(*slots, guess="C? V (C | V)*", phonology=last["+X"]), guess=seed < 15)


def test_conditions_lemmas_and_irregular_forms():
    stems = [
        {"stem": "ta", "kind": "x"},
        {"stem": "na", "lemma": "nat", "forms": {"+Pl": "tt", "+Pl+D": []}},
    ]
    first = {
        "+Sg": {"unless": "+D", "steps": []},
        "+Pl": {"cases": [{"if": {"kind": "x"}, "suffix": "-"}, {"if": "+E", **HYPHEN}, DOUBLE]},
    }
    second = {"": [], "+D": {"prefix": "n"}, "+E": {"if": "+Pl", "suffix": "t"}}
    for guess in (True, False):
        machine = assert_exact(grammar(first, second, stems=stems, guess="C V C?"), guess)
        assert "tt" in machine and ("nana" in machine) == guess and "natnat" not in machine


def test_many_slots_do_not_multiply():
    slots = [{"": [], f"+A{n}": {"suffix": "a"}, f"+T{n}": {"prefix": "t"}} for n in range(16)]
    machine = grammar({"+Pl": HYPHEN}, *slots).surface()
    assert "ttnn-nn" + "a" * 14 in machine and "ttnn-nn" + "a" * 15 not in machine


def test_symbols_may_meet_across_the_copy():
    machine = grammar({"+Pl": DOUBLE}, alphabet={"C": "t n y ny", "V": "a"}).surface()
    assert "yanyan" in machine and "nyanya" in machine and "yanya" not in machine


def test_a_copy_of_a_copy_is_refused_for_guessed_stems_only():
    twice = grammar({"+Pl": [DOUBLE, HYPHEN]})
    with pytest.raises(MorphkitError, match=r"(?s)'n' cannot be.*one buffer.*guess=False"):
        twice.surface()
    assert list(twice.surface(guess=False).words()) == ["tata-tata", "natnat-natnat"]


def test_a_bounded_copy_may_overlap_an_unbounded_one():
    """With this many different syllables, the cascade gives the bounded copy a buffer too."""
    partial = {"copy": "C V C", "left": "#"}
    slot = {"+A": [HYPHEN, partial], "+B": [partial, HYPHEN]}
    alphabet = {"C": "t n p k m s l r b d g", "V": "a i u", "Mark": "-"}
    machine = grammar(slot, alphabet=alphabet).surface()
    assert "kamkami-kami" in machine and "kamkami-kamkami" in machine
    assert "kapkami-kami" not in machine and "kapkami-kapkami" not in machine


def test_filters():
    assert_exact(grammar({"+A": [{"require": "(C .*)^C"}, {"suffix": "-"}]}))
    forbidding = grammar({"+A": {"forbid": "(.+)^C"}}, stems=["ta", "tata", "nat"])
    with pytest.raises(MorphkitError, match=r"the step 'forbid \(.\+\)\^C' is neither"):
        forbidding.surface()
    assert list(forbidding.surface(guess=False).words()) == ["ta", "nat"]


def test_the_indonesian_sample(shared):
    sample = morphkit.load(shared / "examples" / "indonesian-sample.yaml")
    machine = sample.surface()
    for word in ("komputer-komputernya", "pukul-memukul", "mengirim-ngirim", "membaca-baca"):
        assert word in machine and machine.run(word).steps[-1].rest == ""
    for word in ("wanita-buku", "pukul-menulis", "mengirim-kirim", "komputernya-komputer"):
        assert word not in machine and not sample.analyze(word)
    assert machine.match("pukul-memukul").copies == (((0, 5), (8, 13)),)
