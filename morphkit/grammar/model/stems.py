"""Reading a lexicon's stems, from the grammar and from its files."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from morphkit.core.alphabet import Alphabet
from morphkit.core.errors import MorphkitError, Where
from morphkit.core.located import located, where_of
from morphkit.core.symbols import nfd
from morphkit.core.tables import Row, is_workbook, read_table
from morphkit.core.text import decode
from morphkit.grammar.syntax.nodes import Entries, Node, listed
from morphkit.grammar.syntax.sources import Sources

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")
_NAME_THE_COLUMN = "Head the column of stems with the word stem."


@dataclass
class Details:
    """What is known of a stem besides its spelling."""

    lemma: str | None = None
    features: dict[str, list[str]] = field(default_factory=dict)
    forms: dict[str, list[str]] = field(default_factory=dict)


@dataclass
class Stems:
    """Stems in the order of writing. Most lexicons are long plain lists, so details are apart."""

    texts: list[str] = field(default_factory=list)
    details: dict[int, Details] = field(default_factory=dict)
    columns: set[str] = field(default_factory=set)
    """The names of all features."""
    _files: list[tuple[int, str, list[int]]] = field(default_factory=list)  # start, name, lines

    def add(self, text: str, details: Details | None = None) -> None:
        if details:
            self.details[len(self.texts)] = details
            self.columns.update(details.features)
        self.texts.append(text)

    def where(self, index: int) -> Where | None:
        for start, name, lines in self._files:
            if start <= index < start + len(lines):
                return Where(name, lines[index - start], 1)
        return where_of(self.texts[index])


def features_of(node: Mapping[str, Node], *reserved: str) -> dict[str, list[str]]:
    return {key.casefold(): listed(value) for key, value in node.items() if key not in reserved}


def read_stems(node: Entries, alphabet: Alphabet, sources: Sources) -> Stems:
    stems = Stems()
    for item in node.get("stems", ()):
        if isinstance(item, str):
            stems.add(item)
        else:
            forms = {tags: listed(words) for tags, words in item.get("forms", {}).items()}
            features = features_of(item, "stem", "lemma", "forms")
            stems.add(item["stem"], Details(item.get("lemma"), features, forms))
    for path in listed(node.get("file", [])):
        start, name = len(stems.texts), sources.shown(path)
        stems._files.append((start, name, _read_file(sources.read(path), name, alphabet, stems)))
    _check_spelling(stems, alphabet)
    return stems


def _read_file(data: bytes, name: str, alphabet: Alphabet, stems: Stems) -> list[int]:
    """Add the stems of a file, and give the line of each."""
    is_table = is_workbook(data) or name.lower().endswith(_TABLE_SUFFIXES)
    text = "" if is_workbook(data) else decode(data, name)
    # In a plain list, "stem" is a header only on the first line; further down it is a stem.
    header = r'\A\s*"?stem"?\s*$|(^|[\t,;]) *"?stem"? *[\t,;]|[\t,;] *"?stem"? *$'
    if not is_table and not re.search(header, text[:20_000], re.IGNORECASE | re.MULTILINE):
        comment = "\n" if "#" in alphabet else "#"
        lines = [*map(str.strip, text.split("\n"))]
        numbers = [n for n, line in enumerate(lines, 1) if line and line[0] != comment]
        stems.texts += [lines[number - 1] for number in numbers]
        return numbers
    table = read_table(data, name, "stem")
    if table.header is None:
        if wide := next((row for row in table.rows if len(row.cells) > 1), None):
            cause = "this table has no column called 'stem'"
            raise MorphkitError(cause, Where(name, wide.line, 1), _NAME_THE_COLUMN)
        stems.texts += [row.cells[0] for row in table.rows]
    else:
        for stem, details in _table_stems(table.header, table.rows, name):
            stems.add(stem, details)
        stems.columns.update(title.casefold() for title in table.header)
    return [row.line for row in table.rows]


def _table_stems(header: list[str], rows: list[Row], name: str) -> Iterator[tuple[str, Details]]:
    titles = [title if title.startswith("+") else title.casefold() for title in header]
    for title in titles:
        if title and titles.count(title) > 1:
            raise MorphkitError(f"two columns are called '{title}'", Where(name), "Rename one.")
    for line, cells in rows:
        where = Where(name, line)
        if len(cells) > len(titles):
            fix = "Give every column a name, and put a cell that holds the separator in quotes."
            raise MorphkitError("this row has more cells than the header", where, fix)
        row = {title: cell for title, cell in zip(titles, cells, strict=False) if title and cell}
        if "stem" not in row:
            raise MorphkitError("this row has no stem", where, "Fill it in, or delete the row.")
        stem, details = row.pop("stem"), Details(row.pop("lemma", None))
        for title, cell in row.items():
            values = [value.strip() for value in cell.split("|")]
            if title.startswith("+"):
                forms = [] if cell == "[]" else values
                details.forms[located(title, where)] = [located(form, where) for form in forms]
            else:
                details.features[title] = values
        yield stem, details


def _check_spelling(stems: Stems, alphabet: Alphabet) -> None:
    singles = {spelling for spelling in alphabet.spellings if len(spelling) == 1}
    # Where every character is a symbol, reading cannot fail.
    if not singles.issuperset(nfd("".join(stems.texts))):
        for index, text in enumerate(stems.texts):
            if not alphabet.can_read(text):
                if re.search(r"[\t,;]| #", text) and stems.where(index) != where_of(text):
                    fix = f"{_NAME_THE_COLUMN} Put a comment on a line of its own."
                    raise MorphkitError("this line holds more than a stem", stems.where(index), fix)
                alphabet.read(located(text, stems.where(index)))
    for details in stems.details.values():
        if "\n" in (details.lemma or ""):
            raise MorphkitError("a lemma cannot hold a line break", where_of(details.lemma))
        for form in (form for forms in details.forms.values() for form in forms):
            alphabet.readings(form)
