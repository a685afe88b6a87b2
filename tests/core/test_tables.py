"""Tables as people and spreadsheets write them. An unexpected warning fails a test."""

import csv
import datetime
import io
import random
import re
import warnings
import zipfile

import openpyxl
import pytest

import morphkit
from morphkit import MorphkitError, MorphkitWarning
from morphkit.core.tables import read_table

pytestmark = pytest.mark.filterwarnings("error::morphkit.MorphkitWarning")


def cells(data, column="stem"):
    data = data.encode() if isinstance(data, str) else data
    return [row.cells for row in read_table(data, "t", column).rows]


@pytest.mark.parametrize("delimiter", "\t,;")
@pytest.mark.parametrize(
    "rows",
    [
        [["mke", "h", '"'], ["mti", "x", "tree"], ["mto", "x", '"']],
        [["mke", '"', "wife"], ["mti", '"', "tree"], ["mto", "x", "river"]],
        [["mke", '"', '"'], ["mti", "x", "tree"]],
        [["mke", "h", '"'], ["mti", "x", '"']],
        [["mke", "h", '"'], ["mti", "x", "tree"]],
    ],
)
def test_ditto_marks_lose_no_row(delimiter, rows):
    text = "\n".join(map(delimiter.join, [["stem", "class", "gloss"], *rows]))
    with pytest.warns(MorphkitWarning, match='t:2: the " on line'):
        assert cells(text) == rows


@pytest.mark.parametrize("cell", ['"ta', '"ta"ta', '"big" house', '5"', 'a "b" c'])
def test_between_tabs_a_quote_that_quotes_no_cell_is_kept(cell):
    rows = cells(f'stem\tgloss\n{cell}\t"x ""y"""\npa\t{cell}\n')
    assert rows == [[cell, 'x "y"'], ["pa", cell]]


def test_two_stray_quotes_do_not_join_the_rows_between_them():
    text = 'stem\tgloss\npa\t"nail\nta\ttree\nka\tof 5"\n'
    with pytest.warns(MorphkitWarning, match="t:2:"):
        assert cells(text) == [["pa", '"nail'], ["ta", "tree"], ["ka", 'of 5"']]
    with pytest.warns(MorphkitWarning, match="t:2: a quoted cell runs over .* lines 2 to 4"):
        assert cells(text.replace("\t", ",")) == [["pa", "nail\nta,tree\nka,of 5"]]
    with pytest.raises(MorphkitError, match="t:2: a quoted cell does not end"):
        cells('stem,gloss\npa,"nail\nta,tree\nka,"stone"\n')


@pytest.mark.parametrize("delimiter", "\t,;")
def test_a_line_break_in_a_cell_is_no_cause_for_a_warning(delimiter):
    text = 'stem|gloss|class\npa|"one\ntwo"|x\nta|"a|b"|y\n'.replace("|", delimiter)
    rows = read_table(text.encode(), "t", "stem").rows
    assert rows == [(2, ["pa", "one\ntwo", "x"]), (4, ["ta", f"a{delimiter}b", "y"])]


def test_what_the_csv_module_writes_is_read_back_or_else_warned_of():
    rng, warned = random.Random(1), 0
    for _ in range(1500):
        delimiter = rng.choice("\t,;")
        rows = [
            ["".join(rng.choices('aaab ",;\n', k=rng.randint(0, 4))).strip() for _ in range(2)]
            + ["z"]
            for _ in range(3)
        ]
        out = io.StringIO()
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(out, delimiter=delimiter, quoting=quoting).writerows([["stem", "a", "b"], *rows])
        with warnings.catch_warnings(record=True, action="always") as caught:
            found = cells(out.getvalue())
        warned += bool(caught)
        assert found == rows or caught, out.getvalue()
    assert warned < 75


@pytest.mark.parametrize("delimiter", "\t,")
@pytest.mark.parametrize("extra", ["{0}", "{0}{0}", "{0}note", "\t", " "])
def test_the_end_of_one_row_does_not_change_the_separator(delimiter, extra):
    text = f"mtu|mtu|N;NOM;SG\nmtu|mtus|N;NOM;PL{extra.format('|')}\n".replace("|", delimiter)
    assert [row[:3] for row in cells(text, "lemma")] == [
        ["mtu", "mtu", "N;NOM;SG"],
        ["mtu", "mtus", "N;NOM;PL"],
    ]


def test_a_row_that_is_taken_for_the_header_is_reported():
    with pytest.warns(MorphkitWarning, match="t:3: this line is taken for the header"):
        cells("word,gloss\ndaun,leaf\nbatang,stem\nakar,root\n")
    with pytest.warns(MorphkitWarning, match="t:2: this line is taken for the header"):
        cells("set\nstem\nmet\n")
    assert cells("My nouns\nstem\nmet\n") == cells("Nouns\n\nstem\nmet\n") == [["met"]]


def workbook(*sheets, merged=(), hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{number}")
        sheet.sheet_state = "hidden" if number in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for span in merged:
            sheet.merge_cells(span)
    book.active = min(set(range(len(sheets))) - set(hidden))
    book.save(out := io.BytesIO())
    return out.getvalue()


def edited(data, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(out := io.BytesIO(), "w") as z,
    ):
        for name in source.namelist():
            z.writestr(name, re.sub(old, new, source.read(name)))
    return out.getvalue()


def test_a_merged_cell_gives_its_value_to_all_that_it_covers():
    rows = [["Nouns"], ["stem", "class", "+Du", "+Pl"], ["mtu", "h", "watu"], ["mke"], ["mti"]]
    found = cells(workbook(rows, merged=["A1:D1", "B3:B4", "C3:D3"]))
    assert found == [["mtu", "h", "watu", "watu"], ["mke", "h"], ["mti"]]


def test_a_merged_header_is_no_stem_and_nor_is_a_heading():
    rows = [["stem", "class"], [], ["people"], ["mtu", "h"]]
    with pytest.warns(MorphkitWarning, match="t:3: .* heading"):
        assert cells(workbook(rows, merged=["A1:A2", "A3:B3"])) == [["mtu", "h"]]


def test_a_formula_counts_by_its_stored_value():
    data = workbook([["stem", "class"], ["mtu", "h"], ["mke", "=B2"]])
    for uncomputed in (data, edited(data, rb"<v ?/>|<v></v>", b"<v>0</v>")):
        with pytest.warns(MorphkitWarning, match="t:3: B3 is a formula with no stored value"):
            assert cells(uncomputed)[1] == ["mke"]
    formula = rb'<c r="B3">.*?</c>'
    stored = b'<c r="B3" t="str"><f>B2</f><v>%s</v></c>'
    assert cells(edited(data, formula, stored % b"h"))[1] == ["mke", "h"]
    assert cells(edited(data, formula, stored % b""))[1] == ["mke"]


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#NAME?", "#DIV/0!", "#WERT!", "#¡REF!"])
def test_a_spreadsheets_error_is_no_value(error):
    for data in (workbook([["stem", "class"], ["mtu", error]]), f"stem,class\nmtu,{error}"):
        with pytest.warns(MorphkitWarning, match=f"t:2: .*{re.escape(error)} in B2"):
            assert cells(data) == [["mtu"]]


def test_a_date_that_excel_made_of_two_numbers_is_reported():
    book, data, day = openpyxl.Workbook(), io.BytesIO(), datetime.date(2020, 1, 2)
    for row in (["stem", "class", "checked"], ["mtu", day, day]):
        book.active.append(row)
    book.active["B2"].number_format = "d-mmm"
    book.save(data)
    with pytest.warns(MorphkitWarning, match="t:2: .* made a date .*: B2\n"):
        cells(data.getvalue())


def test_the_visible_sheet_is_read():
    old, new = [["stem"], ["old"]], [["stem"], ["new"]]
    assert cells(workbook(old, new, hidden=[0])) == [["new"]]
    assert cells(workbook([["Read me"]], new)) == [["new"]]
    with pytest.warns(MorphkitWarning, match="only the sheet 'S1' is read, not 'S0'"):
        assert cells(workbook(old, [["new"]], hidden=[0])) == [["new"]]
    with pytest.warns(MorphkitWarning, match="only the sheet 'S0' is read, not 'S1'"):
        assert cells(workbook(old, new)) == [["old"]]


def test_a_workbook_declares_no_entity_and_stays_within_the_limit():
    data = workbook([["stem", "class"], ["mtu", "h"], ["mke"]], merged=["B2:B3"])
    with pytest.raises(MorphkitError, match="not a readable"):
        cells(edited(data, b"<worksheet", b'<!DOCTYPE w [<!ENTITY e "x">]><worksheet'))
    with pytest.raises(MorphkitError, match="not a readable"):
        cells(edited(data, b'<row r="3"', b'<row r="2000000000"'))
    assert cells(edited(data, b"B2:B3", b"B2:XFD1048576")) == [["mtu", "h"], ["mke", "h"]]
    with morphkit.limits(max_file_size=len(data)), pytest.raises(morphkit.LimitError):
        cells(data)


def test_any_text_gives_rows_or_a_message_and_loses_no_letter():
    rng = random.Random(2)
    for _ in range(3000):
        text = "".join(rng.choices('ab""\t\t,;\n\n ', k=rng.randint(0, 30)))
        try:
            with warnings.catch_warnings(action="ignore"):
                found = "".join(cell for row in cells(text) for cell in row)
        except MorphkitError as error:
            assert error.where.line
        else:
            assert re.sub("[^ab]", "", found) == re.sub("[^ab]", "", text)


def test_a_damaged_workbook_gives_rows_or_a_message():
    rng, outcomes = random.Random(4), set()
    data = workbook([["stem", "class"], ["mtu", "h"], ["mke"], ["mti", "=B2"]], merged=["B2:B3"])
    targets = [b"B2:B3", b'r="3"', b'r="B4"', b"<f>", b"inlineStr", b"visible", b"sheet1", b"<v"]
    pieces = [b"", b"B3:A1", b"A:A", b"A0:C9", b'r="0"', b'r="x"', b"<", b"s", b"e", b"hidden"]
    for _ in range(150):
        damaged = edited(data, rng.choice(targets), rng.choice(pieces))
        try:
            with warnings.catch_warnings(action="ignore"):
                cells(damaged if rng.random() < 0.9 else damaged[: rng.randrange(4, len(damaged))])
            outcomes.add("read")
        except MorphkitError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
