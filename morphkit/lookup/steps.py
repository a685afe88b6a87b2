"""What both ways of undoing steps read. Compiled with steps.pxd if possible."""

from __future__ import annotations

from array import array

from morphkit.core.symbols import nfd
from morphkit.lookup import search_records, tables
from morphkit.lookup.memory import Memory
from morphkit.lookup.search_tables import SearchTables, only_symbols
from morphkit.lookup.texts import Text, lines_of
from morphkit.lookup.trie import Trie, trie_of


class Steps(Memory):
    """The tables of the search as records."""

    def __init__(self, made: SearchTables, outline: tables.Outline) -> None:
        self.places = search_records.places_in(self, "places", made.places)
        self.removals = search_records.removals_in(self, "removals", made.removals)
        self.weights = self.doubles("weights", made.weights)
        self.inverses = search_records.inverses_in(self, "inverses", made.steps)
        self.symbols = self.ints("symbols", made.symbols)
        self.states = search_records.states_in(self, "states", made.states)
        self.transitions = search_records.transitions_in(self, "transitions", made.transitions)
        self.width = tables.FIRST_SYMBOL + len(outline.symbols) + 1
        self.firsts = self.zeros("firsts", made.state_count * self.width)
        """At state * width + symbol: where the transitions that read the symbol start."""
        self._index(made.state_count)

    def _index(self, count: int) -> None:
        for state in range(count):
            number = self.states[state].first
            for symbol in range(self.width):
                while number < self.states[state].end and self.transitions[number].reads < symbol:
                    number += 1
                self.firsts[state * self.width + symbol] = number


class Spelling(Memory):
    """Between the symbols of the alphabet and their characters."""

    def __init__(self, outline: tables.Outline) -> None:
        texts = [*map(nfd if outline.composing else str, outline.symbols[: outline.declared])]
        self._texts, self.symbols = lines_of(texts), trie_of(texts)
        self.longest = max(map(len, texts), default=0)
        self._only = self.ints("only", only_symbols(texts))

    def only_symbol(self, character: int) -> int:
        """The symbol that a character is, if it is a common one and begins no other; else 0."""
        return self._only[character] if character < tables.COMMON_CHARACTERS else 0

    def is_shown(self, symbol: int) -> bool:
        """False for a hidden symbol, which the search leaves out."""
        return symbol < tables.FIRST_SYMBOL + self._texts.count

    def after(self, trie: Trie, node: int, symbol: int) -> int:
        """The node of a trie after a symbol's characters, or -1."""
        starts, number = self._texts.starts, symbol - tables.FIRST_SYMBOL
        if not 0 <= number < self._texts.count:
            return -1
        for index in range(starts[number], starts[number + 1] - 1):
            node = trie.child(node, self._texts.points[index])
            if node < 0:
                break
        return node

    def write(self, symbols: array[int], start: int, end: int, out: Text) -> bool:
        """Write a stem. False if generation, which reads by longest match, divides it otherwise."""
        starts, place = self._texts.starts, out.size
        for index in range(start, end):
            number = symbols[index] - tables.FIRST_SYMBOL
            if not 0 <= number < self._texts.count:
                return False
            if starts[number + 1] - starts[number] == 2:
                out.mark(self._texts.points[starts[number]])
            else:
                self._texts.copy(number, out)
        for index in range(start, end if self.longest > 1 else start):
            number = symbols[index] - tables.FIRST_SYMBOL
            size = starts[number + 1] - starts[number] - 1
            for longer in range(place + size + 1, min(place + self.longest, out.size) + 1):
                if self.symbols.find(out.points, place, longer) >= 0:
                    return False
            place += size
        return True
