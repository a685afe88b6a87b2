"""The rows in a MySQL dump. The dump is read as data: none of its statements is run."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from morphkit.core.errors import MorphkitError, Where

_TOKEN = re.compile(
    r"""(?P<skip>\s+|--[^\n]*|\#[^\n]*|/\*.*?\*/)"""
    r"""|(?P<text>'(?:[^'\\]++|\\.|'')*+'|"(?:[^"\\]++|\\.|"")*+")"""
    r"""|`(?P<name>(?:[^`]|``)*+)`|(?P<word>[-+]?\w+)|(?P<open>['"`]|/\*)|(?P<mark>.)""",
    re.DOTALL,
)
_ESCAPES = {"0": "\0", "b": "\b", "n": "\n", "r": "\r", "t": "\t", "Z": "\x1a"}
_ESCAPES |= {"%": "\\%", "_": "\\_"}
_NOT_COLUMNS = {"PRIMARY", "KEY", "UNIQUE", "CONSTRAINT", "FOREIGN", "INDEX", "FULLTEXT", "CHECK"}
_GET_AGAIN = "The dump may be cut short or damaged: get it again."


class DumpRow(NamedTuple):
    table: str
    values: dict[str, str | None]
    where: Where


class _Token(NamedTuple):
    kind: str  # "text", "name", "word", or the mark itself
    value: str
    line: int

    def is_word(self, *words: str) -> bool:
        return self.kind == "word" and self.value.upper() in words


def read_dump(text: str, file: str) -> Iterator[DumpRow]:
    declared: dict[str, list[str]] = {}
    for tokens in _statements(text, file):
        kinds = [token.kind for token in tokens]
        if tokens[0].is_word("CREATE") and "(" in kinds and tokens[1].is_word("TABLE"):
            opening = kinds.index("(")
            firsts = (group[0] for group in _groups(tokens[opening:]) if group)
            names = [first.value for first in firsts if not first.is_word(*_NOT_COLUMNS)]
            declared[tokens[opening - 1].value] = names
        elif tokens[0].is_word("INSERT", "REPLACE"):
            yield from _inserted(tokens, declared, file)


def _statements(text: str, file: str) -> Iterator[list[_Token]]:
    tokens: list[_Token] = []
    line = 1
    for match in _TOKEN.finditer(text):
        kind, value = str(match.lastgroup), match[str(match.lastgroup)]
        if kind == "open":
            raise MorphkitError(f"this {value} is never closed", Where(file, line), _GET_AGAIN)
        if kind == "mark" and value == ";":
            yield from [tokens] if tokens else []
            tokens = []
        elif kind != "skip":
            value = _unquoted(value) if kind == "text" else value
            tokens.append(_Token(value if kind == "mark" else kind, value, line))
        line += match[0].count("\n")
    if tokens and tokens[0].is_word("INSERT", "REPLACE", "CREATE"):
        raise MorphkitError("the last statement has no end", Where(file, line), _GET_AGAIN)


def _unquoted(literal: str) -> str:
    def meaning(escape: re.Match[str]) -> str:
        return literal[0] if escape[1] is None else _ESCAPES.get(escape[1], escape[1])

    return re.sub(r"(?s)\\(.)|" + literal[0] * 2, meaning, literal[1:-1])


def _groups(tokens: list[_Token]) -> list[list[_Token]]:
    """What stands between the commas of the bracket that the tokens start with."""
    groups: list[list[_Token]] = [[]]
    depth = 0
    for token in tokens[1:]:
        depth += (token.kind == "(") - (token.kind == ")")
        if depth < 0:
            break
        if token.kind == "," and not depth:
            groups.append([])
        else:
            groups[-1].append(token)
    return groups


def _inserted(tokens: list[_Token], declared: dict[str, list[str]], file: str) -> Iterator[DumpRow]:
    start = next((at for at, token in enumerate(tokens) if token.is_word("VALUES", "VALUE")), 0)
    if not start:
        raise MorphkitError("this INSERT lists no VALUES", Where(file, tokens[0].line), _GET_AGAIN)
    opening = next((at for at in range(start) if tokens[at].kind == "("), start)
    table = tokens[opening - 1].value
    listed = [token.value for token in tokens[opening:start] if token.kind in ("name", "word")]
    columns = listed or declared.get(table, [])
    size = 2 * len(columns) + 2  # brackets, values and commas
    for at in range(start + 1, len(tokens), size):
        row, where = tokens[at : at + size], Where(file, tokens[at].line)
        shape = "".join("v" if token.kind in ("text", "word") else token.kind for token in row)
        if shape.removesuffix(",") != f"({','.join('v' * len(columns))})":
            cause = f"this row of '{table}' does not hold a value for each of its columns"
            raise MorphkitError(cause, where, _GET_AGAIN)
        values = (None if token.is_word("NULL") else token.value for token in row[1::2])
        yield DumpRow(table, dict(zip(columns, values, strict=False)), where)
