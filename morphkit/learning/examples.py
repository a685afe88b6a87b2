"""Reading examples: pairs of base and form, a UniMorph table, or a column for each cell."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from morphkit.core import limits
from morphkit.core.errors import MorphkitError, Where, warn
from morphkit.core.files import PathLike, path_text, read_bytes
from morphkit.core.phrases import some_of
from morphkit.core.tables import is_workbook, read_table
from morphkit.core.tables.rows import Row, filled
from morphkit.core.text import decode, given_text, lines_of

_LAYOUTS = (
    "Write a base and its form on each line; or a lemma, a form and features such as V;PST; or a "
    "header with the word lemma and the name of each cell. Put tabs or commas between them."
)
_TITLES = {
    "base": "lemma base stem root input word lexeme headword singular sg infinitive verb noun "
    "adjective",
    "form": "form forms output surface inflected derived reduplicated plural pl",
    "features": "features feature tags tag msd cell",
    "remark": "gloss meaning translation definition english note notes comment comments remark "
    "remarks source id",
}
_ROLES = {title: role for role, titles in _TITLES.items() for title in titles.split()}
_ALSO_CELLS = ("singular", "sg", "infinitive")
_NO_FORM = ("", "-", "--", "–", "—", "?", "[]")
_LONGEST_WORD = 200


class Example(NamedTuple):
    base: str
    form: str
    tags: tuple[str, ...]
    """Empty in a table of pairs."""
    where: Where


def read_examples(source: PathLike | Iterable[Sequence[str]]) -> list[Example]:
    """From a file, or from rows of text. Warns where it has to choose how to read them."""
    if isinstance(source, str | os.PathLike) or not isinstance(source, Iterable):
        name, data = path_text(source), read_bytes(source)
        # A line break is in no cell, so the header stays among the rows.
        rows = read_table(data, name, "\n", _delimiter(data, name)).rows
    else:
        name, rows = "the examples", filled(enumerate(map(_cells, source), 1))
    rows = _without_title([row for row in rows if not row.cells[0].startswith("#")])
    header = rows.pop(0).cells if rows and _is_header(rows) else None
    if not rows:
        raise MorphkitError("this table has no examples", Where(name), _LAYOUTS)
    examples = list(_by_header(header, rows, name) if header else _by_content(rows, name))
    if not examples:
        raise MorphkitError("no row has both a base and a form", Where(name), _LAYOUTS)
    for base, form, _, where in examples:
        limits.check("word_length", len(base + form), "the example", where)
        if max(len(base), len(form)) > _LONGEST_WORD or re.search("[\x00-\x1f]", base + form):
            cause = (
                f"this is no word: it has a line break, a tab or over {_LONGEST_WORD} characters"
            )
            raise MorphkitError(cause, where, "Put one word or phrase in each cell.")
    return examples


def _delimiter(data: bytes, name: str) -> str:
    """Semicolons part the features, so they part the cells only if nothing else does."""
    lines = [] if is_workbook(data) else lines_of(decode(data, name))[:200]
    usual = (each for each in "\t," if sum(each in line for line in lines) > 0.7 * len(lines))
    return next(usual, "")


def _cells(row: object) -> list[str]:
    if not isinstance(row, tuple | list):
        fix = "Give rows such as ('sulat', 'susulat'); for a dict, its items()."
        raise MorphkitError(
            f"an example must be a tuple or a list, but this is {row!r:.40}", fix=fix
        )
    return [given_text(cell) for cell in row]


def _without_title(rows: list[Row]) -> list[Row]:
    start = next((n for n, row in enumerate(rows[:20]) if len(row.cells) > 1), 0)
    return rows[start:]


def _is_header(rows: Sequence[Row]) -> bool:
    """It is if it has the usual titles, or names cells by their features."""
    cells = rows[0].cells
    roles = [_ROLES.get(cell.casefold()) for cell in cells]
    if "lemma" in map(str.casefold, cells) or len({*roles} - {None}) > 1:
        return True
    below = [cell for row in rows[1:9] for cell in row.cells[1:]]
    named = len(cells) > 1 and all(map(_looks_like_features, cells[1:]))
    is_pair = len(cells) == 2 and len(cells[0]) > 1 and cells[0] in cells[1]  # as CD, CD-CD is
    if named and below and not is_pair and not any(map(_looks_like_features, below)):
        return True
    # "root" may be an example, but then its form is like it.
    return roles[0] == "base" and len(cells) > 1 and cells[0][:2].lower() not in cells[1].lower()


def _looks_like_features(cell: str) -> bool:
    return ";" in cell or cell.startswith("+") or cell.isupper() or cell.isdigit()


def _holds_features(rows: Sequence[Row], column: int) -> bool:
    cells = [row.cells[column] for row in rows if row.cells[column : column + 1] > [""]]
    counts = sum(len(cell) > 1 and cell.isdigit() for cell in cells)  # 3 is a person; 30 is not
    return not counts and 2 * sum(map(_looks_like_features, cells)) > len(cells)


def _is_like(base: str, form: str) -> bool:
    """Whether they share two letters in a row, or the only letter of the base."""
    return any(base[start : start + 2] in form for start in range(max(1, len(base) - 1)))


def _tags(features: str, where: Where) -> tuple[str, ...]:
    if tags := tuple(filter(None, re.split(r"[;+\s]", features))):
        return tags
    raise MorphkitError("this row has no features", where, "Write them as in V;PST, or delete it.")


def _by_header(header: Sequence[str], rows: Sequence[Row], name: str) -> Iterator[Example]:
    roles = [_ROLES.get(title.casefold()) for title in header]
    lemmas = [n for n, title in enumerate(header) if title.casefold() == "lemma"]
    kept = [n for n, role in enumerate(roles) if role != "remark"]
    bases = [n for n in kept if roles[n] == "base"]
    if kept and not roles[kept[0]]:  # the lemmas may stand under any title, or none
        bases = [n for n in bases if header[n].casefold() not in _ALSO_CELLS]
    base = [*lemmas, *bases, *kept, 0][0]
    others = [n for n in kept if n != base]
    named = [n for n in others if roles[n] == "features"]
    forms = [n for n in others if roles[n] == "form"] or [n for n in others if n not in named]
    if forms and (named or header[forms[0]].casefold() == "form"):
        # A row for each form. Its features may have a column each, such as tense and number.
        rest = [n for n in others if n != forms[0]]
        features = [n for n in rest if n in named or _holds_features(rows, n)]
        if left_out := [repr(header[n]) for n in rest if n not in features]:
            cause = f"what stands under {some_of(left_out)} is left out"
            warn(cause, Where(name), "Head a column of features with features, a remark with note.")
        return _examples(rows, [base, forms[0], *features], len(header), name)
    if len(others) == 1 and not (lemmas and _looks_like_features(header[others[0]])):
        return _examples(rows, [base, others[0]], len(header), name)
    if not others:
        raise MorphkitError("this table has no column of forms", Where(name), _LAYOUTS)
    return _by_cell(header, base, others, rows, name)


def _by_cell(
    header: Sequence[str], base: int, columns: Sequence[int], rows: Sequence[Row], name: str
) -> Iterator[Example]:
    for column in columns:
        pairs = [(c[base], c[column]) for _, c in rows if len(c) > max(base, column) and c[column]]
        if len(pairs) > 2 and 4 * sum(_is_like(*pair) for pair in pairs) < len(pairs):
            cause = f"little under '{header[column]}' is like its lemma, but it is read as forms"
            warn(cause, Where(name), "If that column holds something else, head it with note.")
    for line, cells in rows:
        where = Where(name, line)
        if len(cells) > len(header) or any(
            cells[n : n + 1] > [""] and not header[n] for n in columns
        ):
            fix = "Head each column with its features, and put a cell with a comma in quotes."
            raise MorphkitError("this row has a form in a column without a name", where, fix)
        if len(cells) <= base or not cells[base]:
            raise MorphkitError("this row has no lemma", where, "Fill it in, or delete the row.")
        for column in (n for n in columns if n < len(cells)):
            for form in map(str.strip, cells[column].split("|")):
                if form not in _NO_FORM:
                    yield Example(cells[base], form, _tags(header[column], where), where)


def _by_content(rows: Sequence[Row], name: str) -> Iterator[Example]:
    width = Counter(min(len(row.cells), 4) for row in rows).most_common(1)[0][0]
    if width < 2:
        raise MorphkitError("this table has only one column", Where(name, rows[0].line), _LAYOUTS)
    full = [row.cells for row in rows if len(row.cells) >= width]
    mixed = sum(_looks_like_features(a) != _looks_like_features(b) for a, b, *_ in full)
    if width == 2 and 2 * mixed > len(full):
        cause = "one of the two columns holds features, so the lemmas or the forms are missing"
        raise MorphkitError(cause, Where(name), _LAYOUTS)
    columns = [0, 1] if width == 2 else _unimorph_columns(full, name)
    if sum(len(cells[columns[0]]) > len(cells[columns[1]]) for cells in full) > 0.8 * len(full):
        cause = "nearly every form is shorter than its base: are the columns in the wrong order?"
        warn(cause, Where(name), "The base comes first. If the forms are shorter, all is well.")
    return _examples(rows, columns, max(map(len, full)) if width > 3 else width, name)


def _unimorph_columns(rows: Sequence[Sequence[str]], name: str) -> list[int]:
    """The columns of lemma, form and features. Lemmas and features recur; forms seldom do."""
    kinds = [len({row[n] for row in rows}) for n in range(3)]
    marked = [sum(_looks_like_features(row[n]) for row in rows) for n in range(3)]
    features = max(
        range(3), key=lambda n: (2 * marked[n] > len(rows), -kinds[n] * (len(rows) > 9), n)
    )
    if 2 * marked[features] <= len(rows):
        if kinds[features] > max(2, 0.6 * len(rows)):
            cause = "no column holds features, and no header names the cells"
            raise MorphkitError(cause, Where(name), _LAYOUTS)
        cause = f"the column with '{rows[0][features]}' is read as features"
        warn(cause, Where(name), "Head each column with lemma, form, features or note.")
    lemma, form = (n for n in range(3) if n != features)
    if kinds[lemma] > 1.1 * kinds[form] + (len(rows) > 3):
        lemma, form = form, lemma
    if (columns := [lemma, form, features]) != [0, 1, 2]:
        order = ", ".join(
            role for _, role in sorted(zip(columns, ("lemma", "form", "features"), strict=True))
        )
        cause = f"the columns are in the wrong order, and are read as {order}"
        warn(cause, Where(name), "If they are not, head them with lemma, form and features.")
    return columns


def _examples(
    rows: Sequence[Row], columns: Sequence[int], width: int, name: str
) -> Iterator[Example]:
    """`columns` are those of the base, the form and any features; the table has `width` in all."""
    empty, overlong = [], []
    for line, cells in rows:
        where = Where(name, line)
        base, form, *features = (cells[n] if n < len(cells) else "" for n in columns)
        if not base or form in _NO_FORM:
            empty.append(where)
            continue
        if (
            list(columns[2:]) == [2]
            and ";" not in features[0]
            and all(map(_looks_like_features, cells[2:]))
        ):
            features = cells[2:] or features  # semicolons part the cells and the features
        elif len(cells) > width:
            overlong.append(where)
        yield Example(base, form, _tags(";".join(features), where) if features else (), where)
    for places, cause, fix in (
        (empty, "lacks a base or a form, and is left out", "Fill it in."),
        (overlong, "has a cell too many, which is left out", "Give each form a row of its own."),
    ):
        if places:
            more = f" (and {len(places) - 1} more)" * (len(places) > 1)
            warn(f"this row {cause}{more}", places[0], fix)
