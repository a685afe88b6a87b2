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
        self._met = dict.fromkeys(usual)
        """The letters that it is spelled out for. Its alphabet also has what they turn into."""
        super().__init__(self._latest.fst, self._latest.alphabet, name)

    def _with(self, symbols: Iterable[str], name: str) -> Regular:
        raise NotImplementedError

    def over_alphabet(self, alphabet: Alphabet) -> Step:
        machine = self._with(alphabet, self.name)
        machine.where = self.where
        return machine

    def for_word(self, word: str) -> Regular:
        letters = dict.fromkeys([*self._usual, *letters_of(word)])
        if self._grows and len(self._met) <= len(self._usual) + _REMEMBERED:
            letters = self._met | letters
        if letters.keys() != self._met.keys():
            self._latest, self._met = self._with(letters, self.name), letters
        return self._latest
