"""Files of tests: our own YAML, GiellaLT's morph-test YAML, and UniMorph tables."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import islice

from morphkit.core.columns import shortened
from morphkit.core.errors import MorphkitError, Where, warn
from morphkit.core.files import PathLike, read_bytes
from morphkit.core.graphs import breadth_first
from morphkit.core.located import where_of
from morphkit.core.tables import is_workbook, read_table
from morphkit.core.tags import single_tags
from morphkit.core.text import decode
from morphkit.grammar.model.cascade import Cascade
from morphkit.grammar.model.words import END, WordGraph
from morphkit.grammar.syntax.description import GRAMMAR, drop_empty_groups
from morphkit.grammar.syntax.nodes import Node, from_yaml
from morphkit.grammar.tools.foreign_analyser import ForeignAnalyser
from morphkit.grammar.tools.testing import (
    Direction,
    Expectation,
    Suite,
    Tested,
    expectations_in,
    is_negated,
)

_YAML = re.compile(r"^(?:[Tt]ests|Config|morphkit) *:|\A\s*\{", re.MULTILINE)
_ONE_WAY: dict[str, Direction] = {"ana": "analysis", "gen": "generation"}
"""GiellaLT runs NAME.ana.yaml and NAME.gen.yaml in one direction."""

Analyses = Callable[[str, frozenset[str], list[str]], list[str]]
"""The analyses that stand for a lemma, its features and its forms."""


def read_suite(path: PathLike, tested: Tested) -> Suite:
    data, name = read_bytes(path), str(path)
    text = "" if is_workbook(data) else decode(data, name)
    if _YAML.search(text) or name.lower().endswith((".yaml", ".yml")):
        suite = _yaml_suite(text, name)
    else:
        analyses = (
            _by_machine(tested)
            if isinstance(tested, ForeignAnalyser)
            else _by_slots(tested.cascade)
        )
        suite = Suite(list(_unimorph_tests(data, name, _header_word(text), analyses)))
    if not suite.expectations:
        raise MorphkitError("this file holds no tests", Where(name))
    return suite


def _yaml_suite(text: str, name: str) -> Suite:
    replaced: list[str] = []
    root = from_yaml(text, name, replaced)
    keys = [key for key in ("Tests", "tests") if isinstance(root, dict) and key in root]
    if not keys:
        fix = "Under the line Tests: come groups, and under each group analysis: form."
        raise MorphkitError("this file has no 'Tests'", where_of(root), fix)
    if replaced:
        more = f", and so are {len(replaced) - 1} more" * (len(replaced) > 1)
        warn(
            f"'{shortened(replaced[0], 60)}' is not tested here, since it stands again below{more}",
            where_of(replaced[0]),
            "As in morph-test, the last of a repeated key counts. For two forms, write [a, b].",
        )
    expectations = [test for key in keys for test in _group_tests(root[key], key)]
    ending = re.search(r"\.(ana|gen)\.ya?ml$", name.lower())
    return Suite(expectations, _ONE_WAY[ending[1]] if ending else None, "Config" in root)


def _group_tests(groups: Node, key: str) -> Iterator[Expectation]:
    drop_empty_groups(groups)
    GRAMMAR.fields["tests"].shape.check(groups, f"'{key}'")
    for test in expectations_in(groups):
        if is_negated(test.input):  # which turns each of its forms round
            forms = [f[1:] if is_negated(f) else f"~{f}" for f in test.outputs if f]
            test = test._replace(input=test.input.lstrip("~"), outputs=forms)
        yield test


def unimorph_features(tags: str) -> list[str]:
    return [tag.strip("+") for tag in single_tags(tags)]


def _header_word(text: str) -> str:
    """What marks the header; a word that no table has, if "lemma" is one of its lemmas."""
    line = re.search(r'(?im)^"?lemma"?[\t,;].*', text)
    is_row = line and re.search("[\t,;][A-Z]+;[A-Z0-9]", line[0]) and "form" not in line[0].lower()
    return "\0" if is_row else "lemma"


def _unimorph_tests(
    data: bytes, name: str, header_word: str, analyses_for: Analyses
) -> Iterator[Expectation]:
    header, rows = read_table(data, name, header_word)
    rows = [row for row in rows if not row.cells[0].startswith("#")]
    titles = [title.casefold() for title in header or ()]
    columns = [0, 1, 2]
    if header and {"form", "features"} <= set(titles):
        columns = [titles.index(title) for title in ("lemma", "form", "features")]
    while not header and rows and len(rows[0].cells) == 1 and len(rows[-1].cells) > 2:
        del rows[0]  # a title
    cells: dict[tuple[str, frozenset[str]], tuple[str, int, list[str]]] = {}
    spellings: dict[frozenset[str], Counter[str]] = defaultdict(Counter)
    for line, row in rows:
        if len(row) <= max(columns):
            fix = "A UniMorph row has a lemma, a form and features, with tabs between them."
            raise MorphkitError("this row has fewer than three cells", Where(name, line), fix)
        lemma, form, bundle = (row[column] for column in columns)
        if columns[2] == 2 and not header and ";" not in bundle and len(row) > 3:
            bundle = ";".join(row[2:])  # semicolons between the cells and between the features
        features = frozenset(filter(None, map(str.strip, bundle.split(";"))))
        cells.setdefault((lemma, features), (bundle, line, []))[2].append(form)
        spellings[features][bundle] += 1
    # A cell is named as the table most often writes it.
    names = {cell: min(seen, key=lambda s: (-seen[s], s)) for cell, seen in spellings.items()}
    for (lemma, features), (bundle, line, forms) in cells.items():
        # With no such cell, the trace of the features as written says which slot lacks them.
        as_written = f"{lemma}+{bundle.replace(';', '+')}"
        first, *others = dict.fromkeys(analyses_for(lemma, features, forms) or [as_written])
        yield Expectation(name, first, forms, Where(name, line), names[features], others=others)


def _by_machine(machine: ForeignAnalyser) -> Analyses:
    """A machine has no slots to search, so the order and spelling of its tags are read off it."""

    def analyses(lemma: str, features: frozenset[str], forms: list[str]) -> list[str]:
        wanted = {feature.casefold() for feature in features}
        return [
            analysis
            for form in forms
            for analysis in machine.analyze(form).texts
            if analysis.startswith(lemma)
            and set(re.findall(r"[^+<>\[\]]+", analysis[len(lemma) :].casefold())) == wanted
        ]

    return analyses


def _by_slots(cascade: Cascade) -> Analyses:
    tags_for = cache(partial(_tags_for, cascade.graph))

    def analyses(lemma: str, features: frozenset[str], _forms: list[str]) -> list[str]:
        lexicons = [each for each in cascade.lexicons if each.lexemes(lemma)] or cascade.lexicons
        sides = (each for lexicon in lexicons for each in tags_for(lexicon.top, features))
        return [before + lemma + after for before, after in sides]

    return analyses


def _tags_for(graph: WordGraph, top: int, features: frozenset[str]) -> list[tuple[str, str]]:
    """The tags with just these features, in any order or case; else those with more."""
    wanted = frozenset(feature.casefold() for feature in features)
    own = {case: {f.casefold() for f in unimorph_features(case.tags)} for case in graph.cases}
    later = cache(lambda slot: {f for case in graph.cases_from(slot) for f in own[case]})
    Place = tuple[int, str, str, frozenset[str]]  # slot, tags before and after, features missing

    def search(exactly: bool) -> list[tuple[str, str]]:
        def onward(place: Place) -> Iterator[Place]:
            slot, before, after, missing = place
            cases = graph.slots[slot].cases
            for case in cases:
                # A slot that the features say nothing of takes its entry without tags, if it has
                # one.
                is_forced = own[case] & wanted or all(each.tags for each in cases)
                is_needed = own[case] & missing or not (case.tags and case in graph.looping)
                if (own[case] <= wanted or (not exactly and is_forced)) and is_needed:
                    rest = missing - own[case]
                    if not case.compound and rest <= later(case.target):
                        yield case.target, case.before + before, after + case.after, rest

        places = islice(breadth_first([(top, "", "", wanted)], onward), 20_000)
        return [(before, after) for slot, before, after, rest in places if slot == END and not rest]

    return search(exactly=True) or search(exactly=False)
