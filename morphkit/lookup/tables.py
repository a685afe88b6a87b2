"""A grammar as plain tables: what the compiler writes and the lookup loop reads.

Each lexicon has one transducer from the characters of a stem to those of a word. The stems are
not in it: the loop walks their trie beside it, so the lexicon is never multiplied out. Copies and
the choice of slot entries are actions on its arcs. All text here is in NFD.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from morphkit.core.alphabet import Alphabet
from morphkit.core.symbols import nfd
from morphkit.lookup.inflection import Inflection, texts

ARC_SIZE = 4
"""An arc is: stem character, word character (0 for none), index of its actions, target."""
END_OF_WORD = 10
"""The line feed. The arc that ends a path reads it on both sides; its target is 0."""

ACTION_SIZE = 3
"""An action is: what to do, a buffer or a slot, and a symbol or a case."""
DONE, CHOOSE, START_RECORDING, RECORD, START_MATCHING, MATCH, END_MATCHING = range(7)

MOST_CELLS = 1 << 24
"""The loop keeps a cell for each state and character."""


class Machine(NamedTuple):
    """State 0 is the start. The arcs of state s are numbered from firsts[s] to firsts[s + 1]."""

    firsts: array[int]
    arcs: array[int]
    actions: array[int]
    """Lists of actions, each ended by DONE. The empty list is at index 0."""
    weights: array[float]


class Guesser(NamedTuple):
    """A deterministic acceptor of characters that starts in state 0."""

    moves: Sequence[Sequence[Sequence[int]]]  # state → (character, target), in order
    finals: Sequence[int]
    classes: Sequence[int]


class LexiconTables(NamedTuple):
    machine: Machine
    inflection: Inflection
    guessers: Sequence[Guesser]
    stems: str
    """One to a line, sorted."""
    lemmas: str
    """Line by line with the stems; empty if each is its stem."""
    classes: array[int]

    def has_lemma(self, lemma: str) -> bool:
        """Whether `lemmas` has this line. It reads them all, so it is for messages only."""
        line = f"{nfd(lemma)}\n"
        return self.lemmas.startswith(line) or f"\n{line}" in self.lemmas


class Tables(NamedTuple):
    alphabet: Alphabet
    lexicons: Sequence[LexiconTables]
    irregular: Sequence[Sequence[str]]
    """Pairs of an analysis and a form."""


def _little_endian(numbers: array[Any]) -> array[Any]:
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers


def pack(tables: Tables) -> tuple[Any, dict[str, bytes]]:
    """The tables as JSON data and named blocks of bytes."""
    blocks = {}
    for index, lexicon in enumerate(tables.lexicons):
        for name, numbers in {**lexicon.machine._asdict(), "classes": lexicon.classes}.items():
            blocks[f"{index}.{name}"] = _little_endian(numbers).tobytes()
        blocks[f"{index}.stems"] = lexicon.stems.encode()
        blocks[f"{index}.lemmas"] = lexicon.lemmas.encode()
    lexicons = [(lexicon.inflection, lexicon.guessers) for lexicon in tables.lexicons]
    return (tables.alphabet.symbols, lexicons, tables.irregular), blocks


def unpack(data: Any, blocks: Mapping[str, bytes]) -> Tables:
    """The inverse of `pack`. Tables that do not fit together raise a built-in error."""
    symbols, lexicons, irregular = data

    def numbers(name: str, kind: str = "i") -> array[Any]:
        return _little_endian(array(kind, blocks[name]))

    def whole(values: Any) -> list[int]:
        return array("i", values).tolist()

    unpacked = [
        LexiconTables(
            Machine(
                numbers(f"{index}.firsts"),
                numbers(f"{index}.arcs"),
                numbers(f"{index}.actions"),
                numbers(f"{index}.weights", "d"),
            ),
            Inflection.from_json(inflection),
            [
                Guesser(
                    [[whole([c, t]) for c, t in row] for row in moves],
                    whole(finals),
                    whole(classes),
                )
                for moves, finals, classes in guessers
            ],
            blocks[f"{index}.stems"].decode(),
            blocks[f"{index}.lemmas"].decode(),
            numbers(f"{index}.classes"),
        )
        for index, (inflection, guessers) in enumerate(lexicons)
    ]
    if not all(map(_is_sound, unpacked)) or any("\n" in a + form for a, form in irregular):
        raise ValueError("the tables do not fit together")
    return Tables(Alphabet(texts(symbols)), unpacked, [texts([a, b]) for a, b in irregular])


def _within(numbers: Sequence[int], size: int) -> bool:
    return min(numbers, default=0) >= 0 and max(numbers, default=-1) < size


def _is_sound(lexicon: LexiconTables) -> bool:
    """The compiled loop does not check its indices, so every one is checked here."""
    (firsts, arcs, actions, weights), slots = lexicon.machine, lexicon.inflection.slots
    classes, stems = len(lexicon.inflection.classes), len(lexicon.classes)
    lists = set(arcs[2::ARC_SIZE])
    steps = [actions[index : index + ACTION_SIZE] for index in range(0, len(actions), ACTION_SIZE)]
    characters = {*arcs[::ARC_SIZE], *arcs[1::ARC_SIZE]}
    return (
        len(firsts) > 1
        and all(slots)
        and len(actions) % ACTION_SIZE == 0
        and len(firsts) * len(characters) <= MOST_CELLS
        and len(arcs) == ARC_SIZE * len(weights)
        and _within(firsts, len(weights) + 1)
        and _within(list(characters), sys.maxunicode + 1)
        and not characters.intersection(range(0xD800, 0xE000))
        and _within(arcs[3::ARC_SIZE], len(firsts) - 1)
        and all(0 <= index < len(actions) and index % ACTION_SIZE == 0 for index in lists)
        and steps[-1][0] == DONE
        and all(
            0 <= place < len(slots) and 0 <= value < len(slots[place])
            if what == CHOOSE
            else 0 <= place < len(steps)
            for what, place, value in steps
        )
        and all(
            text.count("\n") == stems and text[-1:] in "\n"
            for text in (lexicon.stems, lexicon.lemmas or lexicon.stems)
        )
        and _within(lexicon.classes, classes)
        and all(
            guessed
            and _within(guessed, classes)
            and _within([0, *finals, *(t for row in moves for _, t in row)], len(moves))
            for moves, finals, guessed in lexicon.guessers
        )
    )
