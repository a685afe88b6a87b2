"""`marks`: tiers of symbols, such as tones, that ride on the symbol before them."""

from __future__ import annotations

from collections.abc import Iterator

from morphkit.core import limits
from morphkit.core.alphabet import Alphabet, Tier
from morphkit.core.errors import MorphkitError
from morphkit.core.located import where_of
from morphkit.core.notation import Notation
from morphkit.core.notation.riding import DOTTED_CIRCLE
from morphkit.core.symbols import nfc, symbol_of
from morphkit.grammar.syntax.nodes import Node

_MOST = 2
"""Enough for a rising or a falling tone."""


def classes_of(marks: Node) -> Iterator[tuple[str, list[str]]]:
    """Each tier, and each mark that has a name, as a class."""
    for tier, node in marks.items():
        listed = node["symbols"]
        named = {k: _symbols(v) for k, v in listed.items()} if isinstance(listed, dict) else {}
        yield tier, [mark for each in named.values() for mark in each] or _symbols(listed)
        yield from named.items()


def _symbols(node: Node) -> list[str]:
    words = node.split() if isinstance(node, str) else node
    found = [nfc(word.removeprefix(DOTTED_CIRCLE).strip()) for word in words]
    if not found or not all(found) or any("\0" in each or each.endswith(",") for each in found):
        fix = (
            f"Separate them with spaces. Write an accent on a dotted circle: {DOTTED_CIRCLE}\u0301"
        )
        raise MorphkitError("these are no marks", where_of(node), fix)
    return found


def with_mark_classes(alphabet: Alphabet, marks: Node) -> Alphabet:
    """The alphabet with the marks as symbols, which do not ride yet."""
    classes = dict(alphabet.classes)
    for name, members in classes_of(marks):
        if set(classes.setdefault(name, tuple(members))) != set(members):
            cause = f"'{name}' is already the name of another class"
            raise MorphkitError(cause, where_of(name), "Rename one of them.")
    return Alphabet(alphabet.symbols, classes, alphabet.chart, alphabet.tiers)


def with_tiers(notation: Notation, marks: Node) -> Alphabet:
    """Its alphabet, which is from `with_mark_classes`, with the marks riding."""
    alphabet = notation.alphabet
    tiers = list(alphabet.tiers)
    for name, node in marks.items():
        own, most = alphabet.classes[name], int(node.get("most", _MOST))
        limits.check("repeats", most, "'most'", where_of(node.get("most")))
        for other in tiers:
            if shared := [mark for mark in own if mark in other.marks]:
                cause = f"the mark '{shared[0]}' is on two tiers, '{other.name}' and '{name}'"
                raise MorphkitError(cause, where_of(name), "Take it off one of them.")
        tiers.append(
            Tier(str(name), own, tuple(map(symbol_of, notation.members(node["on"]))), most)
        )
    riding = {mark for tier in tiers for mark in tier.marks}
    tiers = [t._replace(bearers=tuple(s for s in t.bearers if s not in riding)) for t in tiers]
    for tier in tiers:
        if not tier.bearers:
            cause = f"no symbol can bear the marks of '{tier.name}'"
            fix = "Under 'on', name a class of symbols that are no marks, as in on: V."
            raise MorphkitError(cause, where_of(marks[tier.name]["on"]), fix)
    return Alphabet(alphabet.symbols, alphabet.classes, alphabet.chart, tiers)
