"""The statements of a RedTyp recipe, and their tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from morphkit.core.errors import MorphkitError, Where, warn

_TOKEN = re.compile(
    r"""'(?P<text>[^']*)'|"(?P<double>[^"]*)"|[‘’“”](?P<curly>[^‘’“”]*)[‘’“”]|\\(?P<name>\w+)"""
    r"|(?P<number>[-+−]?[0-9]+)|(?P<word>[^\W\d]\w*)|(?P<comment>\#.*)|(?P<mark>\S)"
)
SETTING = re.compile(r"(\w[\w\s]*)=(.*)")


class Token(NamedTuple):
    kind: str  # "text", "name", "number", "word", or the mark itself
    value: str


class Line:
    """The tokens of one statement. Round brackets and commas only separate, so they are skipped."""

    def __init__(self, text: str, where: Where) -> None:
        self.where = where
        self.typos: list[str] = []
        self.punctuation = ""
        self.tokens: list[Token] = []
        for match in _TOKEN.finditer(text):
            kind, value = str(match.lastgroup), match[str(match.lastgroup)]
            if kind == "curly":
                self.typos.append("curly quotes are read as straight ones")
            if kind == "mark" and value in "(),":
                self.punctuation += value
            elif kind != "comment":
                kinds = {"double": "text", "curly": "text", "mark": value}
                self.tokens.append(Token(kinds.get(kind, kind), value))
        self.tokens.reverse()

    def skip(self, kind: str) -> bool:
        return self.is_at(kind) and bool(self.tokens.pop())

    def is_at(self, *kinds: str) -> bool:
        return bool(self.tokens) and self.tokens[-1].kind in kinds

    def take(self, wanted: str, *kinds: str) -> Token:
        if not self.is_at(*kinds):
            raise self.unexpected(wanted)
        return self.tokens.pop()

    def item(self, wanted: str) -> str:
        """A state, or a member of a list: there a bare word can only be meant as text."""
        kind, value = self.take(wanted, "text", "number", "word")
        if kind == "word":
            self.typos.append(f"{value} lacks its quotes, and is read as '{value}'")
        return value

    def unexpected(self, wanted: str) -> MorphkitError:
        found = f"found '{self.tokens[-1].value}'" if self.tokens else "the line ends"
        return MorphkitError(f"expected {wanted}, but {found}", self.where)

    def finish(self) -> None:
        if self.tokens:
            raise self.unexpected("the end of the line")
        for typo in dict.fromkeys(self.typos):
            warn(typo, self.where)


def statements(text: str, file: str, first_line: int) -> Iterator[tuple[str, Where]]:
    """The lines that say something. A list may go on over several."""
    parts: list[str] = []
    where, is_open = Where(file), False
    for number, line in enumerate(map(str.strip, text.split("\n")), first_line):
        if line and not line.startswith("#"):
            marks = {match["mark"] for match in _TOKEN.finditer(line)}
            if not is_open or "=" in marks:
                if parts:
                    yield " ".join(parts), where
                parts, where = [], Where(file, number)
                is_open = bool(SETTING.match(line) and marks & {"[", "{"})
            is_open = is_open and not marks & {"]", "}"}
            parts.append(line)
    if parts:
        yield " ".join(parts), where
