"""Short names for sets of symbols, and the key that explains them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import count

from morphkit.buffered.marked import OTHER
from morphkit.core.alphabet import Alphabet
from morphkit.core.columns import shortened
from morphkit.core.features.natural_classes import natural_class

NOTHING, EVERYTHING = "ε", "Σ"

_RESERVED = {NOTHING, EVERYTHING, "?", "{", "}", "/", "−"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LETTERS = "ABDEFJLMPQRSTUWXYZ"
_INLINE = 9
"""A set with a longer description gets a letter."""
_LISTED = 40
_TERMS = 3
"""A set that no pattern names gets its shortest bundle, if that has no more terms than this."""


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def legible(symbol: str) -> str:
    """A space or an accent by itself gets something to see."""
    return "◌" * bool(symbol and unicodedata.combining(symbol[0])) + symbol.replace(" ", "␣")


class Legend:
    """For the machines of one picture, so that a letter means the same in all of them."""

    def __init__(
        self, alphabet: Alphabet, bundles: Mapping[str, frozenset[str]] | None = None
    ) -> None:
        """`bundles` are those of the pictured process, and come before the classes."""
        self._chart = alphabet.chart
        self._order = {symbol: place for place, symbol in enumerate(alphabet)}
        classes = {name: frozenset(each) for name, each in alphabet.classes.items() if each}
        self._classes = {**(bundles or {}), **classes}
        self._letters: dict[str, str] = {}
        self._notes: dict[str, None] = {}

    def note(self, line: str) -> None:
        self._notes[line] = None

    @property
    def key(self) -> list[str]:
        return [*self._notes, *(f"{letter} = {text}" for text, letter in self._letters.items())]

    def symbol(self, symbol: str) -> str:
        """In quotes if it could be taken for notation."""
        if symbol == OTHER:
            return "?"
        if symbol in _RESERVED or symbol in self._classes or ":" in symbol or "," in symbol:
            return f"'{symbol}'"
        return legible(symbol)

    def name(self, symbols: Collection[str], whole: Collection[str], inline: int = _INLINE) -> str:
        """A symbol, a class, Σ for the `whole`, a short description, or a letter."""
        chosen, everything = frozenset(symbols), frozenset(whole)
        if OTHER in chosen and chosen != everything:
            self.note("? is any symbol that the machine does not name")
        if len(chosen) == 1:
            return self.symbol(*chosen)
        classes = {name: each & everything for name, each in self._classes.items()}
        for name, members in [*classes.items(), (EVERYTHING, everything)]:
            if members == chosen:
                if name == EVERYTHING:
                    self.note("Σ is any symbol")
                return name
        text = min(self._descriptions(chosen, {EVERYTHING: everything} | classes), key=len)
        if self._chart and len(text) > inline and chosen:
            found = natural_class(chosen, everything, self._chart)
            if found.terms and not found.others and len(found.terms) <= _TERMS:
                return found.bundle
        if text.startswith(EVERYTHING):
            self.note("Σ is any symbol")
        # A bundle is long, but says more than a letter.
        short = len(re.sub(r"\[.*?\]", "B", text) if self._chart else text) <= inline
        return text if short else self.letter(text)

    def letter(self, meaning: str) -> str:
        if meaning not in self._letters:
            taken = {*self._order, *self._classes, *self._letters.values()}
            letters = (letter + str(n or "") for n in count() for letter in _LETTERS)
            self._letters[meaning] = next(letter for letter in letters if letter not in taken)
        return self._letters[meaning]

    def _descriptions(
        self, chosen: frozenset[str], classes: dict[str, frozenset[str]]
    ) -> Iterator[str]:
        yield self._union(chosen, classes)
        for name, members in classes.items():
            if chosen < members:
                yield f"{name}−{self._union(members - chosen, classes)}"

    def _union(self, chosen: frozenset[str], classes: dict[str, frozenset[str]]) -> str:
        names, left = [], set(chosen)
        for name, members in sorted(classes.items(), key=lambda each: -len(each[1])):
            if members <= chosen and len(members & left) > 1:
                names.append(name)
                left -= members
        first, *others = *names, *self._listed(left)
        if self._is_plain(first) and not others:
            return first
        return f"{{{', '.join([first, *others])}}}"

    def _is_plain(self, name: str) -> bool:
        return name[0].isalnum() or (name[0] == "[" and name in self._classes)

    def _listed(self, symbols: Iterable[str]) -> list[str]:
        ordered = sorted(symbols, key=lambda symbol: (self._order.get(symbol, -1), symbol))
        more = [f"… ({len(ordered)} in all)"] * (len(ordered) > _LISTED)
        return [*(shortened(self.symbol(s), 30) for s in ordered[:_LISTED]), *more]
