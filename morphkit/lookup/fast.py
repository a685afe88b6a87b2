"""The lookup loop as the rest of the package sees it: text in, results or lines out."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from threading import Lock

from morphkit.core import limits
from morphkit.core.results import Result
from morphkit.core.symbols import nfc, nfd
from morphkit.lookup.engine import Engine
from morphkit.lookup.tables import Tables
from morphkit.lookup.trie import code_points

GUESS_MODES = ("never", "fallback", "always")
_RANKED_IN_THE_LOOP = 64
"""The loop sorts by insertion, which suits only a few results."""


class FastLookup:
    def __init__(self, tables: Tables, analysing: bool) -> None:
        self._engine = Engine(tables, analysing)
        self._lock = Lock()  # the engine's scratch space serves one word at a time

    def word(self, word: str, guess: str) -> list[Result] | None:
        """The results, unranked; None for a word that needs the lattices."""
        if "\n" in word:
            return None
        with self._lock:
            found = self._engine.word(nfd(word), GUESS_MODES.index(guess))
        return None if found is None else [Result(nfc(t), weight, g) for t, weight, g in found]

    def lines(self, block: str, guess: str, otherwise: Callable[[str], str]) -> Iterator[str]:
        """The output for a block of trimmed lines; `otherwise` gives it for the difficult ones."""
        decomposed = nfd(block)
        text, mode = code_points(decomposed), GUESS_MODES.index(guess)
        most = min(_RANKED_IN_THE_LOOP, limits.limit("results"))
        longest = min(limits.limit("word_length"), len(text))
        start = 0
        while start < len(text):
            with self._lock:
                start = self._engine.lines(text, start, mode, most, longest)
                answered = self._engine.out.take()
            yield nfc(answered)
            if start < len(text):
                end = decomposed.index("\n", start)
                yield otherwise(nfc(decomposed[start:end]))
                start = end + 1
