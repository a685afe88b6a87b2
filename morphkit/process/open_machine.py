"""Machines that take symbols which they do not name."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from morphkit.core.alphabet import Alphabet
from morphkit.fst.letters import letters_of
from morphkit.process.combinators import Regular
from morphkit.process.step import Step

_REMEMBERED = 500
"""How many new symbols are kept from word to word."""


class Open(Regular):
    """A machine for symbols without number. It is spelled out for those that it meets."""

    def __init__(self, name: str, usual: Sequence[str], grows: bool) -> None:
        """Where one FST must stand for it, as in a picture, that is the one for `usual`.

        With `grows`, the symbols of earlier words may stay, since they change no result.
        """
        self._usual, self._grows = usual, grows
        self._latest = self._with(usual, name)
        super().__init__(self._latest.fst, self._latest.alphabet, name)

    def _with(self, symbols: Iterable[str], name: str) -> Regular:
        raise NotImplementedError

    def over_alphabet(self, alphabet: Alphabet) -> Step:
        machine = self._with(alphabet, self.name)
        machine.where = self.where
        return machine

    def for_word(self, word: str) -> Regular:
        letters = [*self._usual, *dict.fromkeys(letters_of(word))]
        known = self._latest.alphabet
        if not self._grows or len(known.symbols) > len(self.alphabet.symbols) + _REMEMBERED:
            self._latest = self._with(letters, self.name)
        elif not all(map(known.can_read, letters)):
            self._latest = self._with([*known, *letters], self.name)
        return self._latest
