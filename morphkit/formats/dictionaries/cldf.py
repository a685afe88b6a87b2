"""Dictionaries and word lists in the Cross-Linguistic Data Formats (CLDF, cldf.clld.org).

A data set is a folder of tables. Its metadata say which table and column is which; without
metadata they have their standard names. A dictionary joins entries to their senses, and a word list
joins forms to their concepts.
"""

from __future__ import annotations

import json
import os
import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from morphkit.core.errors import MorphkitError, Where, warn
from morphkit.core.tables import read_table
from morphkit.core.tables.rows import TITLE_ROWS
from morphkit.core.text import decode
from morphkit.formats.dictionaries.dictionary import (
    Dictionary,
    Fields,
    Files,
    Sense,
    check_size,
    declared_encoding,
    read_if_present,
)

METADATA_NAMES = ("cldf-metadata.json", "Dictionary-metadata.json", "Wordlist-metadata.json")
_STANDARD_NAMES = {
    "id": "ID",
    "headword": "Headword",
    "form": "Form",
    "name": "Name",
    "partOfSpeech": "Part_Of_Speech",
    "description": "Description",
    "entryReference": "Entry_ID",
    "languageReference": "Language_ID",
    "parameterReference": "Parameter_ID",
}


class _Module(NamedTuple):
    """The two tables that give stems and glosses, and the terms for the columns that join them."""

    words: str
    meanings: str
    meanings_file: str
    stem: str
    gloss: str
    word_key: str
    meaning_key: str


_DICTIONARY = _Module(
    "EntryTable", "SenseTable", "senses.csv", "headword", "description", "id", "entryReference"
)
_WORDLIST = _Module(
    "FormTable", "ParameterTable", "parameters.csv", "form", "name", "parameterReference", "id"
)


@dataclass
class _Table:
    path: str
    names: dict[str, str] = field(default_factory=_STANDARD_NAMES.copy)
    """CLDF's term → the column's name."""
    titles: dict[str, str] = field(default_factory=dict)
    """A heading, in lower case → the column's name."""
    separators: dict[str, str] = field(default_factory=dict)
    delimiter: str = ""
    encoding: str | None = None


def _module_of_table(start: str) -> _Module | None:
    for line in start.casefold().split("\n")[:TITLE_ROWS]:
        titles = set(re.findall(r'[^\t,;" ]+', line))
        if {"id", "language_id"} <= titles and "stem" not in titles:
            return _DICTIONARY if "headword" in titles else _WORDLIST if "form" in titles else None
    return None


def looks_like_cldf(start: str) -> bool:
    return bool(re.match(r'\s*\{\s*"', start) or _module_of_table(start))


def read_cldf(path: str, start: str, files: Files) -> Dictionary:
    """`path` names the metadata or the table of entries, and `start` is how that file begins."""
    module, words, meanings = _layout(path, start, files)
    name = files.shown(words.path)
    columns, entries = _rows(words, module.stem, files)
    usual = {"stem": [words.names[module.stem]], "pos": [words.names["partOfSpeech"]]}
    by_key: dict[str, list[Fields]] = {}
    if meanings:
        titles, rows = _rows(meanings, module.meaning_key, files)
        prefix = module.meanings.removesuffix("Table")
        renamed = {title: f"{prefix}_{title}" if title in columns else title for title in titles}
        columns += renamed.values()
        usual["gloss"] = [renamed.get(meanings.names[module.gloss], "")]
        for _, fields in rows:
            for key in fields.get(meanings.names[module.meaning_key], ()):
                by_key.setdefault(key, []).append({renamed[k]: v for k, v in fields.items()})
    elif module is _WORDLIST:
        usual["gloss"] = [words.names[module.word_key]]
    senses, size = [], 0
    for line, fields in entries:
        keys = fields.get(words.names[module.word_key], ())
        for meaning in (each for key in keys or [""] for each in by_key.get(key, [{}])):
            senses.append(Sense(line, fields | meaning))
            size += len(fields) + len(meaning)
            check_size(size, name, line)
    return Dictionary("cldf", name, senses, columns, usual, words.names["languageReference"])


def _layout(path: str, start: str, files: Files) -> tuple[_Module, _Table, _Table | None]:
    folder = os.path.dirname(path)
    is_metadata = start.lstrip().startswith("{")
    for each in [path] if is_metadata else [os.path.join(folder, n) for n in METADATA_NAMES]:
        if (data := read_if_present(files, each)) is not None:
            tables = _tables(data, files.shown(each), folder)
            for module in (_DICTIONARY, _WORDLIST):
                words = tables.get(module.words)
                if words and (is_metadata or words.path == path):
                    return module, words, tables.get(module.meanings)
    if is_metadata:
        cause = "this JSON describes no CLDF dictionary or word list"
        fix = "Name the metadata of a data set that has an EntryTable or a FormTable."
        raise MorphkitError(cause, Where(files.shown(path)), fix)
    module = _module_of_table(start) or _DICTIONARY
    beside = os.path.join(folder, module.meanings_file)
    if read_if_present(files, beside) is not None:
        return module, _Table(path), _Table(beside)
    if module is _DICTIONARY:
        cause = f"there is no '{files.shown(beside)}', so the entries have no glosses"
        warn(cause, Where(files.shown(path)), "Put it there, or add format: table beside 'path'.")
    return module, _Table(path), None


def _tables(data: bytes, name: str, folder: str) -> dict[str, _Table]:
    """The tables that the metadata describe, by their type."""
    wanted = {*_DICTIONARY[:2], *_WORDLIST[:2]}
    try:
        metadata = json.loads(decode(data, name))
        return {
            kind: _table(table, metadata.get("dialect") or {}, name, folder)
            for table in metadata.get("tables", ())
            if (kind := _term(table.get("dc:conformsTo"))) in wanted
        }
    except json.JSONDecodeError as error:
        where, fix = Where(name, error.lineno, error.colno), "Get the file again, or mend it here."
        raise MorphkitError(f"this is not valid JSON: {error.msg}", where, fix) from None
    except RecursionError:
        raise MorphkitError("this JSON is nested too deeply for CLDF", Where(name)) from None
    except (AttributeError, KeyError, TypeError, ValueError):
        fix = "Each of its 'tables' needs a 'url', and a 'tableSchema' with named 'columns'."
        raise MorphkitError("these CLDF metadata are malformed", Where(name), fix) from None


def _term(url: str | None) -> str:
    return (url or "").rpartition("#")[2]


def _table(described: Any, dialect: Any, name: str, folder: str) -> _Table:
    url = described["url"]
    if re.match(r"[/\\]|[A-Za-z][\w+.-]*:", url) or ".." in re.split(r"[/\\]", url):
        cause = f"the table '{url:.80}' lies outside the data set's folder, and is not loaded"
        raise MorphkitError(cause, Where(name), "Put it beside this file, and correct its 'url'.")
    dialect = described.get("dialect") or dialect
    table = _Table(os.path.join(folder, url))
    table.encoding = str(dialect.get("encoding") or "") or None
    table.delimiter = str(dialect.get("delimiter") or "")
    if len(table.delimiter) > 1 or dialect.get("quoteChar") not in (None, '"'):
        cause = f"the table '{url:.80}' has a separator or a quote that morphkit does not read"
        raise MorphkitError(cause, Where(name), "Save it as usual CSV, and delete the 'dialect'.")
    for column in described["tableSchema"]["columns"]:
        own, titles = column["name"].strip(), column.get("titles")
        table.names[_term(column.get("propertyUrl"))] = own
        for title in titles if isinstance(titles, list) else [titles]:
            if isinstance(title, str):
                table.titles.setdefault(title.casefold(), own)
        table.titles[own.casefold()] = own
        if column.get("separator"):
            table.separators[own] = str(column["separator"])
    return table


def _rows(table: _Table, term: str, files: Files) -> tuple[list[str], list[Sense]]:
    """The columns and rows of a table that must have a column for `term`."""
    name, needed = files.shown(table.path), table.names[term]
    titles = {each.casefold(): each for each in table.names.values()} | table.titles
    data = files.read(table.path)
    with declared_encoding(table.encoding, name):
        for title in [needed, *(t for t, own in table.titles.items() if own == needed)][:3]:
            header, rows = read_table(data, name, title, table.delimiter)
            if header:
                break
        else:
            fix = "Name the columns in its first row, as the metadata do."
            raise MorphkitError(f"this table has no column '{needed:.40}'", Where(name), fix)
    columns = [titles.get(title.casefold(), title) for title in header]
    senses = []
    for line, cells in rows:
        if len(cells) > len(columns):
            fix = "Put a cell that holds the separator in quotes."
            raise MorphkitError("this row has more cells than the header", Where(name, line), fix)
        fields = {column: [cell] for column, cell in zip(columns, cells, strict=False) if cell}
        for column in fields.keys() & table.separators.keys():
            values = map(str.strip, fields.pop(column)[0].split(table.separators[column]))
            if kept := [value for value in values if value]:
                fields[column] = kept
        senses.append(Sense(line, fields))
    return columns, senses
