import json
import random

import pytest

import morphkit
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.tools.coverage import coverage_of_files

GRAMMAR = """morphkit: 1
alphabet: {Letter: "a b d e i k l n s u ı x̌ B -", Glottal: ["'"], Long: ["a:"]}
lexicon:
  noun: {stems: [buku, "'ala'", "ba:", Bali, ıs, x̌a, del], guess: "k (a | n)+"}
words: {noun: [{+Sg: [], +Pl: {copy: all, join: "-"}}]}
"""
CONLLU = "".join(
    line + "\t_" * 8 * line[:1].isdigit() + "\n"
    for line in [
        "# text = zzz zzz",
        *("1\tBuku", "2-3\tdel", "2\tde", "3\tel", "3.1\tgone", "4\t.", ""),
        *("1\tkana", "2\tNew York", "3\t#", ""),
    ]
)


@pytest.fixture
def cover(write):
    grammar = morphkit.load(write("g.yaml", GRAMMAR))
    return lambda *texts: coverage_of_files(
        loaded_of(grammar), [write(f"{n}", t) for n, t in enumerate(texts)]
    )


def test_capitals(cover):
    found = cover("Buku BUKU buku Bali BALI bali IS Kana kana Zed zed")
    assert found.known == {"buku": 3, "Bali": 2, "ıs": 1}
    assert found.guessed == {"kana": 2}
    assert found.unknown == {"bali": 1, "zed": 2}


def test_punctuation(cover):
    found = cover("«Buku-buku», 'ala' ’ala’ (ba:) buku: buku—buku buku--x̌a/buku - 12,5 z'z z‑z.")
    assert found.known == {"buku-buku": 1, "'ala'": 2, "ba:": 1, "buku": 5, "x̌a": 1}
    assert found.unknown == {"z'z": 1, "z-z": 1}
    assert found.skipped == 13


def test_an_apostrophe_that_is_not_declared_stays_only_inside(write):
    grammar = morphkit.Grammar(alphabet={"L": "a b"}, lexicon={"noun": {"stems": ["ab"]}})
    found = coverage_of_files(loaded_of(grammar), [write("t", "'ab' -ab- a'b a-b")])
    assert (found.known, found.unknown) == ({"ab": 2}, {"a'b": 1, "a-b": 1})


def test_conllu_is_told_by_content(cover):
    found = cover(CONLLU.replace("\n", "\r\n").encode("utf-16"), "# buku\nbuku")
    assert found.known == {"buku": 3, "del": 1}
    assert (found.guessed, found.unknown, found.skipped) == ({"kana": 1}, {"new york": 1}, 3)


def test_a_broken_line_of_conllu(cover):
    with pytest.raises(morphkit.MorphkitError, match=":3: this is not a line of CoNLL-U"):
        cover(CONLLU.replace("2-3\t", "2-3 "))


def test_fuzz(cover):
    rng = random.Random(0)
    outcomes = set()
    for _ in range(300):
        data = bytearray(CONLLU.encode())
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(data))
            data[place : place + rng.randint(0, 3)] = rng.choice([b"\t", b"\n", rng.randbytes(1)])
        try:
            outcomes.add(type(cover(bytes(data))).__name__)
        except morphkit.MorphkitError:
            outcomes.add("refused")
    assert outcomes == {"Coverage", "refused"}


def test_command(cli, write):
    write("g.yaml", GRAMMAR)
    text = write("t.txt", "zu buku zo zo, kan za")
    done = cli("coverage", "g.yaml", "t.txt", "-", "--format=json", "--top=2", "-j2", stdin="buku")
    assert json.loads(done.stdout) == {
        "tokens": {"known": 2, "guessed": 1, "unknown": 4, "total": 7},
        "types": {"known": 1, "guessed": 1, "unknown": 3, "total": 5},
        "skipped": 1,
        "unknown": [{"word": "zo", "count": 2}, {"word": "za", "count": 1}],
        "guessed": [{"word": "kan", "count": 1}],
    }
    assert "no words" in cli("coverage", "g.yaml").stderr
    assert "no file 'none'" in cli("coverage", "g.yaml", "none", status=2).stderr
    assert "destroy" in cli("coverage", "g.yaml", text, "-o", text, status=2).stderr


def test_a_grammar_without_a_lexicon_is_refused(cli):
    assert "has no lexicon" in cli("coverage", "copying", stdin="tata\n", status=2).stderr
