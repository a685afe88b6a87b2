"""The alphabet as the search sees it: one character for each symbol, and its classes as atoms."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import count

from morphkit.core.alphabet import Alphabet
from morphkit.core.features.chart import written
from morphkit.core.symbols import nfc, nfd
from morphkit.learning import phonetics, segmenting
from morphkit.learning.phonetics import bare, is_letter, is_vowel
from morphkit.learning.shapes import EDGE, Atom, Shape, atom

SYMBOL_BITS = 5.0
"""The cost of naming one symbol."""
_MAIN_CLASS_BITS, _CLASS_BITS = 2.0, 5.3
"""A class costs more than a symbol, so that it is not taken on the evidence of one member."""
_PRIVATE_USE = 0xF0000

Pairs = tuple[tuple[str, str], ...]


class Inventory:
    """`declared` classes are written into the grammar in any case; the others if they are used.

    `unseen` symbols are added in case a new word has them. `unused` ones are in the `given`
    alphabet, but in no example.
    """

    def __init__(
        self,
        symbols: Sequence[str],
        vowels: Sequence[str],
        given: Alphabet,
        unseen: Sequence[str] = (),
        unused: Collection[str] = (),
    ) -> None:
        declared, self.chart, self.unseen = given.classes, given.chart, unseen
        self.alphabet = Alphabet(symbols)
        self.symbols, self.vowels = list(symbols), list(vowels)
        free = (c for c in map(chr, count(_PRIVATE_USE)) if c not in self.alphabet)
        self._codes = {s: s if len(s) == 1 else next(free) for s in symbols}
        self._spellings = {ord(code): symbol for symbol, code in self._codes.items()}
        self.classes = {name: list(members) for name, members in declared.items()}
        consonants = [s for s in symbols if is_letter(s) and s not in vowels]
        if "C" in declared and not set(vowels) & set(declared["C"]):
            # The user's own class stands, unless the examples have consonants outside it.
            others = [s for s in consonants if s not in declared["C"]]
            consonants = [*declared["C"], *others * any(s not in unused for s in others)]
        marks = [s for s in symbols if s not in consonants and s not in vowels]
        self.consonant = self._class("C", consonants, _MAIN_CLASS_BITS)
        self.vowel = self._class("V", vowels, _MAIN_CLASS_BITS)
        self.marks = self._class("Mark", marks, _CLASS_BITS).members
        self.declared = {name: members for name, members in self.classes.items() if members}
        self.anything = atom(".", "".join(self._codes.values()), 2 * _MAIN_CLASS_BITS)
        found = [
            self._class(name, members, _CLASS_BITS - 0.1) for name, members in declared.items()
        ]
        found += (
            self._atom(f"[{written(feature, value)}]", members, _CLASS_BITS - 0.05)
            for feature in self.chart.features
            for value in self.chart.values(feature)
            if (members := self.chart.having(feature, value, symbols))
        )
        found += (self._class(n, m, _CLASS_BITS) for n, m in _natural(consonants, vowels).items())
        self.vocoid = next((each for each in found if each.name == "Vocoid"), self.vowel)
        """Vowels, glides and glottals: what nasality, for one, spreads through."""
        self._literals = {c: atom(self.spelled(c), c, SYMBOL_BITS) for c in self._codes.values()}
        self._shapes: dict[str, Shape] = {}
        main = [set(each.members) for each in (self.consonant, self.vowel)] + [set(self.marks)]
        distinct = {
            frozenset(each.members): each
            for each in reversed(found)
            if set(each.members) not in main
        }
        self.natural = [each for each in reversed(distinct.values()) if len(each.members) > 1]
        """The classes besides consonants and vowels."""

    def _class(self, name: str, members: Sequence[str], bits: float) -> Atom:
        same = [each for each, known in self.classes.items() if set(known) == set(members)]
        if same and members:
            name = same[0]
        else:
            while name in self.classes:
                name += "x"
            self.classes[name] = list(members)
        return self._atom(name, members, bits)

    def _atom(self, name: str, members: Sequence[str], bits: float) -> Atom:
        return atom(name, "".join(self._codes[symbol] for symbol in members), bits)

    def encode(self, text: str) -> str:
        return "".join(self._codes[symbol] for symbol in self.alphabet.split(text))

    def decode(self, codes: str) -> str:
        return nfc(codes.translate(self._spellings))

    def literal(self, codes: str) -> Shape:
        return tuple(map(self._literals.__getitem__, codes))

    def one_of(self, codes: Iterable[str]) -> Atom:
        members = "".join(sorted(set(codes), key=self.decode))
        if len(members) == 1:
            return self.literal(members)[0]
        name = "(" + " | ".join(map(self.spelled, members)) + ")"
        return atom(name, members, 0.8 * SYMBOL_BITS * len(members))

    def spelled(self, codes: str) -> str:
        """Symbols as a pattern has them: in quotes if they might be an operator or a name."""
        symbols = map(self.decode, codes)
        return " ".join(
            "'" + (symbol if symbol == "'" else symbol.replace("'", "''")) + "'"
            if re.search(r"[\s.#0-9()|&!?*+{}\[\]_/,'^→>]", symbol) or symbol in self.classes
            else symbol
            for symbol in symbols
        )

    def class_of(self, code: str) -> Atom:
        for each in (self.consonant, self.vowel):
            if code in each.members:
                return each
        return self.literal(code)[0]

    def skeleton(self, codes: str) -> Shape:
        return tuple(map(self.class_of, codes))

    def shape(self, text: str) -> Shape:
        """A shape from a text of C, V, . and #, such as `# C? V`."""
        if text not in self._shapes:
            atoms = {"C": self.consonant, "V": self.vowel, ".": self.anything, "#": EDGE}
            self._shapes[text] = tuple(atoms[part[0]].repeated(part[1:]) for part in text.split())
        return self._shapes[text]

    @cached_property
    def bare_codes(self) -> dict[str, str]:
        return {code: bare(symbol) for symbol, code in self._codes.items()}

    @cached_property
    def alternations(self) -> list[Pairs]:
        """Changes of a whole series: devoicing, say, or putting on or taking off a diacritic."""
        series: dict[str, dict[str, str]] = {}
        for symbol in self.symbols:
            spelling = nfd(symbol)
            for place, mark in enumerate(spelling if bare(symbol) != symbol else ""):
                without = nfc(spelling[:place] + spelling[place + 1 :])
                if mark not in bare(symbol) and without in self._codes and symbol in self.vowels:
                    series.setdefault(mark, {})[without] = symbol
        changes = [*series.values(), *({b: a for a, b in s.items()} for s in series.values())]
        codes = self._codes
        found = (
            tuple(sorted((codes[a], codes[b]) for a, b in each.items() if {a, b} <= codes.keys()))
            for each in [*changes, *phonetics.ALTERNATIONS]
        )
        return [pairs for pairs in dict.fromkeys(found) if len(pairs) > 1]


def _natural(consonants: Sequence[str], vowels: Sequence[str]) -> dict[str, list[str]]:
    def letter(symbol: str) -> str:
        return symbol if symbol in "äöü" else {"ng": "ŋ", "ny": "ɲ"}.get(symbol, bare(symbol)[0])

    classes = {
        name: [symbol for symbol in symbols if letter(symbol) in letters]
        for table, symbols in (
            (phonetics.CONSONANT_CLASSES, consonants),
            (phonetics.VOWEL_CLASSES, vowels),
        )
        for name, letters in table.items()
    }
    for name, marks in phonetics.MARKED_CLASSES.items():
        classes[name] = [vowel for vowel in vowels if set(nfd(vowel)) & set(marks)]
    if classes["Long"]:
        classes["Short"] = [vowel for vowel in vowels if vowel not in classes["Long"]]
    classes["Vocoid"] = [*vowels, *(s for s in consonants if letter(s) in phonetics.SEMIVOWELS)]
    if classes["Nasalised"]:
        classes["AnyNasal"] = classes["Nasal"] + classes["Nasalised"]
    return classes


def inventory_of(
    bases: Sequence[str], forms: Sequence[str], given: Alphabet | None = None
) -> Inventory:
    """The inventory of these words; or the user's own, with what the words have besides."""
    words, bases = list(dict.fromkeys([*bases, *forms])), sorted(set(bases))

    def vowels_among(symbols: Sequence[str]) -> list[str]:
        # Affixes would count the same neighbours again and again.
        return segmenting.vowels_among(symbols, [*map(Alphabet(symbols).split, bases)])

    if given is None:
        seen = segmenting.symbols_of(words, bases)
        vowels = vowels_among(seen)
        unseen = segmenting.unseen_letters(seen, vowels)
        vowels += (s for s in unseen if is_vowel(s) or bare(s) in map(bare, vowels))
        symbols = sorted([*seen, *unseen], key=lambda symbol: (bare(symbol), symbol))
        return Inventory(symbols, [s for s in symbols if s in vowels], Alphabet(), unseen)
    letters = {c for word in words if not given.can_read(word) for c in segmenting.letters_of(word)}
    added = sorted(letter for letter in letters if not given.can_read(letter))
    symbols = [*given.symbols, *added]
    unused = set(symbols).difference(*map(Alphabet(symbols).split, words))
    for name, members in given.classes.items():
        if name.casefold() in ("v", "vowel", "vowels"):
            return Inventory(symbols, [*members, *filter(is_vowel, added)], given, (), unused)
    return Inventory(symbols, vowels_among(symbols), given, (), unused)
