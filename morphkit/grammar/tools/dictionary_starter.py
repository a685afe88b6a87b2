"""A starter grammar for a dictionary: its alphabet, and a lexicon for each part of speech."""

from __future__ import annotations

import json
import os
import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterable
from itertools import chain
from string import Template
from typing import NamedTuple

from morphkit.core.errors import MorphkitError, Where
from morphkit.core.phrases import counted
from morphkit.core.symbols import nfc, nfd
from morphkit.core.tables import read_table
from morphkit.core.tables.rows import TITLE_ROWS
from morphkit.formats.dictionaries import reading
from morphkit.formats.dictionaries.headwords import KINDS
from morphkit.formats.dictionaries.selection import Entry, Selection, kinds_counted
from morphkit.grammar.syntax.sources import Sources
from morphkit.grammar.tools.starter import template

_TABLE_HEADINGS = {
    "stem": ("stem", "headword", "lexeme", "root", "word", "lemma", "form", "lx"),
    "pos": ("pos", "part of speech", "part_of_speech", "ps", "word class", "category"),
    "gloss": ("gloss", "meaning", "english", "translation", "definition", "ge"),
}
_VOWELS = "aeiouæøœıɐɑɒɔəǝɘɛɜɞɤɨɩɪɯɵɶɷʉʊʌʏαεηιουωаеиоуыэюяєіәөүұ"
_ALPHABETS = ("LATIN", "GREEK", "CYRILLIC")
"""The scripts whose vowels are in the list above."""
_SYMBOL = re.compile(r".(?:[\u035c\u0361].|[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff])*")
"""A letter with its accents, and with what a tie bar joins to it."""


class Starter(NamedTuple):
    text: str
    summary: str
    """What was found, and what was left out."""


class _Contents(NamedTuple):
    stems: list[Entry]
    options: dict[str, str]
    """Those of the long form of `file`, in YAML."""
    where: dict[str, str]
    others: Counter[str]


def starter_for(dictionary: str, folder: str) -> Starter:
    """The grammar is to be saved in `folder`. Raises MorphkitError if there are no stems."""
    stems, options, where, others = _contents(dictionary)
    if not stems:
        found = f", only {kinds_counted(others)}" if others else ""
        raise MorphkitError(f"this file has no stems{found}", Where(dictionary))
    by_pos: dict[str, list[Entry]] = {}
    for entry in stems:
        for pos in entry.values.get("pos", [""]):
            by_pos.setdefault(pos, []).append(entry)
    path = dictionary
    if not os.path.isabs(path):
        path = os.path.relpath(os.path.realpath(path), os.path.realpath(folder))
    lexicons, words, tests = [], [], []
    names = _names(sorted(by_pos, key=lambda pos: (not pos, -len(by_pos[pos]))))
    for pos, (name, tag) in names.items():
        chosen = {"pos": _scalar(pos), **where} if pos or len(names) > 1 else where
        long_form = {"path": _scalar(path), **options, "where": _mapping(chosen) if chosen else ""}
        count = counted(len({entry.stem for entry in by_pos[pos]}), "stem")
        lexicons.append(f"  {_scalar(name)}:  # {count}\n    file: {_mapping(long_form)}")
        slot = _mapping(dict.fromkeys(map(_scalar, [tag, *_irregular(by_pos[pos])]), "[]"))
        words.append(f"  {_scalar(name)}:\n    - {slot}")
        tests += _test(by_pos[pos], tag)
    left_out = f"left out {kinds_counted(others)}" if others else ""
    text = Template(template("from_dictionary.yaml")).substitute(
        name=_scalar(os.path.splitext(os.path.basename(os.path.abspath(dictionary)))[0]),
        alphabet="\n".join(
            _alphabet(chain((entry.stem for entry in stems), *_irregular(stems).values()))
        ),
        about_lexicons=f"# The stems{', by part of speech' * (len(names) > 1)}."
        + f" `kind: stem` has {left_out}." * bool(others),
        lexicons="\n".join(lexicons),
        words="\n".join(words),
        tests="\n".join(tests),
    )
    found = f"{counted(len({e.stem for e in stems}), 'stem')} in {counted(len(names), 'lexicon')}"
    return Starter(text, "; ".join(filter(None, [f"found {found}", left_out])))


def _contents(path: str) -> _Contents:
    files = Sources("")
    path = reading.main_file(path, files)
    data = files.read(path)
    style = reading.format_of(data, path)
    columns: dict[str, list[str]] = {}
    if style == "list":
        texts, lines = reading.read_list(data, path)
        in_cells = sum("," in text or ";" in text for text in texts)
        if 2 * in_cells <= len(texts) and "\t" not in "".join(texts):
            stems = [Entry(line, text, {}) for line, text in zip(lines, texts, strict=True)]
            return _Contents(stems, {}, {}, Counter())
        style = "table"
    if style == "table":
        columns = _table_columns(data, path)
    dictionary = reading.read_dictionary(path, style, files, columns)
    entries = Selection(dictionary, columns, {} if style == "table" else {"kind": KINDS}).entries()
    mapped = {key: _scalar(names[0]) for key, names in columns.items()}
    options = {"columns": _mapping(mapped)} if mapped else {}
    if style == "table":
        stems = [entry for entry in entries if not re.search("[\t\n]", entry.stem)]
        options["unknown"] = "skip" if len(stems) < len(entries) else ""
        return _Contents(stems, options, {}, Counter())
    stems = [entry for entry in entries if entry.values["kind"][0] == "stem"]
    kinds = {(entry.line, entry.stem): entry.values["kind"][0] for entry in entries}
    others = Counter(kind for kind in kinds.values() if kind != "stem")
    return _Contents(stems, options, {"kind": "stem"}, others)


def _table_columns(data: bytes, path: str) -> dict[str, list[str]]:
    """The columns that seem to hold the stem, the part of speech and the gloss."""
    with warnings.catch_warnings(action="ignore"):  # the reading that follows gives them
        rows = read_table(data, path, "\0").rows[:TITLE_ROWS]
    candidates = ({cell.casefold(): cell for cell in row.cells} for row in rows)
    titles = next((each for each in candidates if each.keys() & _TABLE_HEADINGS["stem"]), {})
    found = {
        key: [titles[heading] for heading in headings if heading in titles][:1]
        for key, headings in _TABLE_HEADINGS.items()
    }
    return {key: names for key, names in found.items() if names and key not in titles}


def _names(parts_of_speech: list[str]) -> dict[str, tuple[str, str]]:
    """A lexicon's name and a tag for each; no two are alike."""
    names, taken = {}, Counter[str]()
    for pos in parts_of_speech:
        letters = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in pos[:60])
        words = letters.split() or ["other" if len(parts_of_speech) > 1 else "stem"]
        taken[key := "".join(words).casefold()] += 1
        number = f"_{taken[key]}" if taken[key] > 1 else ""
        tag = "+" + "".join(word[0].upper() + word[1:] for word in words)
        names[pos] = "-".join(words).lower() + number, tag + number
    return names


def _irregular(entries: list[Entry]) -> dict[str, list[str]]:
    """The forms in each column of a table that is headed by tags."""
    forms: dict[str, list[str]] = {}
    for entry in entries:
        for key, values in entry.values.items():
            if key.startswith("+"):
                forms.setdefault(key, []).extend(value for value in values if value != "[]")
    return forms


def _test(entries: list[Entry], tag: str) -> list[str]:
    plain = [entry for entry in entries if entry.stem.isalpha() and len(entry.stem) < 100]
    if not plain or tag in _irregular(entries):
        return []
    lemmas = [entry.values.get("lemma", [entry.stem])[0] for entry in entries]
    lemma = plain[0].values.get("lemma", [plain[0].stem])[0]
    forms = {e.stem: None for e, each in zip(entries, lemmas, strict=True) if each == lemma}
    listed = ", ".join(map(_scalar, forms))
    return [f"    {_scalar(lemma + tag)}: {listed if len(forms) == 1 else f'[{listed}]'}"]


def _alphabet(stems: Iterable[str]) -> list[str]:
    classes: dict[str, list[str]] = {"C": [], "V": [], "Letter": [], "Mark": []}
    symbols = set(_SYMBOL.findall("\n".join(stems)))
    for symbol in sorted(symbols, key=lambda each: (each != each.lower(), nfd(each))):
        classes[_class_of(symbol)].append(symbol)
    lines = []
    for name, members in classes.items():
        if any(re.search(r"[\s,]", symbol) for symbol in members):
            lines.append(f"  {name}: [{', '.join(map(_scalar, members))}]")
        elif members:
            lines.append(f"  {name}: {_scalar(' '.join(members))}")
    return lines


def _class_of(symbol: str) -> str:
    base = nfd(symbol)[0].lower()[0]
    category = unicodedata.category(base)
    if category[0] not in "LM" or (category == "Lm" and base not in "ʼʻˀ"):
        return "Mark"
    if base in _VOWELS and nfc(symbol).lower() not in ("й", "ў"):
        return "V"
    return (
        "C" if category == "Lm" or unicodedata.name(base, "").startswith(_ALPHABETS) else "Letter"
    )


def _scalar(text: str) -> str:
    """Text as YAML: bare where that is safe, and else in quotes."""
    if re.fullmatch(r"(\+?\w|\.\./)([\w+./ -]*[\w/])?", text):
        return text
    quoted = json.dumps(text, ensure_ascii=False)
    return re.sub("[\x7f-\x9f\u2028\u2029\ufffe\uffff]", lambda c: f"\\u{ord(c[0]):04x}", quoted)


def _mapping(values: dict[str, str]) -> str:
    return "{" + ", ".join(f"{key}: {value}" for key, value in values.items() if value) + "}"
