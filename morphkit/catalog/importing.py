"""From RedTyp's MySQL dump to the rows of the catalogue."""

from __future__ import annotations

from typing import NamedTuple

from morphkit.catalog.entry import machine_in
from morphkit.catalog.relations import (
    FLAGS,
    MACHINE_ID,
    MACHINES,
    MATCHES,
    MORPHEMES,
    REDTYP,
    RELATIONS,
    SOURCE,
    Contents,
    Record,
    SqlTable,
    no_contents,
)
from morphkit.core.errors import MorphkitError, Where, warn
from morphkit.core.files import PathLike
from morphkit.core.text import read_text
from morphkit.formats.redtyp.mysql_dump import DumpRow, read_dump

WHERE_TO_GET_IT = "RedTyp.sql is at https://github.com/jhdeov/RedTyp (CC BY-NC 4.0)."


class Imported(NamedTuple):
    """What a dump holds. `without_machine` names the machine rows that hold none."""

    morphemes: int
    matches: int
    machines: int
    without_machine: list[str]
    changed: bool = True
    """False if the catalogue held all of this already."""


def read_redtyp(path: PathLike) -> Contents:
    relations = {relation.name.casefold(): relation for relation in RELATIONS}
    contents, places = no_contents(), {}
    for row in read_dump(read_text(path), str(path)):
        if relation := relations.get(row.table.casefold()):
            record = _record(relation, row)
            key = relation.key_of(record)
            if contents[relation].setdefault(key, record) != record:
                cause = f"'{row.table}' has two different rows called '{key[0]}'"
                raise MorphkitError(cause, row.where, "Rename or remove one.")
            places[key] = row.where
    if missing := [relation.name for relation in RELATIONS if not contents[relation]]:
        cause = f"this is not a whole dump of RedTyp: it has no rows of '{missing[0]}'"
        raise MorphkitError(cause, Where(str(path)), WHERE_TO_GET_IT)
    for match in contents[MATCHES]:
        for name, relation in zip(match, (MORPHEMES, MACHINES), strict=True):
            if (name,) not in contents[relation]:
                cause = f"this match names '{name}', which '{relation.name}' lacks"
                fix = "The dump may be cut short: get it again."
                raise MorphkitError(cause, places[match], fix)
    return contents


def _record(relation: SqlTable, row: DumpRow) -> Record:
    values = {column.casefold(): value for column, value in row.values.items()}
    record = relation.blank(REDTYP)
    for column in (*relation.key, *relation.others):
        if column.casefold() not in values:
            cause = f"'{row.table}' lacks the column '{column}'"
            raise MorphkitError(cause, row.where, WHERE_TO_GET_IT)
        value = values[column.casefold()]
        if column in FLAGS.values():
            if value not in ("0", "1"):
                raise MorphkitError(f"'{column}' must be 0 or 1, but is '{value}'", row.where)
            record[column] = int(value == "1")
        elif column in relation.key:
            record[column] = " ".join((value or "").split())
            if not record[column]:
                raise MorphkitError(f"this row has no '{column}'", row.where)
        else:
            record[column] = value
    return record


def summary(dump: Contents) -> Imported:
    """Reads each recipe, so that its typos are reported now."""
    without = []
    for record in dump[MACHINES].values():
        try:
            usable = machine_in(record) is not None
        except MorphkitError as error:
            warn(f"{error.cause}; the row is kept, but cannot be run", error.where, error.fix)
            usable = False
        if not usable:
            without.append(str(record[MACHINE_ID]))
    machines = len(dump[MACHINES]) - len(without)
    return Imported(len(dump[MORPHEMES]), len(dump[MATCHES]), machines, without)


def merge(dump: Contents, contents: Contents) -> bool:
    """Put a dump in place of RedTyp's rows, around the user's own. Says if anything changed."""
    before = {relation: dict(rows) for relation, rows in contents.items()}
    for relation, rows in before.items():
        contents[relation] = {key: row for key, row in rows.items() if row[SOURCE] != REDTYP}
    own = {key[0] for relation in (MORPHEMES, MACHINES) for key in contents[relation]}
    for relation, rows in dump.items():
        for key, record in rows.items():
            if own.isdisjoint(key):
                contents[relation][key] = record
            elif relation != MATCHES:
                fix = "To have RedTyp's, remove yours and import again."
                warn(f"your own '{key[0]}' is kept in place of RedTyp's", fix=fix)
    return contents != before
