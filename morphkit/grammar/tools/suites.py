"""Files of tests: our own YAML, GiellaLT's morph-test YAML, and UniMorph tables."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from morphkit.core.errors import MorphkitError, Where
from morphkit.core.files import PathLike, read_bytes
from morphkit.core.located import where_of
from morphkit.core.tables import is_workbook, read_table
from morphkit.core.text import decode
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.lexicon import Lexicon
from morphkit.grammar.syntax.description import GRAMMAR, drop_empty_groups
from morphkit.grammar.syntax.nodes import from_yaml
from morphkit.grammar.tools.testing import Expectation, expectations_in
from morphkit.lookup.inflection import single_tags

_YAML = re.compile(r"^(?:[Tt]ests|Config|morphkit) *:|\A\s*\{", re.MULTILINE)


def read_suite(path: PathLike, cascade: Cascade) -> list[Expectation]:
    data, name = read_bytes(path), str(path)
    text = "" if is_workbook(data) else decode(data, name)
    if _YAML.search(text) or name.lower().endswith((".yaml", ".yml")):
        expectations = list(_yaml_tests(text, name))
    else:
        expectations = list(_unimorph_tests(data, name, cascade))
    if not expectations:
        raise MorphkitError("this file holds no tests", Where(name))
    return expectations


def _yaml_tests(text: str, name: str) -> Iterator[Expectation]:
    root = from_yaml(text, name)
    keys = [key for key in ("Tests", "tests") if isinstance(root, dict) and key in root]
    if not keys:
        fix = "Under the line Tests: come groups, and under each group analysis: form."
        raise MorphkitError("this file has no 'Tests'", where_of(root), fix)
    for key in keys:
        drop_empty_groups(root[key])
        GRAMMAR.fields["tests"].shape.check(root[key], f"'{key}'")
        yield from expectations_in(root[key])


def unimorph_features(tags: str) -> list[str]:
    return [tag.removeprefix("+") for tag in single_tags(tags)]


def _unimorph_tests(data: bytes, name: str, cascade: Cascade) -> Iterator[Expectation]:
    header, rows = read_table(data, name, "lemma")
    rows = [row for row in rows if not row.cells[0].startswith("#")]
    titles = [title.casefold() for title in header or ()]
    columns = [0, 1, 2]
    if header and {"form", "features"} <= set(titles):
        columns = [titles.index(title) for title in ("lemma", "form", "features")]
    while not header and rows and len(rows[0].cells) == 1 and len(rows[-1].cells) > 2:
        del rows[0]  # a title
    cells: dict[tuple[str, frozenset[str]], tuple[str, int, list[str]]] = {}
    for line, row in rows:
        if len(row) <= max(columns):
            fix = "A UniMorph row has a lemma, a form and features, with tabs between them."
            raise MorphkitError("this row has fewer than three cells", Where(name, line), fix)
        lemma, form, bundle = (row[column] for column in columns)
        if columns[2] == 2 and not header and ";" not in bundle and len(row) > 3:
            bundle = ";".join(row[2:])  # semicolons between the cells and between the features
        features = frozenset(filter(None, map(str.strip, bundle.split(";"))))
        cells.setdefault((lemma, features), (bundle, line, []))[2].append(form)
    tags_for = cache(_tags_for)
    for (lemma, features), (bundle, line, forms) in cells.items():
        lexicons = [each for each in cascade.lexicons if each.lexemes(lemma)] or cascade.lexicons
        tags = [text for lexicon in lexicons for text in tags_for(lexicon, features)]
        # With no such cell, the trace of the features as written says which slot lacks them.
        analyses = [
            lemma + text for text in dict.fromkeys(tags or ["+" + bundle.replace(";", "+")])
        ]
        cell = ";".join(sorted(features))
        yield Expectation(name, analyses[0], forms, Where(name, line), cell, others=analyses[1:])


def _tags_for(lexicon: Lexicon, features: frozenset[str]) -> list[str]:
    """The tag strings with just these features, in any order or case; else those with more."""
    wanted = frozenset(feature.casefold() for feature in features)
    slots = [
        {case.tags: {f.casefold() for f in unimorph_features(case.tags)} for case in slot.cases}
        for slot in lexicon.slots
    ]

    def search(exactly: bool) -> list[str]:
        found = [("", wanted)]
        for index, slot in enumerate(slots):
            later = {f for each in slots[index + 1 :] for entry in each.values() for f in entry}
            # A slot that the features say nothing of takes its entry without tags, if it has one.
            usable = [
                (tags, own)
                for tags, own in slot.items()
                if own <= wanted or (not exactly and (own & wanted or "" not in slot))
            ]
            found = [
                (text + tags, missing - own)
                for text, missing in found[:1000]
                for tags, own in usable
                if missing - own <= later
            ]
        return [text for text, missing in found if not missing]

    return search(exactly=True) or search(exactly=False)
