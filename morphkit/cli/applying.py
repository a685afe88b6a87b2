"""What `apply` does. A usual machine of foma's or HFST's is run without importing pynini."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from morphkit.cli.output import encoded
from morphkit.cli.streaming import answer
from morphkit.core.files import read_bytes
from morphkit.core.results import Results, check_limit
from morphkit.core.text import lines_of
from morphkit.formats.named import Dialect
from morphkit.formats.tool_lookup import ToolLookup, lookup_in
from morphkit.grammar.storage import bundled

if TYPE_CHECKING:
    from morphkit.process.public import Process


class _Source:
    """The machine in a file, or some processes of a grammar."""

    def __init__(self, file: str, names: Sequence[str], dialect: Dialect | None) -> None:
        self._file, self._names, self._dialect = file, names, dialect
        self._path = bundled.locate(file)
        self._data = read_bytes(self._path)
        self.lookup = None if names else lookup_in(self._data, self._path, dialect)
        if self.lookup is None:
            from morphkit.formats.tool_machine import lookup_of

            self.lookup = lookup_of(self._process)

    @cached_property
    def _process(self) -> Process:
        from morphkit.grammar.opening import open_content, select_process

        opened = open_content(self._data, self._path, self._dialect)
        return select_process(opened, self._names, self._file)

    def run(self, backward: bool, limit: int | None, word: str) -> Results:
        results = self.lookup.results(word, backward) if self.lookup else None
        if results is not None:
            return results
        return (self._process.unapply if backward else self._process.apply)(word, limit=limit)


def _bulk(
    lookup: ToolLookup, backward: bool, style: str, block: str, otherwise: Callable[[str], str]
) -> Iterator[bytes]:
    words = block.split("\n")[:-1] if style == "flookup" else lines_of(block)
    return map(encoded, lookup.output(words, backward, style, otherwise))


def apply_to_words(
    file: str,
    words: Sequence[str] = (),
    processes: Sequence[str] = (),
    inverse: bool = False,
    limit: int | None = None,
    dialect: Dialect | None = None,
    style: str = "text",
    jobs: int = 1,
) -> None:
    """Print the results of the words, or with none of each line of standard input."""
    source = _Source(file, processes, dialect)
    check_limit(limit)
    bulk = partial(_bulk, source.lookup, inverse, style) if source.lookup else None
    answer(partial(source.run, inverse, limit), words, style, jobs, bulk)
