"""The shape of a lexicon's `file`: a path, or the long form that says how to read it."""

from __future__ import annotations

from morphkit.formats.dictionaries.reading import FORMATS
from morphkit.grammar.syntax.schema import TEXT, Field, Keyword, OneOf, Record, map_of, one_or_list

_TEXTS = one_or_list(TEXT)
_LONG_FORM = Record(
    {
        "path": Field(TEXT, "The file, relative to the grammar.", required=True),
        "columns": Field(
            map_of(_TEXTS), "Our name (stem, gloss, a feature…) → the file's column or marker."
        ),
        "where": Field(map_of(_TEXTS), "Column → values; the rows with one of them are kept."),
        "unknown": Field(
            Keyword(("error", "skip")), "What to do with stems that the alphabet cannot spell."
        ),
        "format": Field(Keyword(FORMATS), "The file's format, if its content does not tell it."),
    },
    noun="{path: …}",
)
FILE = Field(
    one_or_list(OneOf(TEXT, _LONG_FORM)),
    "A list of stems, a table, or a Toolbox, LIFT, CLDF or Hunspell dictionary.",
)
