"""Answering words from the arguments or from standard input, in constant memory."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from morphkit.cli.output import emit, notice, result_lines
from morphkit.core.errors import MorphkitError
from morphkit.core.progress import progress, showing_progress
from morphkit.core.results import Results
from morphkit.core.text import lines_of, text_blocks
from morphkit.core.workers import ordered_map

if TYPE_CHECKING:
    from morphkit.grammar.grammar import Grammar, Guess

_SPACE = re.compile(r"[^\S\n]")
_SLOW_BLOCK = 200
"""Lines to a block where each takes long, so that answers and progress keep coming."""


def input_blocks() -> Iterator[str]:
    """Standard input, in blocks of whole lines."""
    if sys.stdin is None:
        return iter(())
    if sys.stdin.isatty():
        notice("Type one input on each line; end with Ctrl-D.")
    stream = sys.stdin.buffer
    assert isinstance(stream, io.BufferedIOBase)
    return text_blocks(stream, "standard input")


def _trimmed(block: str) -> str:
    spaced = any(map(block.__contains__, " \t\v\f")) if block.isascii() else _SPACE.search(block)
    if spaced or "\n\n" in block or block.startswith("\n"):
        return "\n".join([*lines_of(block), ""])
    return block


def _in_small_blocks(blocks: Iterator[str]) -> Iterator[str]:
    for lines in map(lines_of, blocks):
        for start in range(0, len(lines), _SLOW_BLOCK):
            yield "\n".join([*lines[start : start + _SLOW_BLOCK], ""])


Bulk = Callable[[str, Callable[[str], str]], Iterator[str]]
"""Answers a whole block, given what answers one word."""


@dataclass(frozen=True)
class _Answerer:
    run: Callable[[str], Results]
    style: str
    bulk: Bulk | None

    def word(self, notes: list[str], word: str) -> str:
        results = self.run(word)
        if results.note:
            notes.append(
                f"note: {word}: {results.note}" if results.cut else f"note: {results.note}"
            )
        return result_lines(word, results, self.style)

    def __call__(self, block: str) -> tuple[str, list[str], int, MorphkitError | None]:
        """The output, the notes, the number of words, and any error that ended the block."""
        notes: list[str] = []
        pieces: list[str] = []
        one = partial(self.word, notes)
        try:
            pieces.extend(
                self.bulk(_trimmed(block), one) if self.bulk else map(one, lines_of(block))
            )
        except MorphkitError as error:
            return "".join(pieces), notes, 0, error
        return "".join(pieces), notes, block.count("\n"), None


def answer(
    run: Callable[[str], Results],
    words: Sequence[str],
    style: str,
    jobs: int = 1,
    bulk: Bulk | None = None,
) -> None:
    """Print what `run` gives for each of `words`, or with none for each line of standard input."""
    answerer = _Answerer(run, style, bulk)
    for word in words:
        notes: list[str] = []
        emit(answerer.word(notes, word))
        for note in notes:
            notice(note)
    if words:
        return
    blocks = input_blocks() if bulk else _in_small_blocks(input_blocks())
    # A bar would get in the way of typing, and of results on the same screen.
    with showing_progress(not os.isatty(0) and not os.isatty(1)), progress("Words") as advance:
        for text, notes, count, error in ordered_map(answerer, blocks, jobs):
            emit(text)
            if notes:
                notice("\n".join(notes))
            if error:
                raise error
            advance(count)


def _bulk(
    grammar: Grammar,
    guess: Guess | None,
    block: str,
    otherwise: Callable[[str], str],
) -> Iterator[str]:
    fast = grammar._fast(guess is not None)
    assert fast
    return fast.lines(block, guess or "always", otherwise)


def look_up(
    grammar: Grammar,
    guess: Guess | None,
    words: Sequence[str],
    limit: int | None,
    style: str,
    jobs: int,
) -> None:
    """Analyse, or with `guess` None generate."""
    run = partial(grammar.analyze, guess=guess) if guess else grammar.generate
    in_bulk = grammar._fast(guess is not None) and style == "text"
    bulk = partial(_bulk, grammar, guess) if in_bulk else None
    answer(partial(run, limit=limit), words, style, jobs, bulk)
