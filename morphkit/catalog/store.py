"""The catalogue's file. Every name in its SQL comes from `relations`, and every value is bound."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from morphkit.catalog.relations import (
    FLAGS,
    MACHINES,
    MATCHES,
    MORPHEMES,
    RELATIONS,
    Contents,
    SqlTable,
    no_contents,
)
from morphkit.core.errors import MorphkitError, Where

VERSION = 1
_APPLICATION_ID = int.from_bytes(b"mkit")
_OTHER_FILE = "Name another file with --db."
_REBUILD = "Restore it from a backup, or move it away and import again."


def default_path() -> str:
    if chosen := os.environ.get("MORPHKIT_CATALOG"):
        return chosen
    import platformdirs

    return os.path.join(platformdirs.user_data_dir("morphkit"), "catalog.sqlite")


def read(path: str) -> Contents:
    """A file that is not there is an empty catalogue, and is not made."""
    if not os.path.exists(path):
        return no_contents()
    with _connected(path) as db:
        db.execute("BEGIN")
        return _contents(db, path) or no_contents()


@contextmanager
def editing(path: str) -> Iterator[Contents]:
    """The contents, to change in place. What has changed is written, in one transaction."""
    if path == default_path():
        try:
            Path(path).parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = f"cannot make the catalogue's folder '{Path(path).parent}': {error.strerror}"
            fix = "Name another file with --db or $MORPHKIT_CATALOG (in Python: Catalog(PATH))."
            raise MorphkitError(cause, fix=fix) from None
    with _connected(path, "rwc") as db:
        db.execute("BEGIN IMMEDIATE")
        before = _contents(db, path)
        if before is None:
            before = no_contents()
            _create(db)
        after = {relation: dict(rows) for relation, rows in before.items()}
        yield after
        for relation in RELATIONS:
            old, new = before[relation], after[relation]
            condition = " AND ".join(f"`{column}` = ?" for column in relation.key)
            db.executemany(
                f"DELETE FROM `{relation.name}` WHERE {condition}",
                [key for key, row in old.items() if new.get(key) != row],
            )
            db.executemany(
                f"INSERT INTO `{relation.name}` ({_names(relation.columns)}) "
                f"VALUES ({', '.join('?' * len(relation.columns))})",
                [[r[c] for c in relation.columns] for key, r in new.items() if old.get(key) != r],
            )
        db.execute("COMMIT")


@contextmanager
def _connected(path: str, mode: str = "rw") -> Iterator[sqlite3.Connection]:
    """Closing takes back what is not committed. Even a reader may have to undo a crash."""
    if os.path.exists(path) and not os.path.isfile(path):
        raise MorphkitError(f"'{path}' is not a file, so it cannot be a catalogue", fix=_OTHER_FILE)
    try:
        address = f"{Path(path).absolute().as_uri()}?mode={mode}"
        with closing(sqlite3.connect(address, uri=True, isolation_level=None)) as db:
            db.execute("PRAGMA trusted_schema = OFF")
            yield db
    except (sqlite3.Error, UnicodeError) as error:
        raise _explained(error, path) from None


def _explained(error: Exception, path: str) -> MorphkitError:
    code, where = getattr(error, "sqlite_errorcode", 0) & 0xFF, Where(path)
    if code == sqlite3.SQLITE_NOTADB:
        fix = f"{_OTHER_FILE} A MySQL dump is read with: morphkit catalog import DUMP"
        return MorphkitError("this is not a morphkit catalogue", where, fix)
    if code == sqlite3.SQLITE_BUSY:
        return MorphkitError("another program is using the catalogue", where, "Try again later.")
    cannot = (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_FULL)
    if code in (*cannot, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_PERM):
        fix = "Check that its folder exists, has room and may be written to."
        return MorphkitError(f"cannot use the catalogue: {error}", where, fix)
    return MorphkitError(f"the catalogue is damaged: {error}", where, _REBUILD)


def _contents(db: sqlite3.Connection, path: str) -> Contents | None:
    """None if the database is still blank."""
    [(application,)] = db.execute("PRAGMA application_id")
    [(version,)] = db.execute("PRAGMA user_version")
    kinds = dict(db.execute("SELECT name, type FROM sqlite_master"))
    if not (application or version or kinds):
        return None
    if application != _APPLICATION_ID:
        cause = "this database is another program's, not a morphkit catalogue"
        raise MorphkitError(cause, Where(path), _OTHER_FILE)
    if version > VERSION:
        cause = f"this catalogue has schema version {version}; this morphkit reads {VERSION}"
        raise MorphkitError(cause, Where(path), "A newer morphkit wrote it: update morphkit.")
    if version < 1 or any(kinds.get(relation.name) != "table" for relation in RELATIONS):
        raise sqlite3.DatabaseError("a table or the schema version is missing")
    if db.execute("PRAGMA quick_check(1)").fetchall() != [("ok",)]:
        raise sqlite3.DatabaseError("it fails SQLite's own check")
    contents = no_contents()
    for relation, rows in contents.items():
        for values in db.execute(f"SELECT {_names(relation.columns)} FROM `{relation.name}`"):
            if not all(isinstance(value, str | int | None) for value in values):
                raise sqlite3.DatabaseError(f"'{relation.name}' holds a value that is not text")
            record = dict(zip(relation.columns, values, strict=True))
            rows[relation.key_of(record)] = record
    return contents


def _create(db: sqlite3.Connection) -> None:
    for relation in RELATIONS:
        db.execute(f"CREATE TABLE `{relation.name}` ({', '.join(_definitions(relation))})")
    db.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {VERSION}")


def _definitions(relation: SqlTable) -> Iterator[str]:
    for column in relation.columns:
        kind = "INTEGER" if column in FLAGS.values() else "TEXT"
        yield f"`{column}` {kind}" + " NOT NULL" * (column in relation.key)
    yield f"PRIMARY KEY ({_names(relation.key)})"
    for other in (MORPHEMES, MACHINES) if relation == MATCHES else ():
        yield f"FOREIGN KEY ({_names(other.key)}) REFERENCES `{other.name}`"


def _names(columns: Iterable[str]) -> str:
    return ", ".join(f"`{column}`" for column in columns)
