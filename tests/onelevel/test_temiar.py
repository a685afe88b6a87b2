import pickle
import random

import pytest

import morphkit

CELLS = [voice + aspect for voice in ("+Act", "+Caus") for aspect in ("+Perf", "+Sim", "+Cont")]
CONSONANTS, VOWELS = "ptckʔbdjgshmnɲŋlrwy", "iʉueəoɛaɔ"
PUBLISHED = {
    "kɔɔw": ["kɔɔw", "kakɔɔw", "kɛwkɔɔw", "tɛrkɔɔw", "tərakɔɔw", "tərɛwkɔɔw"],
    "səlɔg": ["səlɔg", "salɔg", "sɛglɔg", "sɛrlɔg", "səralɔg", "sərɛglɔg"],
}
FORMS = {
    **{r + c: f for r, forms in PUBLISHED.items() for c, f in zip(CELLS, forms, strict=True)},
    "yaap+Act+Cont": "yɛmyaap",
    "pət+Act+Cont": "pɛnpət",
    "səlɔk+Act+Cont": "sɛŋlɔk",
    "caaʔ+Caus+Perf": "bɛrcaaʔ",
}


@pytest.fixture(scope="module")
def temiar():
    return morphkit.load("temiar")


def paradigm(root):
    """The six cells, by cutting and pasting."""
    last = root[-1].translate(str.maketrans("ptck", "mnɲŋ"))
    is_long = sum(letter in CONSONANTS for letter in root) == 3
    major = root[2:] if is_long else root
    first, cause = root[0], root[0] if is_long else "b" if root[0] in "ct" else "t"
    starts = [f"{first}a", f"{first}ɛ{last}", f"{cause}ɛr", f"{cause}əra", f"{cause}ərɛ{last}"]
    return [root, *(start + major for start in starts)]


@pytest.mark.parametrize(("analysis", "form"), FORMS.items())
def test_the_published_forms(temiar, analysis, form):
    assert temiar.generate(analysis).texts == [form]
    assert temiar.analyze(form).texts == [analysis]


def test_unlisted_roots_inflect_alike_and_have_exactly_their_analyses(temiar):
    chance = random.Random(1)
    for _ in range(120):
        first, onset, coda = chance.choices(CONSONANTS + "rrtck", k=3)
        vowel = chance.choice(VOWELS + "əɛa") * chance.randint(1, 2)
        root = chance.choice(["", first + "ə"]) + onset + vowel + coda
        for cell, form in zip(CELLS, paradigm(root), strict=True):
            assert temiar.generate(root + cell).texts == [form]
            major = onset + vowel + coda
            assert set(temiar.analyze(form, guess="always").texts) == {
                other + tags
                for other in (major, form[0] + "ə" + major)
                for tags, same in zip(CELLS, paradigm(other), strict=True)
                if same == form
            }


@pytest.mark.parametrize("word", ["yɛpyaap", "kɛlkɔɔw", "tərkɔɔw", "tɛrkɛwkɔɔw", "sɛlɔg", "k", ""])
def test_ill_formed_words_have_no_analysis(temiar, word):
    assert not temiar.analyze(word, guess="always")


def test_a_result_with_its_structure(temiar):
    (found,) = temiar.process({"one_level": "continuative", "using": "verb"}).structures("kɔɔw")
    assert str(found) == "k repeat ɛ skip skip skip w repeat repeat repeat repeat k ɔ ɔ w"
    assert (found.text, found.syllables, found.cost) == ("kɛwkɔɔw", "kɛw.ˈkɔɔw", 8)
    assert found.values[2] == {
        "role": "Nuc",
        "stress": "unstressed",
        "sync": ":0",
        "position": "medial",
    }
    assert pickle.loads(pickle.dumps(found)) == found


def test_optimization_removes_the_spurious_path(temiar):
    def paths(lookahead):
        definition = {"one_level": "continuative", "using": "verb", "lookahead": lookahead}
        return [str(each) for each in temiar.process(definition).structures("səlɔg")]

    rest = "ɛ skip skip g repeat repeat repeat l ɔ g"
    assert paths(0) == [f"s {rest}", f"s skip {rest}"]
    assert paths(1) == [f"s {rest}"]


def test_trace_shows_paths_and_syllables(cli):
    shown = cli("trace", "temiar", "səlɔg+Act+Sim").stdout
    assert "s skip a l ɔ g" in shown
    assert "sa.ˈlɔg" in shown


def test_a_used_process_pickles(temiar):
    process = temiar.process({"one_level": "causative", "using": "verb"})
    assert "kɔɔw" in process.unapply("tɛrkɔɔw")
    assert pickle.loads(pickle.dumps(process)).apply("caaʔ").texts == ["bɛrcaaʔ"]


@pytest.mark.parametrize("name", ["temiar", "semai", "one-level-total"])
def test_the_bundled_grammars_pass_their_tests(cli, name):
    done = cli("test", name)
    assert " 0 failed" in done.stdout
    assert not done.stderr
