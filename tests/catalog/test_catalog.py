import json
import pickle
import random
import sqlite3
from contextlib import closing, suppress

import pytest
from twoway.machines import copier
from twoway.samples import RECIPE, mutations

from morphkit import Catalog, MorphkitError, MorphkitWarning
from morphkit.catalog.relations import FLAGS, MACHINES, MATCHES, MORPHEMES
from morphkit.formats.redtyp.mysql_dump import read_dump

NASTY = "x'; DROP TABLE matches; --"


def insert(relation, *rows):
    def literal(value):
        escaped = str(value).replace("\\", "\\\\").replace("'", "\\'").replace("\n", "\\r\\n")
        return escaped if isinstance(value, int) else f"'{escaped}'"

    columns = relation.columns[:-1]
    filled = [relation.blank("") | row for row in rows]
    values = ",\n".join(f"({', '.join(literal(row[c]) for c in columns)})" for row in filled)
    return f"INSERT INTO `{relation.name}` (`{'`, `'.join(columns)}`) VALUES\n{values};\n"


DUMP = (
    "-- Made-up patterns\n/*!40101 SET NAMES utf8mb4 */;\n"
    + insert(
        MACHINES,
        {"2-way FST ID": "Long CV ", "FST recipe": RECIPE},
        {"2-way FST ID": "Hard", "FST recipe": "Not done yet"},
    )
    + insert(
        MATCHES,
        {"morpheme ID": "one-PL", "2-way FST ID": "Long CV "},
        {"morpheme ID": "two-DIM", "2-way FST ID": "Hard"},
    )
    + insert(
        MORPHEMES,
        {"morpheme ID": "one-PL", "language": "Mala", "default form name": "Initial CV"},
        {"morpheme ID": "two-DIM", "language": "Malam", FLAGS["affixes"]: 1, "function": NASTY},
    )
)


@pytest.fixture
def db(tmp_path):
    return tmp_path / "my #1?.db"


@pytest.fixture
def catalog(db, write):
    made = Catalog(db)
    assert made.import_redtyp(write("dump.sql", DUMP)) == (2, 2, 1, ["Hard"], True)
    return made


def names(entries):
    return [entry.name for entry in entries]


def execute(db, statement):
    with closing(sqlite3.connect(db)) as connection, connection:
        return connection.execute(statement).fetchall()


def test_without_an_import_it_holds_the_bundled_patterns_and_makes_no_file(db):
    catalog = Catalog(db)
    assert {entry.source for entry in catalog} == {"bundled"}
    assert all(entry.examples and not entry.no_machine for entry in catalog)
    entry = catalog["Agta-Plural"]
    assert all(output in entry.process.apply(word) for word, output in entry.examples)
    assert not db.exists()


def test_an_entry_is_found_by_its_morpheme_or_its_machine(catalog):
    for name in ("one-PL", "Long CV", "long cv "):
        assert catalog[name].process.apply("pa").texts == ["pa:~pa"]
    assert catalog["Long CV"].used_by == ("one-PL",)
    assert "agta-plural" in catalog
    with pytest.raises(MorphkitError, match="Did you mean 'one-PL'"):
        catalog["one-P"]
    assert pickle.loads(pickle.dumps(catalog))["Hard"] == pickle.loads(
        pickle.dumps(catalog["Hard"])
    )


def test_a_row_without_a_machine_is_kept_and_says_so(catalog):
    assert "Not done yet" in catalog["Hard"].no_machine
    with pytest.raises(MorphkitError, match="'two-DIM' has no machine"):
        _ = catalog["two-DIM"].process


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({}, ["one-PL", "two-DIM"]),
        ({"language": "mala"}, ["one-PL"]),
        ({"language": "mal"}, ["one-PL", "two-DIM"]),
        ({"language": "%"}, []),
        ({"function": NASTY}, ["two-DIM"]),
        ({"form": "CV", "affixes": False}, ["one-PL"]),
        ({"affixes": True}, ["two-DIM"]),
        ({"source": "bundled", "language": "Dyirbal"}, ["dyirbal-plural"]),
    ],
)
def test_filters(catalog, filters, expected):
    assert names(catalog.entries(**filters)) == expected


def test_reading_and_importing_again_change_nothing(catalog, db, tmp_path):
    before = db.read_bytes(), db.stat().st_mtime_ns
    assert not catalog.import_redtyp(tmp_path / "dump.sql").changed
    assert len(catalog.entries()) == len(catalog.machines()) == 2
    assert (db.read_bytes(), db.stat().st_mtime_ns) == before


def test_own_patterns_survive_an_import(catalog, write):
    catalog.add(NASTY, copier(), language="Mine", examples={"ab": "ab~ab"}, phonology=True)
    catalog.add("new-PL", copier(join="-"))
    with pytest.warns(MorphkitWarning, match="your own 'new-PL' is kept"):
        assert catalog.import_redtyp(write("new.sql", DUMP.replace("one-PL", "new-PL"))).changed
    assert names(catalog) == ["new-PL", "two-DIM", NASTY]
    assert catalog["new-PL"].process.apply("a").texts == ["a-a"]
    assert catalog[NASTY].examples == [("ab", "ab~ab")]
    assert names(catalog.entries(phonology=True)) == [NASTY]


def test_only_own_patterns_are_replaced_or_removed(catalog, db):
    catalog.add("mine", copier())
    for name, replace in (("mine", False), ("one-PL", True), ("Hard", True), ("agta-plural", True)):
        with pytest.raises(MorphkitError, match="Choose another name"):
            catalog.add(name, copier(), replace=replace)
    catalog.add("mine", copier(join="-"), replace=True)
    assert catalog["mine"].process.apply("a").texts == ["a-a"]
    with pytest.raises(MorphkitError, match="not one of your own"):
        catalog.remove("one-PL")
    catalog.remove("mine")
    assert "mine" not in catalog
    assert execute(db, "SELECT count(*) FROM matches") == [(2,)]


def test_a_wrong_example_is_pointed_out(db):
    with pytest.warns(MorphkitWarning, match="gives a~a for a, not aa"):
        Catalog(db).add("mine", copier(), examples={"a": "aa"})


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (DUMP[:-30], "cut short"),
        (DUMP[: DUMP.index("INSERT INTO `morphemes`")], "no rows of 'morphemes'"),
        (DUMP.replace("'two-DIM', 'Hard'", "'two-DIM', 'Soft'"), "names 'Soft'"),
        (DUMP.replace("`language`", "`tongue`"), "lacks the column 'language'"),
        (RECIPE, "not a whole dump"),
    ],
    ids=range(5),
)
def test_a_bad_dump_changes_nothing(catalog, db, write, tmp_path, text, says):
    before = db.read_bytes()
    for each in (catalog, Catalog(tmp_path / "other.db")):
        with pytest.raises(MorphkitError, match=says):
            each.import_redtyp(write("bad.sql", text))
    assert db.read_bytes() == before
    assert not (tmp_path / "other.db").exists()


def test_an_import_that_fails_halfway_is_taken_back(catalog, db, write):
    execute(db, "CREATE TRIGGER t BEFORE INSERT ON matches BEGIN SELECT RAISE(FAIL, 'no'); END")
    with pytest.raises(MorphkitError):
        catalog.import_redtyp(write("new.sql", DUMP.replace("one-PL", "new-PL")))
    assert names(catalog) == ["one-PL", "two-DIM"]


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda db: execute(db, "PRAGMA user_version = 2"), "update morphkit"),
        (lambda db: execute(db, "PRAGMA application_id = 0"), "another program's"),
        (lambda db: execute(db, "DROP TABLE matches"), "damaged"),
        (lambda db: execute(db, "ALTER TABLE morphemes DROP COLUMN language"), "damaged"),
        (lambda db: db.write_bytes(db.read_bytes()[:6000]), "damaged"),
        (lambda db: db.write_text(DUMP), "not a morphkit catalogue"),
    ],
)
def test_a_newer_foreign_or_damaged_file_is_refused_untouched(catalog, db, tmp_path, spoil, says):
    spoil(db)
    before = db.read_bytes()
    with pytest.raises(MorphkitError, match=says):
        catalog.entries()
    with pytest.raises(MorphkitError, match=says):
        catalog.import_redtyp(tmp_path / "dump.sql")
    with pytest.raises(MorphkitError, match=says):
        catalog.add("mine", copier())
    assert db.read_bytes() == before


def test_a_dump_may_leave_the_columns_to_its_table():
    text = (
        "CREATE TABLE t (a varchar(2), `b c` int, KEY (a));INSERT INTO t VALUES ('i''\\n;',NULL);"
    )
    assert [row.values for row in read_dump(text, "d")] == [{"a": "i'\n;", "b c": None}]


@pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
def test_damage_gives_a_result_or_a_message(catalog, db, write):
    chance, whole, read = random.Random(9), db.read_bytes(), 0
    for text in mutations(DUMP, chance, 120):
        with suppress(MorphkitError):
            catalog.import_redtyp(write("d.sql", text))
            read += len([str(entry) for entry in catalog]) > 0
    for _ in range(120):
        data = bytearray(whole)
        for at in chance.choices([i for i, byte in enumerate(whole) if byte], k=3):
            data[at] = chance.randrange(256)
        db.write_bytes(data)
        with suppress(MorphkitError):
            read += len([(str(e), e.to_dict()) for e in [*catalog, *catalog.machines()]]) > 0
    assert 0 < read < 240


def test_the_commands(cli, write):
    write("dump.sql", DUMP)
    write("long.txt", RECIPE)

    def catalog(*arguments, **options):
        return cli("catalog", *arguments, "--db", "c.db", **options).stdout

    assert catalog("import", "dump.sql") == "2 morphemes, 2 matches and 1 machine\n"
    assert catalog("list", "--no-affixes") == "one-PL\tMala\t\tInitial CV\tLong CV\n"
    assert catalog("apply", "one-PL", stdin="p a\nat\n") == "p a\tpa:~pa\nat\t+?\n"
    catalog("add", "mine", "long.txt", "--language", "=Mine", "--example", "pa", "pa:~pa")
    assert catalog("show", "mine", "--format", "recipe") == RECIPE
    assert "\t'=Mine\t" in catalog("list", "--format", "tsv")
    shown = cli("catalog", "--db", "c.db", "show", "two-DIM", "--format", "json").stdout
    assert "Not done yet" in json.loads(shown)["no_machine"]
    catalog("show", "mine", "-o", "c.db", status=2)
