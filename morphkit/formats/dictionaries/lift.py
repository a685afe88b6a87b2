"""LIFT, the XML in which FieldWorks, WeSay and Lexique Pro exchange dictionaries."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from morphkit.core import limits
from morphkit.core.errors import MorphkitError, Where
from morphkit.core.symbols import nfc
from morphkit.core.text import beginning, decode
from morphkit.formats.dictionaries.dictionary import (
    Dictionary,
    Fields,
    Sense,
    check_size,
    columns_of,
    declared_encoding,
)

_IN_LANGUAGES = ("lexical-unit", "citation", "variant", "pronunciation", "definition", "note")
_MEANINGS = ("gloss", "definition")


def looks_like_xml(start: str) -> bool:
    return bool(re.match(r"\s*<(\?xml|!--|!DOCTYPE|lift[\s>/])", start))


def read_lift(data: bytes, name: str) -> Dictionary:
    """A text in the language xx is in the column gloss_xx; that in the main one also in gloss."""
    declared = re.match(r"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", beginning(data))
    with declared_encoding(declared[1] if declared else None, name):
        text = decode(data, name)
    reader = _Reader(name)
    reader.parse(text)
    for column, languages in reader.languages.items():
        english = column in _MEANINGS and "en" in languages
        main = f"{column}_{'en' if english else languages.most_common(1)[0][0]}"
        for _, fields in reader.senses if column in (*_IN_LANGUAGES, "gloss") else ():
            if main in fields:
                fields[column] = fields[main]
    usual = {
        "stem": ["lexical-unit", "citation"],
        "gloss": _MEANINGS,
        "pos": ["grammatical-info"],
        "kind": ["morph-type"],
    }
    return Dictionary("lift", name, reader.senses, columns_of(reader.senses), usual)


class _Reader:
    """Builds the tree of one entry at a time. Nothing but the text at hand is ever loaded."""

    def __init__(self, name: str) -> None:
        self.senses: list[Sense] = []
        self.languages: dict[str, Counter[str]] = {}
        self._name = name
        self._tree = TreeBuilder()
        self._depth = self._line = self._size = 0
        self._deepest = limits.limit("nesting")
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._doctype
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._tree.data

    def parse(self, text: str) -> None:
        body = text.lstrip()
        self._blank_lines = text.count("\n", 0, len(text) - len(body))
        try:
            self._parser.Parse(body, True)
        except expat.ExpatError as error:
            raise MorphkitError(
                f"this is not valid XML: {expat.ErrorString(error.code)}",
                Where(self._name, self._blank_lines + error.lineno, error.offset + 1),
                "Export the dictionary again. In a text, write & as &amp; and < as &lt;.",
            ) from None

    def _where(self) -> Where:
        return Where(self._name, self._blank_lines + self._parser.CurrentLineNumber)

    def _doctype(self, _name: str, system: str | None, _public: str | None, own: bool) -> None:
        if system or own:
            cause = "this DOCTYPE declares entities or names an outside file, and neither is loaded"
            fix = "LIFT needs no DOCTYPE: delete it, and write out each entity that it declares."
            raise MorphkitError(cause, self._where(), fix)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth == 1 and tag != "lift":
            cause = f"this XML is no LIFT dictionary: it begins with <{tag:.40}>, not <lift>"
            fix = "Export the lexicon as LIFT, and name the file that ends in .lift."
            raise MorphkitError(cause, self._where(), fix)
        if self._depth == 2:
            self._line = self._where().line
        elif self._depth > self._deepest:
            raise limits.exceeded("nesting", "the file", self._where())
        self._tree.start(tag, attributes)

    def _end(self, tag: str) -> None:
        element = self._tree.end(tag)
        self._depth -= 1
        if self._depth == 1:
            if tag == "entry" and not element.get("dateDeleted"):
                self._entry(element)
            element.clear()

    def _entry(self, entry: Element) -> None:
        shared = self._fields(entry)
        _add(shared, "id", entry.get("id"))
        for fields in [*self._senses(entry, shared)] or [shared]:
            self.senses.append(Sense(self._line, fields))

    def _senses(self, parent: Element, inherited: Fields) -> Iterator[Fields]:
        for sense in parent:
            if sense.tag in ("sense", "subsense"):
                fields = inherited | self._fields(sense)
                self._size += len(fields)
                check_size(self._size, self._name, self._line)
                word = {k: v for k, v in fields.items() if not k.startswith(_MEANINGS)}
                if len(word) < len(fields) or sense.find("subsense") is None:
                    yield fields
                yield from self._senses(sense, word)

    def _fields(self, parent: Element) -> Fields:
        fields: Fields = {}
        for child in parent:
            if child.tag == "trait":
                _add(fields, child.get("name"), child.get("value"))
            elif child.tag == "grammatical-info":
                _add(fields, child.tag, child.get("value"))
                for trait in child.findall("trait"):
                    _add(fields, trait.get("name"), trait.get("value"))
            elif child.tag == "gloss":
                self._add_form(fields, child.tag, child)
            elif child.tag in _IN_LANGUAGES:
                for form in child.findall("form"):
                    self._add_form(fields, child.tag, form)
            elif child.tag == "field":
                column = child.get("type") or child.get("name") or child.tag
                for form in child.findall("form"):
                    _add(fields, column, _text(form))
        return fields

    def _add_form(self, fields: Fields, column: str, form: Element) -> None:
        language = form.get("lang", "und")
        if "audio" not in language and (text := _text(form)).strip():  # else a recording's name
            self.languages.setdefault(column, Counter())[language] += 1
            _add(fields, f"{column}_{language}", text)


def _text(form: Element) -> str:
    """Early versions of LIFT have the text directly in the form."""
    text = form.find("text")
    return form.text or "" if text is None else "".join(text.itertext())


def _add(fields: Fields, column: str | None, value: str | None) -> None:
    if column and value and (value := " ".join(value.split())):
        fields.setdefault(column, []).append(nfc(value))
