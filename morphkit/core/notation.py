"""The one parser of patterns, rules and copying expressions.

It is a recursive descent with longest match on the user's own symbols and names, which a parser
generator's fixed tokens cannot give. It takes time linear in the text.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet, longest_first
from morphkit.core.bundles import BundleReader
from morphkit.core.columns import shortened
from morphkit.core.errors import MorphkitError, Where, blame, suggest, warn
from morphkit.core.located import located, where_of
from morphkit.core.patterns import (
    NOTHING,
    Both,
    Copied,
    Either,
    Named,
    Not,
    Pattern,
    Repeat,
    Replacement,
    Sequence,
    Symbols,
    Value,
    Variable,
    nodes_of,
    one_symbol,
    parts_of,
    symbols,
    variables_in,
)
from morphkit.core.riding import BARE, DOTTED_CIRCLE, Riding
from morphkit.core.symbols import EDGE, label_of, nfc, nfd
from morphkit.core.variables import closed, instances, ranges_of

_OPERATORS = r"[.#0()|&!?*+]|\{[^{}]*\}?"
_OPERATOR = {
    "pattern": re.compile(_OPERATORS),
    "rule": re.compile(_OPERATORS + r"|->|→|_+|[/,]"),
    "copying expression": re.compile(_OPERATORS + r"|\^C"),
}
_QUOTED = re.compile(r"'('|(?:[^']|'')+)'")
_COUNT = re.compile(r"\{\s*([0-9]{1,18})\s*(?:(,)\s*([0-9]{1,18})?\s*)?\}")
_POSTFIX = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_EDGE = Symbols(frozenset([EDGE]))
_NUMBERS = dict(zip("123456789₁₂₃₄₅₆₇₈₉", "123456789" * 2, strict=True))
_ANY_NUMBER = "For any number of something write * after it, as in C*; for at least one, +."
_RULE_FORM = "A rule reads 'A -> B / L _ R'; write 0 for nothing."


class _Token(NamedTuple):
    kind: str  # an operator, "atom" or "end"
    text: str
    start: int
    atom: Pattern = NOTHING


class Notation:
    """Reads patterns over one alphabet, with its classes and named patterns."""

    def __init__(self, alphabet: Alphabet, patterns: Mapping[str, str] | None = None) -> None:
        self.alphabet = alphabet
        self.any_symbol = symbols(alphabet.labels, ".")
        self.used: set[str] = set()
        """The names that some pattern has mentioned."""
        self.doubts: list[MorphkitError] = []
        """The likely mistakes in what has been read so far."""
        self.riding = Riding(alphabet)
        self._definitions = {nfc(name): text for name, text in (patterns or {}).items()}
        self._named: dict[str, Pattern] = {
            name: symbols(map(label_of, members), name)
            for name, members in alphabet.classes.items()
        }
        self._unfinished: list[str] = []

    def as_written(self, text: str) -> Pattern:
        """A pattern that may mention the word's edge, and does not pass over marks."""
        return _Parser(self, text, "pattern").whole()

    def context(self, text: str) -> Pattern:
        """A pattern that may mention the word's edge."""
        return self.riding.over(self.as_written(text))

    def stretch(self, text: str) -> Pattern:
        """A pattern without the word's edge, which does not pass over marks."""
        return _without_edge(self.as_written(text), where_of(text))

    def pattern(self, text: str) -> Pattern:
        """A pattern for a stretch of symbols, so one without the word's edge."""
        return self.riding.over(self.stretch(text))

    def members(self, text: str) -> tuple[int, ...]:
        """The labels of a class, a bundle or another set of single symbols, in their order."""
        if (labels := one_symbol(self.stretch(text))) is None:
            fix = "Write a class, a bundle, or symbols joined with |."
            raise MorphkitError(f"'{text}' is not a set of single symbols", where_of(text), fix)
        return labels

    def variables(self, text: str) -> frozenset[str]:
        """The variables in a pattern."""
        return _Parser(self, text, "pattern").variables

    def copying_expression(self, text: str) -> Pattern:
        """A pattern that may hold `^C` and the word's edge."""
        return self.riding.over(_Parser(self, text, "copying expression").whole())

    def rule(self, text: str) -> list[Replacement]:
        """The parallel replacements of a rule."""
        return _Parser(self, text, "rule").rule()

    @cached_property
    def names(self) -> dict[str, str]:
        return {nfd(name): name for name in [*self.alphabet.classes, *self._definitions]}

    @cached_property
    def word(self) -> re.Pattern[str]:
        return re.compile(longest_first([*self.names, *self.alphabet.spellings]))

    def meaning(self, word: str, where: Where | None) -> Pattern:
        if word not in self.names:
            return Symbols(frozenset([self.alphabet.spellings[word]]))
        self.used.add(self.names[word])
        return self.named(self.names[word], where)

    def named(self, name: str, where: Where | None = None) -> Pattern:
        """The class or pattern of this name."""
        if name in self._unfinished:
            circle = " → ".join([*self._unfinished[self._unfinished.index(name) :], name])
            raise MorphkitError(
                f"the pattern '{name}' refers to itself ({circle})",
                where,
                "To repeat something, write * or + after it.",
            )
        if name not in self._named:
            limits.check("nesting", len(self._unfinished), f"the pattern '{name}'", where)
            self._unfinished.append(name)
            try:
                self._named[name] = Named(name, self.as_written(self._definitions[name]))
            finally:
                self._unfinished.pop()
        return self._named[name]


def _without_edge(pattern: Pattern, where: Where | None) -> Pattern:
    if any(node is _EDGE for node in nodes_of(pattern)):
        raise MorphkitError(
            "the word's edge # can stand only in a context",
            where,
            "Move it to 'left' or 'right', or in a rule to after the /.",
        )
    return pattern


class _Parser:
    def __init__(self, notation: Notation, text: str, kind: str) -> None:
        self._notation = notation
        self._source = text
        self._text = nfd(text)
        self._kind = kind
        self._tokens: list[_Token] = []
        self._next = 0
        self._depth = 0
        position = 0
        while position < len(self._text):
            if self._text[position].isspace():
                position += 1
            else:
                self._tokens.append(self._numbered(self._token_at(position)))
                position += len(self._tokens[-1].text)
        self._tokens.append(_Token("end", "", position))
        self.variables = variables_in(*(token.atom for token in self._tokens))

    def _where(self, position: int) -> Where | None:
        return where_of(self._source, len(nfc(self._text[:position])))

    def _error(self, cause: str, position: int, fix: str | None = None) -> MorphkitError:
        shown = shortened(self._source, 80)
        return MorphkitError(f'{cause} in the {self._kind} "{shown}"', self._where(position), fix)

    def _token_at(self, start: int) -> _Token:
        notation, text = self._notation, self._text
        word = notation.word.match(text, start)
        operator = _OPERATOR[self._kind].match(text, start)
        if text[start] == "'" and (quoted := _QUOTED.match(text, start)):
            literal = located(nfc(quoted[1].replace("''", "'")), self._where(start + 1))
            spelled = (symbols([label]) for label in notation.alphabet.read(literal))
            return _Token("atom", quoted[0], start, Sequence(tuple(spelled)))
        if text[start] == "[" and (bundle := self._bundle(start)):
            return bundle
        if operator and not (word and word.end() > operator.end()):
            kind = "->" if operator[0] == "→" else operator[0]
            return _Token(kind[0] if kind[0] in "{_" else kind, operator[0], start)
        if word:
            where = self._where(start) if word[0] in notation.names else None
            return _Token("atom", word[0], start, notation.meaning(word[0], where))
        if text[start] == DOTTED_CIRCLE and notation.riding:
            mark = notation.word.match(text, start + 1)
            if mark and unicodedata.combining(mark[0][0]):
                return _Token(
                    "atom", text[start : mark.end()], start, notation.meaning(mark[0], None)
                )
            if self._kind == "rule":
                return _Token("atom", DOTTED_CIRCLE, start, symbols([BARE]))
        raise self._unknown(start)

    def _bundle(self, start: int) -> _Token | None:
        def member(position: int) -> tuple[Pattern, int] | None:
            word = self._notation.word.match(self._text, position)
            if not word or word[0] not in self._notation.names:
                return None
            token = self._numbered(self._token_at(position))
            return token.atom, position + len(token.text)

        reader = BundleReader(self._text, self._notation.alphabet, member, self._error)
        if not reader.stands_at(start):
            return None
        bundle, end = reader.read(start)
        if not any(one_symbol(found) for _, found in instances(bundle, ranges_of(bundle))):
            cause = f"no symbol has the features {nfc(self._text[start:end])}"
            fix = "Check them against the chart, which morphkit features prints."
            self._notation.doubts.append(MorphkitError(cause, self._where(start), fix))
        return _Token("atom", self._text[start:end], start, bundle)

    def _numbered(self, token: _Token) -> _Token:
        """The token with the digit after it as a variable, unless that digit is a symbol."""
        notation, end = self._notation, token.start + len(token.text)
        number = _NUMBERS.get(self._text[end : end + 1])
        if not number or notation.word.match(self._text, end):
            return token
        atom = notation.any_symbol if token.kind == "." else token.atom
        if token.text not in notation.names and not (token.kind == "." or token.text[-1] == "]"):
            return token
        written = self._text[token.start : end + 1]
        if (members := one_symbol(atom)) is None or EDGE in members:
            cause = (
                f"{nfc(written)} must be one symbol, but '{nfc(token.text)}' is no set of symbols"
            )
            fix = "Number each class by itself, as in C1 V1. To repeat a stretch, use 'copy'."
            raise self._error(cause, token.start, fix)
        if self._text[end + 1 : end + 2].isdigit() and not notation.word.match(self._text, end + 1):
            fix = "Number it from 1 to 9."
            raise self._error(f"the number of {nfc(token.text)} is too long", end, fix)
        cases: dict[Value, Pattern] = {label: symbols([label]) for label in members}
        variable: Pattern = Variable(nfc(token.text) + number, cases)
        if variables_in(atom):
            variable = Both((variable, *(each for each in parts_of(atom) if variables_in(each))))
        return _Token("atom", written, token.start, variable)

    def _unknown(self, position: int) -> MorphkitError:
        text, character = self._text, self._text[position]
        if character == "'":
            return self._error("a quote is not closed", position, "Write it as in '+'.")
        if character in "[]":
            return self._error(f"{character} means nothing", position, "Group with ( and ).")
        if character == "₀":
            return self._error(f"{character} means nothing", position, _ANY_NUMBER)
        if character in _NUMBERS and not character.isascii():
            fix = "A number goes right after the name of a class, as in C₁."
            return self._error(f"{character} means nothing here", position, fix)
        if character in "∅Øε":
            return self._error(f"{character} means nothing", position, "Write 0 for nothing.")
        if self._kind == "rule" and character in ">=" and "->" not in text:
            return self._error("the arrow is missing", position, _RULE_FORM)
        for word in re.finditer(r"\w{2,}", text):
            if word.start() <= position < word.end():
                fix = suggest(word[0], self._notation.names.values())
                if fix.startswith("Did"):
                    cause = f"'{nfc(word[0])}' is neither a name nor made of declared symbols"
                    return self._error(cause, word.start(), fix)
        return self._notation.alphabet.unknown(self._source, position)

    def _peek(self) -> _Token:
        return self._tokens[self._next]

    def _take(self, kind: str) -> bool:
        found = self._peek().kind == kind
        self._next += found
        return found

    def _unexpected(self, wanted: str) -> MorphkitError:
        token = self._peek()
        if token.text in self._notation.alphabet:
            fix = f"To mean the symbol, put it in single quotes: '{token.text}'."
        else:
            fix = _RULE_FORM if self._kind == "rule" else "Write 0 for nothing."
        place = "at the end" if token.kind == "end" else f"before '{token.text}'"
        return self._error(f"{wanted} is missing {place}", token.start, fix)

    def _finish(self) -> None:
        token = self._peek()
        if token.kind == ")":
            raise self._error("a ) has no (", token.start, "Remove it, or add the (.")
        if token.kind != "end":
            raise self._error(f"'{token.text}' is out of place", token.start, _RULE_FORM)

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
            result = self._side()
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
        return _without_edge(self._either(), self._where(start))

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

    def _count(self, token: _Token) -> tuple[int, int | None]:
        count = _COUNT.fullmatch(token.text)
        if not count:
            fix = "Write a count as {2}, {2,} or {2,4}, and a choice as (a | b)."
            raise self._error(f"{token.text} is not a count", token.start, fix)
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
            warn(cause, self._where(before.start), _ANY_NUMBER)
        atoms = {"atom": token.atom, ".": self._notation.any_symbol, "#": _EDGE, "0": NOTHING}
        if token.kind not in atoms:
            raise self._unexpected("a symbol or a name")
        self._next += 1
        return atoms[token.kind]
