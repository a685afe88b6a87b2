"""The three tables of Dolatian and Heinz (2019), under the names that RedTyp gives them."""

from __future__ import annotations

from dataclasses import dataclass

Record = dict[str, str | int | None]
"""A row, by column."""

MORPHEME_ID, MACHINE_ID = "morpheme ID", "2-way FST ID"
SOURCE = "source"
"""Our one column more: whether a row is RedTyp's or the user's."""
REDTYP, USER, BUNDLED = "redtyp", "user", "bundled"

FLAGS = {
    "allomorphy": "Shows allomorphy?",
    "segmentalism": "Has segmentalism?",
    "deeply_searched": "Deeply searched?",
    "affixes": "involves affixes?",
    "affix_incorporation": "affix incorporation?",
    "phonology": "Involves phonological processes?",
    "too_ambiguous": "data too ambiguous?",
    "language_specific": "language specific",
}
"""The boolean columns, by the names that options and keyword arguments have."""


@dataclass(frozen=True)
class SqlTable:
    name: str
    key: tuple[str, ...]
    others: tuple[str, ...]

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.key, *self.others, SOURCE)

    def blank(self, source: str) -> Record:
        values: Record = {column: 0 if column in FLAGS.values() else "" for column in self.columns}
        return values | {SOURCE: source}

    def key_of(self, record: Record) -> tuple[str, ...]:
        return tuple(str(record[column]) for column in self.key)


MACHINES = SqlTable(
    "2-way FST",
    (MACHINE_ID,),
    ("example data", "description", "FST diagram", "language specific", "FST recipe", "FST code"),
)
MORPHEMES = SqlTable(
    "morphemes",
    (MORPHEME_ID,),
    (
        "language",
        "function",
        "default form name",
        "sources",
        "description",
        "example data",
        "Ambiguity",
        "Shows allomorphy?",
        "Has segmentalism?",
        "Deeply searched?",
        "possible vowel modifications?",
        "Morpho-phonological subconstituents involved",
        "involves affixes?",
        "affix incorporation?",
        "Involves phonological processes?",
        "data too ambiguous?",
        "Miscellaneous",
    ),
)
MATCHES = SqlTable("matches", (MORPHEME_ID, MACHINE_ID), ())
RELATIONS = (MACHINES, MORPHEMES, MATCHES)

Contents = dict[SqlTable, dict[tuple[str, ...], Record]]
"""A whole catalogue: the rows of each table, by their keys."""


def no_contents() -> Contents:
    return {relation: {} for relation in RELATIONS}
