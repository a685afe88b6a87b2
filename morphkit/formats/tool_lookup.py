"""Words in, results or lines out, for a machine of foma's or HFST's in the lookup loop.

`tool_machine` defines the results, with lattices. This gives the same ones without pynini, or says
that it cannot: for a word with infinitely many results, or one that takes too long.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator, Mapping
from json.encoder import encode_basestring
from threading import Lock
from typing import Any

from morphkit.core.errors import MorphkitError, UnknownSymbolError
from morphkit.core.graphs import Numbering
from morphkit.core.results import Result, Results, no_results
from morphkit.core.symbols import nfc
from morphkit.formats.machine_files import usual_machine
from morphkit.formats.named import (
    FLAG,
    MOST_FLAGS,
    TWOLC_EDGE,
    Dialect,
    Named,
    is_flag,
    unescaped,
)
from morphkit.formats.stored import MOST_LABELS, Stored
from morphkit.formats.tool_words import WILDCARDS, Direction, Outcome, Weights
from morphkit.lookup.tool_walker import ToolWalker

_AT_ONCE = 500
"""Words."""


def lookup_in(data: bytes, name: str, dialect: Dialect | None) -> ToolLookup | None:
    """For one of the usual files of foma and HFST; None for any other, or a damaged one."""
    try:
        named = usual_machine(data, name, dialect)
    except MorphkitError:
        return None  # it may be of another kind; if not, the full reader complains
    return named and lookup_for(named)


def lookup_for(named: Named) -> ToolLookup | None:
    """None if its FST has to be built first: to be checked, or because it means something else."""
    stored, reads, writes, tool, _ = named
    if not isinstance(stored, Stored) or stored.has_negative_weights or not reads or not writes:
        return None
    both = {**writes, **reads}
    if max(both) >= MOST_LABELS or any(both[label] != name for label, name in writes.items()):
        return None
    names = {label: unescaped(name, tool) for label, name in {**reads, **writes}.items()}
    flags = [*filter(is_flag, names.values())]
    if len(flags) > MOST_FLAGS or any(flag.startswith("@E") for flag in flags):
        return None
    if any(name == TWOLC_EDGE or name.startswith("@PMATCH_") for name in names.values()):
        return None
    special = {"", *flags, *WILDCARDS}
    symbols = [name for name in names.values() if name not in special]
    lookup = ToolLookup(stored, names, symbols, by_side=tool == "hfst", as_foma=tool == "foma")
    return lookup if lookup.can_ignore_dead_ends() else None


class ToolLookup:
    def __init__(
        self,
        machine: Stored,
        names: Mapping[int, str],
        symbols: list[str],
        by_side: bool,
        as_foma: bool,
    ) -> None:
        """`names` has the text of each label, and `symbols` all those that are named and no flag.

        With `by_side`, a word is divided into the long symbols of its own side, as in HFST.
        """
        self.machine, self.names, self.symbols = machine, names, symbols
        self.by_side, self.as_foma = by_side, as_foma
        self.is_open = any(names[n] in WILDCARDS for n in (*machine.reads, *machine.writes))
        self.numbers = Numbering("", *dict.fromkeys(map(nfc, symbols)))
        self.meanings = _meanings(names, self.numbers)
        self._directions: dict[bool, Direction] = {}
        self._lock = Lock()  # a walker's scratch space serves one word at a time

    def __reduce__(self) -> tuple[Any, ...]:
        return ToolLookup, (self.machine, self.names, self.symbols, self.by_side, self.as_foma)

    def can_ignore_dead_ends(self) -> bool:
        """The lattices do not count the symbols of arcs that lie on no path."""
        if not self.by_side and not self.is_open:
            return True
        return ToolWalker(self.machine[:3], self.meanings, [], False, False).is_trim()

    def _look_up(self, words: list[str], backward: bool, explains: bool) -> list[Outcome]:
        with self._lock:
            # It is put back only afterwards, since an interrupt leaves its walker halfway.
            direction = self._directions.pop(backward, None) or Direction(self, backward)
            outcomes = direction.look_up(words, explains)
            self._directions[backward] = direction
        return outcomes

    def results(self, word: str, backward: bool) -> Results | None:
        """For a word in NFC; None if it needs the lattices."""
        word = str.__str__(word)  # the loop takes no subclass of str
        (found,) = self._look_up([word], backward, explains=True)
        if isinstance(found, UnknownSymbolError):
            return no_results(found)
        if found is None:
            return None
        return Results(Result(text, weight) for weight, text in _ranked(found))

    def output(
        self, words: list[str], backward: bool, style: str, otherwise: Callable[[str], str]
    ) -> Iterator[str]:
        """The lines for the words; `otherwise` gives them where there is a note, or no answer."""
        lines: list[str] = []
        end = "\n\n" if style == "flookup" else "\n"
        for start in range(0, len(words), _AT_ONCE):
            some = words[start : start + _AT_ONCE]
            for word, found in zip(some, self._look_up(some, backward, False), strict=True):
                if not isinstance(found, dict):
                    yield "".join(lines)  # first, since `otherwise` may raise an error
                    lines = [otherwise(word)]
                elif style == "json":
                    lines.append(_json_line(word, found))
                elif len(found) < 2:
                    lines.append(f"{word}\t{next(iter(found), '+?')}{end}")
                else:
                    lines.append("\n".join([f"{word}\t{t}" for _, t in _ranked(found)]) + end)
        yield "".join(lines)


def _ranked(found: Weights) -> list[tuple[float, str]]:
    """As `core.results.ranked` does it."""
    return sorted([(_rounded(weight) if weight else 0.0, text) for text, weight in found.items()])


def _rounded(weight: float) -> float:
    """To four places, and to no more digits than OpenFst's single precision gives."""
    if abs(weight) > 100:
        weight = float(f"{array('f', [weight])[0]:.9g}")
    return round(weight, 4) + 0.0


def _json_line(word: str, found: Weights) -> str:
    """As `cli.output.result_lines` writes it."""
    results = ", ".join(
        f'{{"text": {encode_basestring(text)}, "weight": {weight}, "guessed": false}}'
        for weight, text in _ranked(found)
    )
    return f'{{"input": {encode_basestring(word)}, "results": [{results}], "cut": false}}\n'


def _meanings(names: Mapping[int, str], symbols: Mapping[str, int]) -> array[int]:
    """A `tool_records.Meaning` for each label."""
    meanings = array("i", [0, 0, 0, 0]) * (max(names) + 1)
    features, values = Numbering(""), Numbering[str | None](None)
    for label, name in names.items():
        if flag := FLAG.fullmatch(name):
            operator, feature, value = flag.groups("")
            number = values[value] if value or operator in "PNU" else 0
            meaning = [0, ord(operator), features[feature], number]
        else:
            meaning = [WILDCARDS.get(name) or symbols[nfc(name)], 0, 0, 0]
        meanings[4 * label : 4 * label + 4] = array("i", meaning)
    return meanings
