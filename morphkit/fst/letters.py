"""Letters: characters with their accents, as other tools meet them in NFC text."""

from __future__ import annotations

import unicodedata

from morphkit.core.symbols import nfc, nfd

_FOMA_ACCENTS = ((0x300, 0x36F), (0x1AB0, 0x1ABE), (0x1DC0, 0x1DFF), (0x20D0, 0x20F0))
"""foma reads these as part of the character before them, whatever their combining class."""


def is_accent(character: str) -> bool:
    point = ord(character)
    return point >= 0x300 and (
        unicodedata.combining(character) > 0 or any(a <= point <= b for a, b in _FOMA_ACCENTS)
    )


def joins(letter: str, character: str) -> bool:
    """Whether a character of NFD text belongs to the letter before it: an accent, or a jamo."""
    if not letter or character < "\u0300":
        return False
    return is_accent(character) or nfc(letter + character) != nfc(letter) + character


def letters_of(text: str) -> list[str]:
    letters: list[str] = []
    for character in nfd(text):
        if letters and joins(letters[-1], character):
            letters[-1] += character
        else:
            letters.append(character)
    return [*map(nfc, letters)]
