"""The pattern notation with two additions: macro calls, and monotonic rules."""

from __future__ import annotations

import difflib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from morphkit.core.errors import MorphkitError, Where
from morphkit.core.located import where_of
from morphkit.core.notation import Notation
from morphkit.core.notation.parser import Parser
from morphkit.core.notation.tokens import Token
from morphkit.core.patterns import NOTHING, Named, Pattern, Sequence
from morphkit.core.symbols import nfc, nfd

RULE = "->"
"""The name of the call that a rule is read as: focus, result, left context, right context."""

_NAME = r":?[^\s.#()|&!?*+{}',/_:][^\s.#()|&!?*+{}',/]*"
_HEAD = re.compile(rf"({_NAME})(?:\(\s*({_NAME}(?:\s*,\s*{_NAME})*)\s*\))?")
_WORD = re.compile(r"(?<![\w-])[^\W\d_]\w{3,}")


@dataclass(frozen=True, eq=False)
class Call(Named):
    """A type, a macro or a parameter, with the arguments that it is given."""

    arguments: tuple[Pattern, ...] = ()
    where: Where | None = None


def macro_head(text: str) -> tuple[str, list[str]]:
    """The name and the parameters in `seek(X)`."""
    head = _HEAD.fullmatch(text)
    parameters = [each.strip() for each in head[2].split(",")] if head and head[2] else []
    if not head or "0" in (head[1], *parameters) or len(set(parameters)) < len(parameters):
        fix = "Write one word, and any parameters after it, each once: name, or name(X, Y)."
        raise MorphkitError(f"'{text}' cannot be a name", where_of(text), fix)
    return head[1], parameters


class Vocabulary(Notation):
    """A grammar's classes and patterns, and further names with the number of their arguments."""

    def __init__(self, notation: Notation, arities: Mapping[str, int]) -> None:
        super().__init__(notation.alphabet)
        self._outer, self.arities = notation, arities

    def constraint(self, text: str) -> Pattern:
        return _ConstraintParser(self, text).whole()

    @cached_property
    def names(self) -> dict[str, str]:
        return self._outer.names | {nfd(name): name for name in self.arities}

    def meaning(self, word: str, where: Where | None) -> Pattern:
        if (name := self.names.get(word, "")) in self.arities:
            return Call(name, NOTHING, (), where)
        return self._outer.meaning(word, where)


class _ConstraintParser(Parser):
    def __init__(self, vocabulary: Vocabulary, text: str) -> None:
        self._arities = vocabulary.arities
        super().__init__(vocabulary, text, "rule")

    def _error(self, cause: str, position: int, fix: str | None = None) -> MorphkitError:
        error = super()._error(cause, position, fix)
        error.cause = error.cause.replace(' in the rule "', ' in the constraint "', 1)
        return error

    def _token_at(self, start: int) -> Token:
        # Most mistyped names could also be read as a string of segments.
        word, names = _WORD.match(self._text, start), self._notation.names
        known = self._notation.word.match(self._text, start)
        if word and not (known and known.end() >= word.end()):
            for near in difflib.get_close_matches(word[0], map(nfd, self._arities), 1, 0.75):
                fix = f"Did you mean '{names[near]}'? Put a string of segments in single quotes."
                raise self._error(f"'{nfc(word[0])}' is not a name", start, fix)
        return super()._token_at(start)

    def _either(self) -> Pattern:
        where = self._where(self._peek().start)
        focus = super()._either()
        if not self._take("->"):
            return focus
        result = super()._either()
        left = right = NOTHING
        if self._take("/"):
            left = self._context()
            if not self._take("_"):
                raise self._unexpected("the _ of the context")
            right = self._context()
        return Call(RULE, NOTHING, (focus, result, left, right), where)

    def _context(self) -> Sequence:
        if self._peek().kind in ("end", "_", ",", ")"):
            return NOTHING
        context = super()._either()
        return context if isinstance(context, Sequence) else Sequence((context,))

    def _atom(self) -> Pattern:
        token = self._peek()
        atom = super()._atom()
        if token.kind != "atom" or not isinstance(atom, Call) or not self._arities[atom.name]:
            return atom
        wanted, arguments = self._arities[atom.name], []
        if self._take("("):
            arguments.append(self._either())
            while self._take(","):
                arguments.append(self._either())
            if not self._take(")"):
                raise self._error("a ( is not closed", token.start, "Add the ).")
        if len(arguments) != wanted:
            cause = f"'{atom.name}' takes {wanted} argument{'s' * (wanted > 1)}"
            fix = f"Write {atom.name}({', '.join('…' * wanted)})."
            raise self._error(f"{cause}, but has {len(arguments)}", token.start, fix)
        return Call(atom.name, NOTHING, tuple(arguments), atom.where)
