import random

import pytest

from morphkit.core.alphabet import Alphabet
from morphkit.core.tokens import Tokeniser, has_letter

PLAIN = Tokeniser(Alphabet("abdeiknu-"))


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ('"Buku-buku": 2 buku...', '" Buku-buku " : 2 buku ...'),
        ("3.14, 10:30 1.000.000. ke-3.4", "3.14 , 10:30 1.000.000 . ke-3 . 4"),
        ("(Jum’at)--ini?!", "( Jum’at ) -- ini ?!"),
    ],
)
def test_tokens(text, tokens):
    assert [token.text for token in PLAIN.tokens(text)] == tokens.split()


def test_a_symbol_of_the_alphabet_is_no_punctuation():
    assert [token.text for token in Tokeniser(Alphabet("ab'")).tokens("'aba',")] == ["'aba'", ","]


def test_sentences():
    line = 'Ini buku. "Buku J. Ani?" kata dia. (Ya!) 3.5 kg, dll. dan itu'
    assert ["".join(map("".join, each)) for each in PLAIN.sentences(line)] == [
        "Ini buku. ",
        '"Buku J. Ani?" kata dia. ',
        "(Ya!) ",
        "3.5 kg, dll. dan itu",
    ]


def test_sentences_spell_the_line_and_have_the_words_that_coverage_counts():
    rng = random.Random(1)
    for _ in range(2000):
        line = "".join(rng.choices("aB1.,-'\"!  \t\u00a0\u0301ʔ😀", k=rng.randrange(15)))
        tokens = [token for sentence in PLAIN.sentences(line) for token in sentence]
        assert "".join(map("".join, tokens)) == line.lstrip()
        runs = [run for chunk in line.split() for run in PLAIN.runs(chunk)]
        assert [t.text for t in tokens if has_letter(t.text)] == [*filter(has_letter, runs)]
