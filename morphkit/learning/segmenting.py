"""The symbols of some words, and which of them are vowels.

A symbol is a letter with its diacritics and its marks of length and stress, or a digraph that
occurs too often to be a cluster. Letters of the IPA and of common spellings say whether they are
vowels. For the others we use that vowels and consonants alternate, as Sukhotin's algorithm does:
the split that puts most neighbours on opposite sides is read off the least eigenvector of the
table of neighbours, and then improved a symbol at a time. The cost is linear in the text.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

import numpy as np

from morphkit.core.symbols import nfc, nfd
from morphkit.learning import phonetics
from morphkit.learning.phonetics import bare, is_diacritic, is_letter, is_vowel


def letters_of(word: str) -> list[str]:
    letters: list[str] = []
    for character in nfd(word):
        last = letters[-1] if letters else ""
        follows = is_diacritic(character) or character in phonetics.LENGTH
        if last and (
            (follows and is_letter(last))
            or last[-1] in phonetics.TIES
            or (last in phonetics.STRESS and is_vowel(character) is not False)
        ):
            letters[-1] += character
        else:
            letters.append(character)
    return [nfc(letter) for letter in letters]


def symbols_of(words: Iterable[str], bases: Iterable[str]) -> list[str]:
    letters = {letter for word in words for letter in letters_of(word)}
    return sorted(letters.union(_digraphs([letters_of(base) for base in bases])))


def _digraphs(words: Sequence[Sequence[str]]) -> list[str]:
    """Common digraphs that begin words where clusters hardly do, or hold most uses of a letter."""
    letters = Counter(letter for word in words for letter in word)
    pairs = Counter(a + b for word in words for a, b in pairwise(word))
    onsets = Counter(
        word[0] + word[1]
        for word in words
        if len(word) > 1 and is_vowel(word[0]) is False and not is_vowel(word[1])
    )
    clusters = sum(n for pair, n in onsets.items() if pair not in phonetics.DIGRAPHS)
    common = [
        pair
        for pair in phonetics.DIGRAPHS
        if (onsets[pair] * len(letters) > 40 * clusters and pairs[pair] > 1)
        or (pairs[pair] > 1 and pairs[pair] >= 0.8 * letters[pair[1]])
    ]
    bound = [p for p, n in pairs.items() if len(p) == 2 and n == letters[p[1]] > 3]
    return common + [p for p in bound if all(is_letter(c) and is_vowel(c) is False for c in p)]


def unseen_letters(symbols: Collection[str]) -> list[str]:
    """What a few examples may lack by chance: Latin letters, and the rest of a marked series."""
    plain = {bare(symbol) for symbol in symbols}
    more: list[str] = []
    if 2 * len(plain.intersection(phonetics.LATIN)) > sum(map(is_letter, plain)):
        more += phonetics.LATIN
        if len(plain.intersection(phonetics.COMMON_IPA)) > 1:
            more += phonetics.COMMON_IPA
    marked = {bare(s) for s in symbols if s != bare(s) and bare(s) in phonetics.EITHER}
    vowels = [
        symbol
        for symbol in [*symbols, *"aeiou" * bool(more)]
        if is_vowel(symbol) or bare(symbol) in marked
    ]
    frames = Counter(nfd(vowel).replace(bare(vowel), "_") for vowel in vowels)
    for frame, count in frames.items():
        if count > 1:
            more += (nfc(frame.replace("_", bare(vowel))) for vowel in vowels)
    # A consonant's accent on another letter can then be read, as a symbol of its own.
    accented = (nfd(symbol) for symbol in symbols if is_vowel(symbol) is False)
    more += (
        c for symbol in accented for c in symbol if is_diacritic(c) and c not in phonetics.TIES
    )
    return sorted(set(more).difference(symbols))


def vowels_among(symbols: Sequence[str], words: Iterable[Sequence[str]]) -> list[str]:
    """`words` are lists of these symbols."""
    letters = sorted({bare(symbol) for symbol in symbols if is_letter(symbol)})
    places = {letter: place for place, letter in enumerate(letters)}
    neighbours = np.zeros((len(letters), len(letters)))
    for (a, b), count in Counter(pair for word in words for pair in pairwise(word)).items():
        if bare(a) in places and bare(b) in places and bare(a) != bare(b):
            neighbours[places[bare(a)], places[bare(b)]] += count
    neighbours += neighbours.T
    known = [is_vowel(letter) for letter in letters]
    sides = np.array([0 if each is None else 1 if each else -1 for each in known])
    unknown = [place for place, each in enumerate(known) if each is None]
    if 2 * len(unknown) > len(letters) and not any(known) and neighbours.any():
        sides[unknown] = _alternating(neighbours)[unknown]
    for _ in range(5):
        for place in unknown:
            sides[place] = 1 if neighbours[place] @ sides < 0 else -1
    for place in unknown:
        # No consonant is long or stressed in these spellings.
        marks = phonetics.LENGTH + phonetics.STRESS
        if letters[place] in phonetics.EITHER and any(
            symbol != letters[place] == symbol.strip(marks) for symbol in symbols
        ):
            sides[place] = 1
    return [symbol for symbol in symbols if is_letter(symbol) and sides[places[bare(symbol)]] > 0]


def _alternating(neighbours: np.ndarray) -> np.ndarray:
    """1 or -1 for each symbol. The vowels are the side with fewer symbols."""
    degrees = neighbours.sum(axis=1)
    scale = 1 / np.sqrt(degrees + 1)
    vector = np.linalg.eigh(neighbours * np.outer(scale, scale))[1][:, 0].round(9)
    sides: np.ndarray = np.sign(vector * vector[degrees.argmax()]).astype(int)
    return sides if sides.sum() <= 0 else -sides
