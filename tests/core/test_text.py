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
