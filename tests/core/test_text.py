"""The one way of reading text."""

import io
import random
import unicodedata

import pytest

from morphkit import MorphkitError
from morphkit.core.alphabet import Alphabet
from morphkit.core.tables import tsv
from morphkit.core.text import decode, text_blocks

TEXT = "buku\nŋé\nx̌a\n"


class Dripping(io.BufferedIOBase):
    """A pipe that delivers a few bytes at a time."""

    def __init__(self, data, rng):
        self.stream, self.rng = io.BytesIO(data), rng

    def read1(self, _size):
        return self.stream.read(self.rng.randint(1, 5))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_files_and_streams_give_the_same_text(encoding, ending, form):
    data = unicodedata.normalize(form, TEXT).replace("\n", ending).encode(encoding)
    assert decode(data, "file") == TEXT
    for seed in range(10):
        assert "".join(text_blocks(Dripping(data, random.Random(seed)), "pipe")) == TEXT


def test_a_legacy_code_page_is_named_as_the_cause():
    with pytest.raises(MorphkitError, match=r"(?s)file:2: .*code page.*--encoding"):
        decode("a\né\n".encode("cp1252"), "file")


@pytest.mark.parametrize(
    ("declared", "typed"), [("ɡ", "g"), ("aː", "a:"), ("k'", "kʼ"), ("g", "ɡ")]
)
def test_look_alikes_are_suggested_and_not_merged(declared, typed):
    with pytest.raises(MorphkitError) as caught:
        Alphabet([declared, "a", "k"]).read("a" + typed)
    assert f"The alphabet has '{declared}'" in str(caught.value)


def test_a_cell_is_never_a_formula():
    assert tsv([["=1+1", "+Pl", "a\tb", -3]]) == "'=1+1\t'+Pl\t\"a\tb\"\t-3\n"


WORDS = ["ሰላም", "ሀሀሀ", "книга", "किताब", "ਕਿਤਾਬ", "പുസ്തകം", "كتاب", "หนังสือ", "ᓀᐦᐃᔭᐍᐏᐣ", "წიგნი"]
WORDS += ["一上午不读书", "一", "中", "책", "ほん", "ⵜⴰⵎⴰⵣⵉⵖⵜ", "ꆈꌠ", "𞤀𞤣𞤤𞤢𞤥", "ŋɔ", "a"]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("word", WORDS)
def test_wide_text_needs_no_mark_in_any_script(word, encoding):
    for text in (f"{word}\n", f"{word}\r\n" * 50, f"{word}\t{word}\n{word}", f"{word * 900}\n"):
        data, clean = text.encode(encoding), text.replace("\r", "")
        assert decode(data, "file") == clean
        assert "".join(text_blocks(io.BytesIO(data), "pipe")).split() == clean.split()
    data = (f"{word}\n" * 3).encode(encoding)
    assert "".join(text_blocks(Dripping(data, random.Random(1)), "pipe")) == f"{word}\n" * 3


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("word", ["ሰላም", "книга", "كتاب", "किताब"])
def test_one_wide_word_needs_no_line_break(word, encoding):
    assert decode(word.encode(encoding), "file") == word


@pytest.mark.parametrize("text", ["0\t.\t", "a\nb\n", "buku\n\x0c", "pa\nta\x1a", "\x1b[1mpa"])
def test_narrow_text_is_not_taken_for_wide(text):
    assert decode(text.encode(), "file") == text


def test_what_is_no_text_is_not_taken_for_wide():
    rng = random.Random(0)
    stray = [b"buku\nrumah\0\nanak\nku", b"abc\0defg", b"\0" * 8]
    for data in [*stray, *(b"\0" + rng.randbytes(2001) for _ in range(50))]:
        with pytest.raises(MorphkitError, match="not a text file"):
            decode(data, "file")


def test_wide_text_that_is_cut_short_is_refused_with_its_line():
    with pytest.raises(MorphkitError, match="file:2: this UTF-16 text is damaged"):
        decode("ሰላም\nሰላም".encode("utf-16-le")[:-1], "file")


def test_any_bytes_give_text_or_a_message():
    rng, outcomes = random.Random(5), set()
    for _ in range(3000):
        data = bytes(rng.choices(b"\0\0\n\ra\x04\x12\xd8\xdc\xff\xfe", k=rng.randint(0, 12)))
        try:
            text = "".join(text_blocks(Dripping(data, rng), "pipe")) + decode(data, "file")
            outcomes.add(type(text))
        except MorphkitError as error:
            outcomes.add(type(error))
    assert outcomes == {str, MorphkitError}
