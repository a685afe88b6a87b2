"""Running text as words, punctuation and sentences, and the spellings that a word is tried in."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from itertools import chain
from typing import NamedTuple

from morphkit.core.alphabet import Alphabet, longest_first
from morphkit.core.results import Results
from morphkit.core.symbols import nfc, nfd

_JOINERS = "-‐‑'’\u00ad\u200c\u200d"
"""Hyphens, apostrophes and invisible joiners: part of a word when they stand inside it."""
_TYPEWRITTEN = {"’": "'", "‐": "-", "‑": "-", "\u00ad": ""}
_FULL_STOPS = frozenset(".!?…‼⁇⁈⁉。！？؟۔।॥።፧։။។")
_CHUNK = re.compile(r"(\S+)(\s*)")
_MARK = re.compile(r"[.!?]+|(.)\1*", re.DOTALL)
_REMEMBERED = 1 << 15


class Token(NamedTuple):
    text: str
    space: str
    """The white space after it."""


def has_letter(token: str) -> bool:
    """Whether it is a word, and no number or punctuation."""
    return any(map(str.isalpha, token))


def is_punctuation(token: str) -> bool:
    return all(unicodedata.category(character)[0] == "P" for character in token)


class Tokeniser:
    """Parts words from the punctuation that touches them. No symbol of the alphabet is
    punctuation."""

    def __init__(self, alphabet: Alphabet) -> None:
        declared = [symbol for symbol in alphabet if not symbol.isalnum()]
        if "'" in alphabet:
            declared.append("’")
        self._alphabet = alphabet
        self._declared = re.compile(longest_first(declared), re.IGNORECASE)
        self._characters = frozenset("".join(alphabet.spellings))
        self._typewritten = {ord(c): to for c, to in _TYPEWRITTEN.items() if c not in alphabet}
        self._has_dotless_i = "ı" in alphabet
        self._parts = lru_cache(_REMEMBERED)(self._parts_of)

    def __reduce__(self) -> tuple[type[Tokeniser], tuple[Alphabet]]:
        return Tokeniser, (self._alphabet,)

    @cached_property
    def plain_word(self) -> re.Pattern[str]:
        """Matches most words of the alphabet that are one token, and have no other spelling."""
        own = {c for c in self._characters if unicodedata.category(c)[0] in "LMN"}
        marks = [*filter(unicodedata.combining, own)]
        own |= {c for base in own for mark in marks if len(c := nfc(base + mark)) == 1}
        letters = "".join(sorted(c for c in own if c == c.lower() and not c.isdecimal()))
        run = f"[{re.escape(letters)}]+" if letters else "(?!)"
        return re.compile(f"{run}(?:-{run})*")

    def is_mark(self, character: str) -> bool:
        """Whether it is punctuation at the edge of any word."""
        return character not in self._characters and not self._declared.search(character)

    def _runs(self, chunk: str) -> Iterator[tuple[str, bool]]:
        # A letter for each character: w in a word, j a joiner, p punctuation.
        kinds = [
            "w" if unicodedata.category(c)[0] in "LMN" else "j" if c in _JOINERS else "p"
            for c in chunk
        ]
        for match in chain(self._declared.finditer(chunk), re.finditer("--+", chunk)):
            is_dash = match.re is not self._declared
            kinds[match.start() : match.end()] = ("p" if is_dash else "w") * len(match[0])
        for match in re.finditer("w+(?:jw+)*|[pj]+", "".join(kinds)):
            yield chunk[match.start() : match.end()], match[0][0] == "w"

    def runs(self, chunk: str) -> list[str]:
        """The words of text without spaces, and what stands between them. Enough for counting."""
        return [chunk] if chunk.isalnum() else [run for run, _ in self._runs(chunk)]

    def _parts_of(self, chunk: str) -> list[str]:
        """The runs, with each mark on its own, and a number such as 3.14 or 10:30 whole."""
        parts: list[str] = []
        for run, is_word in self._runs(chunk):
            if not is_word:
                parts += (match[0] for match in _MARK.finditer(run))
            elif run.isdecimal() and _ends_in_number_and_point(parts):
                parts[-2:] = ["".join([*parts[-2:], run])]
            else:
                parts.append(run)
        return parts

    def tokens(self, text: str) -> list[Token]:
        """With their spaces they spell the text, but for any space at its start."""
        found = []
        for chunk, space in _CHUNK.findall(text):
            if not chunk.isalnum():
                *parts, chunk = self._parts(chunk)
                found += [Token(part, "") for part in parts]
            found.append(Token(chunk, space))
        return found

    def sentences(self, line: str) -> Iterator[list[Token]]:
        """One ends at the space after a full stop or the like, unless a small letter follows or
        the stop belongs to an initial."""
        tokens, start, is_ending = self.tokens(line), 0, False
        for index, (text, space) in enumerate(tokens[:-1]):
            if text[0] in _FULL_STOPS:
                before = tokens[index - 1].text if index else ""
                is_ending = not (text == "." and len(before) == 1 and before.isupper())
            elif is_ending:
                is_ending = text[0] in "\"'" or unicodedata.category(text[0]) in ("Pe", "Pf", "Pi")
            if is_ending and space:
                is_ending = False
                if not tokens[index + 1].text[0].islower():
                    yield tokens[start : index + 1]
                    start = index + 1
        if tokens:
            yield tokens[start:]

    def lacks_capitals_of(self, word: str) -> bool:
        """Whether the word has a capital that no symbol of the alphabet holds."""
        return word != word.lower() and any(
            c != c.lower() and not self._characters.issuperset(nfd(c)) for c in word
        )

    def spellings(self, word: str) -> list[str]:
        """As written, capitalised if it is all capitals, and last in lower case."""
        plain = word.translate(self._typewritten)
        lowers = [plain.replace("İ", "i").lower()]
        if self._has_dotless_i:  # then I is its capital, though not in every name
            lowers.append(plain.replace("I", "ı").replace("İ", "i").lower())
        capitalised = [plain[:1] + lower[1:] for lower in lowers] if plain.isupper() else []
        return [*dict.fromkeys(map(nfc, (plain, *capitalised, *lowers)))]


def _ends_in_number_and_point(parts: list[str]) -> bool:
    return len(parts) > 1 and parts[-1] in (".", ",", ":") and parts[-2][-1].isdecimal() and (
        not has_letter(parts[-2])
    )  # fmt: skip


def best_spelling(spellings: list[str], analyze: Callable[[str], Results]) -> tuple[str, Results]:
    """The first spelling with a listed stem, else the last with a guessed one, else the last."""
    best = spellings[-1], Results()
    for spelling in spellings:
        results = analyze(spelling)
        if not all(result.guessed for result in results):
            return spelling, results
        if results or not best[1]:
            best = spelling, results
    return best
