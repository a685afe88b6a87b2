"""Top-level `features`: a chart written in the grammar, kept in a table, or taken from panphon."""

from __future__ import annotations

import re

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, warn
from morphkit.core.features.chart import FeatureChart
from morphkit.core.located import where_of
from morphkit.core.lookalikes import describe, lookalike
from morphkit.core.notation import Notation
from morphkit.core.symbols import nfc, nfd
from morphkit.formats.feature_charts import Columns, check_name, read_chart, value_of
from morphkit.grammar.model.ipa import ipa_rows
from morphkit.grammar.model.marks import with_mark_classes, with_tiers
from morphkit.grammar.syntax.nodes import Entries, Node, listed
from morphkit.grammar.syntax.sources import Sources

_BOUNDARIES = re.compile(r"[-=+#~.,_|<> ]+")
"""Symbols that nobody expects in a chart."""


def with_features(alphabet: Alphabet, description: Entries, sources: Sources) -> Alphabet:
    """The alphabet with what `features` and `marks` say of it."""
    marks = description.get("marks")
    if marks:
        alphabet = with_mark_classes(alphabet, marks)
    if "features" in description:
        riding = [mark for tier in marks or () for mark in alphabet.classes[tier]]
        chart = _chart(listed(description["features"]), alphabet, riding, sources)
        alphabet = Alphabet(alphabet.symbols, alphabet.classes, chart)
    if marks:
        alphabet = with_tiers(Notation(alphabet, description.get("patterns")), marks)
    return alphabet


def _chart(
    named: list[Node], alphabet: Alphabet, marks: list[str], sources: Sources
) -> FeatureChart:
    """Of several sources, a later one overrides an earlier one."""
    columns: Columns = {}
    for node in named:
        if isinstance(node, dict):
            found = _written(node, alphabet)
        else:
            found = (_from_ipa if node == "ipa" else _from_file)(node, alphabet, sources)
        for feature, column in found.items():
            columns.setdefault(feature, {}).update(column)
    if tables := [node for node in named if isinstance(node, str)]:
        _name_the_missing(alphabet, columns, marks, tables[-1])
    return FeatureChart(columns)


def _written(node: Node, alphabet: Alphabet) -> Columns:
    columns: Columns = {}
    for feature, values in node.items():
        check_name(feature, "the name of a feature", where_of(feature))
        column = columns[feature] = {}
        for key, members in values.items():
            check_name(value := value_of(key), "the value of a feature", where_of(key))
            for symbol in _symbols(members, alphabet):
                if column.setdefault(symbol, value) != value:
                    raise MorphkitError(
                        f"'{symbol}' has two values for '{feature}': {column[symbol]} and {value}",
                        where_of(members),
                        "Take it out of one of the two.",
                    )
    return columns


def _symbols(members: Node, alphabet: Alphabet) -> list[str]:
    """Symbols, or the names of classes."""
    found: list[str] = []
    for word in members.split() if isinstance(members, str) else members:
        if word not in alphabet and word not in alphabet.classes:
            fix = "Correct the spelling, or add the symbol to a class under 'alphabet'."
            if word.endswith(","):
                fix = "Separate the symbols with spaces alone, or write a list: [a, e, i]."
            elif twin := lookalike(nfd(word), 0, alphabet.symbols):
                fix = f"The alphabet has {describe(twin)}, which looks like it: write that one."
            cause = f"'{word}' has a feature, but is not in the alphabet"
            raise MorphkitError(cause, where_of(word) or where_of(members), fix)
        found += [nfc(word)] if word in alphabet else alphabet.classes[word]
    return found


def _from_ipa(node: str, alphabet: Alphabet, sources: Sources) -> Columns:
    features, rows = ipa_rows(alphabet.symbols, sources, where_of(node))
    return {name: {s: row[i] for s, row in rows.items()} for i, name in enumerate(features)}


def _from_file(path: str, alphabet: Alphabet, sources: Sources) -> Columns:
    return read_chart(sources.read(path), sources.shown(path), alphabet)


def _name_the_missing(alphabet: Alphabet, columns: Columns, marks: list[str], source: str) -> None:
    known = set(marks).union(*columns.values())
    declared = dict.fromkeys(s for members in alphabet.classes.values() for s in members)
    if missing := [s for s in declared if s not in known and not _BOUNDARIES.fullmatch(s)]:
        shown = ", ".join(f"'{symbol}'" for symbol in missing)
        owner = "panphon" if source == "ipa" else f"the chart '{source}'"
        warn(
            f"{owner} lacks {shown}, so no bundle matches {'them' if missing[1:] else 'it'}",
            where_of(source),
            ("Spell it in the IPA" if source == "ipa" else "Give it a row")
            + f", or add features for it: features: [{source}, "
            + f'{{{next(iter(columns))}: {{"0": {missing[0]}}}}}].',
        )
