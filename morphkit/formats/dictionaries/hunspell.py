"""The word list of a Hunspell spelling checker, as its manual page hunspell(5) describes it.

The .aff file beside it tells the encoding and how flags are written. Its affix rules are not read.
"""

from __future__ import annotations

import os
import re

from morphkit.core.errors import MorphkitError, Where, warn
from morphkit.core.text import beginning, code_page, decode
from morphkit.formats.dictionaries.dictionary import (
    Dictionary,
    Fields,
    Files,
    Sense,
    columns_of,
    declared_encoding,
    read_if_present,
)

_COUNT = re.compile(r"\s*[0-9]+[ \t]*(?:[#\t].*)?$", re.MULTILINE)
_DESCRIPTION = re.compile(r"\t| (?=\S\S:)")
_SLASH = re.compile(r"(?<=[^\\])/")
_PYTHON_NAMES = {"microsoft-cp1251": "cp1251", "tis620-2533": "tis-620"}
_KINDS = {
    "FORBIDDENWORD": "forbidden",
    "NEEDAFFIX": "bound stem",
    "PSEUDOROOT": "bound stem",
    "ONLYINCOMPOUND": "bound stem",
}


def looks_like_hunspell(start: str, path: str) -> bool:
    return path.lower().endswith(".dic") and bool(_COUNT.match(start))


def read_hunspell(path: str, files: Files) -> Dictionary:
    name, (base, suffix) = files.shown(path), os.path.splitext(path)
    affix_path = base + (".AFF" if suffix.isupper() else ".aff")
    affix_data = read_if_present(files, affix_path)
    settings = _Settings(affix_data, files.shown(affix_path))
    with declared_encoding(settings.encoding, files.shown(affix_path)):
        text = decode(files.read(path), name)
    if count := _COUNT.match(text):
        text = "\n" * count[0].count("\n") + text[count.end() :]
    senses = [
        Sense(number, settings.entry(line.strip(), name, number))
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip() and line[0] not in "#\t"
    ]
    if affix_data is None and (flagged := [line for line, fields in senses if "flags" in fields]):
        warn(
            f"there is no '{files.shown(affix_path)}', so each character after / is read as a flag",
            Where(name, flagged[0]),
            "Put the dictionary's .aff file beside it.",
        )
    usual = {"stem": ["word"], "pos": ["po"], "flags": ["flags"], "kind": ["kind"]}
    return Dictionary("hunspell", name, senses, columns_of(senses), usual)


class _Settings:
    """What an .aff file says about the reading of its .dic file."""

    def __init__(self, data: bytes | None, name: str) -> None:
        self.encoding = None
        if data is not None:
            # A long comment may stand before the setting.
            start = beginning(data) + "\n" + data.decode("latin-1")
            found = re.search(r"^SET[ \t]+(\S+)", start, re.MULTILINE)
            self.encoding = _PYTHON_NAMES.get(found[1].lower(), found[1]) if found else "latin-1"
        # Even in UTF-8, comments and flags are often in single bytes.
        with code_page("latin-1"), declared_encoding(self.encoding, name):
            lines = [line.split() for line in decode(data or b"", name).split("\n")]
        values: dict[str, list[list[str]]] = {}
        for words in lines:
            if len(words) > 1:
                values.setdefault(words[0], []).append(words[1:])
        self._style = values.get("FLAG", [[""]])[0][0]
        # The first line of each of these tables is its length.
        self._flag_sets = [words[0] for words in values.get("AF", [])[1:]]
        self._descriptions = values.get("AM", [])[1:]
        self._kinds = {values[key][0][0]: kind for key, kind in _KINDS.items() if key in values}

    def entry(self, line: str, name: str, number: int) -> Fields:
        entry, *described = _DESCRIPTION.split(line, 1)
        word, *flagged = _SLASH.split(entry, 1)
        fields = {"word": [word.replace("\\/", "/").strip()]}
        parts = described[0].split() if described else []
        if flagged and (written := flagged[0].split()):
            parts = written[1:] + parts
            if flags := self._flags(written[0], Where(name, number)):
                fields["flags"] = flags
            if kinds := [kind for flag, kind in self._kinds.items() if flag in flags]:
                fields["kind"] = kinds
        if parts and self._descriptions and parts[0].isdecimal():
            parts = self._descriptions[_index(parts[0], len(self._descriptions), name, number)]
        for part in parts:
            if part[2:3] == ":" and part[3:]:
                fields.setdefault(part[:2], []).append(part[3:])
        return fields

    def _flags(self, text: str, where: Where) -> list[str]:
        if self._flag_sets:
            text = self._flag_sets[_index(text, len(self._flag_sets), where.file, where.line)]
        if self._style == "num":
            return [flag for flag in text.split(",") if flag]
        return re.findall("..?", text) if self._style == "long" else list(text)


def _index(text: str, count: int, name: str, line: int) -> int:
    """Where the .aff file numbers its sets of flags or descriptions, an entry gives the number."""
    if not (re.fullmatch("[0-9]{1,9}", text) and 1 <= int(text) <= count):
        cause = f"'{text:.40}' is not among the {count:,} numbered sets of the .aff file"
        fix = "Check that the .dic and the .aff file belong together."
        raise MorphkitError(cause, Where(name, line), fix)
    return int(text) - 1
