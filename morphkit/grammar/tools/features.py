"""A grammar's chart of features, the symbols of a bundle, and the bundle for some symbols."""

from __future__ import annotations

from collections.abc import Iterable

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError
from morphkit.core.features.chart import MINUS_SIGNS
from morphkit.core.features.natural_classes import NaturalClass, natural_class
from morphkit.core.notation import Notation
from morphkit.core.symbols import label_of, nfc, symbol_of


def check_features(alphabet: Alphabet) -> None:
    if not alphabet.chart:
        fix = 'Add them under \'features\', as in voice: {"+": b d g, "-": p t k}.'
        raise MorphkitError("the grammar has no features", fix=fix)


def chart_rows(alphabet: Alphabet) -> list[list[str]]:
    """A header, and a row for each symbol that has a feature. It can be read as a chart again."""
    chart = alphabet.chart
    rows = [[s, *chart.row(s)] for s in alphabet if any(s in c for c in chart.features.values())]
    return [["symbol", *chart.features], *rows]


def symbols_named(words: Iterable[str], notation: Notation) -> list[str]:
    """The symbols that these symbols, classes and bundles stand for, in the alphabet's order."""
    alphabet, labels = notation.alphabet, set[int]()
    for word in words:
        parts = word.replace(",", " ").split() if word not in alphabet else [word]
        if all(part in alphabet or nfc(part) in alphabet.classes for part in parts):
            members = (alphabet.classes.get(nfc(part), [part]) for part in parts)
            labels.update(label_of(symbol) for each in members for symbol in each)
        elif word.lstrip("+" + MINUS_SIGNS).partition("=")[0] in alphabet.chart.features:
            cause = f"'{word}' is neither a symbol nor a bundle"
            raise MorphkitError(cause, fix='Write a bundle in brackets and quotes: "[+voice]".')
        else:
            labels.update(notation.members(word))
    return [symbol_of(label) for label in alphabet.labels if label in labels]


def shortest_bundle(symbols: list[str], alphabet: Alphabet) -> NaturalClass:
    marks = {mark for tier in alphabet.tiers for mark in tier.marks}
    # Where a bundle has symbols that are no marks, a pattern takes it for those alone.
    among = alphabet if marks.intersection(symbols) else (s for s in alphabet if s not in marks)
    return natural_class(symbols, among, alphabet.chart)
