"""The one parser of patterns, rules and copying expressions (a recursive descent)."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING

from morphkit.core import limits
from morphkit.core.errors import MorphkitError, Where, blame, warn
from morphkit.core.located import located, where_of
from morphkit.core.notation.tokens import ANY_NUMBER, RULE_FORM, Token, Tokenizer
from morphkit.core.notation.variables import closed
from morphkit.core.patterns import (
    NOTHING,
    Both,
    Copied,
    Either,
    Not,
    Pattern,
    Repeat,
    Replacement,
    Sequence,
    Symbols,
    nodes_of,
    places_in,
)
from morphkit.core.symbols import EDGE, nfc

if TYPE_CHECKING:
    from morphkit.core.notation import Notation

_COUNT = re.compile(r"\{\s*([0-9]{1,18})\s*(?:(,)\s*([0-9]{1,18})?\s*)?\}")
_BRACES = "Write a count as {2}, {2,} or {2,4}, and a choice as (a | b)."
_POSTFIX = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_EDGE = Symbols(frozenset([EDGE]))


def without_edge(pattern: Pattern, where: Where | None) -> Pattern:
    if any(node is _EDGE for node in nodes_of(pattern)):
        raise MorphkitError(
            "the word's edge # can stand only in a context",
            where,
            "Move it to 'left' or 'right', or in a rule to after the /.",
        )
    return pattern


class Parser(Tokenizer):
    def __init__(self, notation: Notation, text: str, kind: str) -> None:
        super().__init__(notation, text, kind)
        self._next = 0
        self._depth = 0

    def _peek(self) -> Token:
        return self._tokens[self._next]

    def _take(self, kind: str) -> bool:
        found = self._peek().kind == kind
        self._next += found
        return found

    def _unexpected(self, wanted: str) -> MorphkitError:
        token = self._peek()
        if token.text in self._notation.alphabet:
            fix = f"To mean the symbol, put it in single quotes: '{token.text}'."
        elif token.kind == "{":
            fix = _BRACES
        else:
            fix = RULE_FORM if self._kind == "rule" else "Write 0 for nothing."
        place = "at the end" if token.kind == "end" else f"before '{token.text}'"
        return self._error(f"{wanted} is missing {place}", token.start, fix)

    def _finish(self) -> None:
        token = self._peek()
        if token.kind == ")":
            raise self._error("a ) has no (", token.start, "Remove it, or add the (.")
        if token.kind != "end":
            raise self._error(f"'{token.text}' is out of place", token.start, RULE_FORM)

    def whole(self) -> Pattern:
        pattern = self._optional()
        self._finish()
        if not self.variables:
            return pattern
        if self._kind == "rule":  # a constraint, which is compiled piece by piece
            raise self._error("a variable cannot stand", 0, "Write it once for each value.")
        with blame(where_of(self._source)):
            return closed(pattern)

    def rule(self) -> list[Replacement]:
        done: list[Replacement] = []
        waiting: list[Replacement] = []  # for a context, which serves all since the last one
        while True:
            start = self._peek().start
            target = self._side()
            if not self._take("->"):
                if done and self._peek().kind == "_":
                    fix = "Write the replacement again for each: a -> b / _ c, a -> b / d _."
                    raise self._error("one replacement has two contexts", self._peek().start, fix)
                raise self._unexpected("the arrow ->")
            arrow = self._peek().start
            result = self._side()
            if places := places_in(result):
                raise self._error(
                    f"{min(places)} stands after the arrow, but no rule can write a place",
                    arrow,
                    f"Take it out there: a place stays where it is. To ask for one, write it "
                    f"before the arrow or in the context, as in a -> b / _ {min(places)}.",
                )
            text = nfc(self._text[start : self._peek().start].strip())
            waiting.append(Replacement(target, result, text=located(text, self._where(start))))
            if self._take("/"):
                left = self._optional()
                if not self._take("_"):
                    raise self._unexpected("the _ of the context")
                right = self._optional()
                done += [replace(each, left=left, right=right) for each in waiting]
                waiting = []
            if not self._take(","):
                self._finish()
                return done + waiting

    def _side(self) -> Pattern:
        start = self._peek().start
        return without_edge(self._either(), self._where(start))

    def _optional(self) -> Pattern:
        return NOTHING if self._peek().kind in ("end", "_", ",") else self._either()

    def _either(self) -> Pattern:
        parts = [self._both()]
        while self._take("|"):
            parts.append(self._both())
        return parts[0] if len(parts) == 1 else Either(tuple(parts))

    def _both(self) -> Pattern:
        parts = [self._sequence()]
        while self._take("&"):
            parts.append(self._sequence())
        return parts[0] if len(parts) == 1 else Both(tuple(parts))

    def _sequence(self) -> Pattern:
        parts = [self._factor()]
        while self._peek().kind in ("atom", ".", "#", "0", "(", "!"):
            parts.append(self._factor())
        return parts[0] if len(parts) == 1 else Sequence(tuple(parts))

    def _deeper(self) -> None:
        self._depth += 1
        if self._depth > limits.limit("nesting"):
            raise limits.exceeded("nesting", f"the {self._kind}", self._where(self._peek().start))

    def _factor(self) -> Pattern:
        depth = self._depth
        self._deeper()
        pattern = Not(self._factor()) if self._take("!") else self._atom()
        while (token := self._peek()).kind in ("?", "*", "+", "{", "^C"):
            self._next += 1
            self._deeper()
            if token.kind == "^C":
                pattern = Copied(pattern)
            else:
                pattern = Repeat(pattern, *(_POSTFIX.get(token.kind) or self._count(token)))
        self._depth = depth
        return pattern

    def _count(self, token: Token) -> tuple[int, int | None]:
        count = _COUNT.fullmatch(token.text)
        if not count:
            raise self._error(f"{token.text} is not a count", token.start, _BRACES)
        least = int(count[1])
        most = int(count[3]) if count[3] else None if count[2] else least
        if most is not None and most < least:
            raise self._error(f"{token.text} counts down", token.start, "Put the smaller first.")
        limits.check("repeats", most or least, f"the count {token.text}", self._where(token.start))
        return least, most

    def _atom(self) -> Pattern:
        token = self._peek()
        if self._take("("):
            pattern = self._either()
            if not self._take(")"):
                raise self._error("a ( is not closed", token.start, "Add the ), or remove the (.")
            return pattern
        before = self._tokens[self._next - 1]
        if (
            token.kind == "0"
            and before.text in self._notation.names
            and before.start + len(before.text) == token.start
        ):
            cause = f"{before.text}0 means one {before.text} and then nothing"
            warn(cause, self._where(before.start), ANY_NUMBER)
        atoms = {"atom": token.atom, ".": self._notation.any_symbol, "#": _EDGE, "0": NOTHING}
        if token.kind not in atoms:
            raise self._unexpected("a symbol or a name")
        self._next += 1
        return atoms[token.kind]
