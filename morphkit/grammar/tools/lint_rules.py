"""The likely mistakes in names, patterns and rules."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from morphkit.core.errors import MorphkitError
from morphkit.core.located import where_of
from morphkit.core.symbols import nfc, nfd
from morphkit.grammar.model.cascade import Cascade
from morphkit.process.approximation import RuleWatch

_QUOTED = re.compile(r"""(?<!\S)(["'])( |[^\s"']+)\1(?!\S)""")


def misleading_notation(cascade: Cascade) -> Iterator[MorphkitError]:
    """What reads otherwise than it looks, whatever the words are."""
    yield from _names_that_are_symbols(cascade)
    yield from _symbols_in_quotes(cascade)
    yield from _symbols_that_hold_marks(cascade)
    yield from {str(doubt): doubt for doubt in cascade.notation.doubts}.values()


def _names_that_are_symbols(cascade: Cascade) -> Iterator[MorphkitError]:
    alphabet, description = cascade.alphabet, cascade.description
    written = [
        name for key in ("alphabet", "patterns", "marks") for name in description.get(key, {})
    ]
    for name in cascade.notation.names.values():
        if name in alphabet and alphabet.classes.get(name) != (name,):
            kind = "class" if name in alphabet.classes else "pattern"
            yield MorphkitError(
                f"'{name}' is both a {kind} and a symbol; in patterns and rules the {kind} wins",
                next((where_of(each) for each in written if each == name), None),
                f"Rename the {kind}; or, where the symbol is meant, put it in quotes: '{name}'.",
            )


def _symbols_in_quotes(cascade: Cascade) -> Iterator[MorphkitError]:
    for name, members in cascade.description.get("alphabet", {}).items():
        if isinstance(members, str) and (quoted := _QUOTED.search(members)):
            yield MorphkitError(
                f"in the class '{name}', the quotes of {quoted[0]} are read as letters",
                where_of(members, quoted.start()),
                f"Write the class as a list, in which quotes only enclose: [a, b, {quoted[0]}].",
            )


def _symbols_that_hold_marks(cascade: Cascade) -> Iterator[MorphkitError]:
    alphabet = cascade.alphabet
    for tier in alphabet.tiers:
        marks = [mark for mark in tier.marks if unicodedata.combining(mark[0])]
        spelled = (nfc(nfd(bearer) + mark) for bearer in tier.bearers for mark in marks)
        if whole := [f"'{symbol}'" for symbol in spelled if symbol in alphabet]:
            yield MorphkitError(
                f"the alphabet has {', '.join(whole)}, so there the mark of '{tier.name}' "
                "is part of the symbol and does not ride on it",
                where_of(cascade.description["marks"].key(tier.name)),
                "Declare only the symbols without their marks under 'alphabet'.",
            )


def idle_rules(watch: RuleWatch) -> Iterator[MorphkitError]:
    """The rules, and the members of parallel rules, that applied to nothing that `watch` saw."""
    fix = "Check its context, and whether an earlier rule takes away what it looks for."
    for where, name in watch.never_applied():
        yield MorphkitError(f"the rule '{name}' can never apply", where, fix)
    for name, member in watch.idle_members():
        yield MorphkitError(
            f"'{member}' can never apply in the rule '{name}'",
            where_of(member),
            f"{fix} Members of one rule apply at once: none sees what another writes, "
            "and the leftmost, longest match wins.",
        )
