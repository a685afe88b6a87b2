"""Classes, conditions, irregular forms, lemmas, and lexicons in files as people save them."""

import io
import itertools
import pickle
import unicodedata
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import openpyxl
import pynini
import pytest
from pynini.lib import byte

import morphkit
from morphkit.grammar.grammar import loaded_of

ALPHABET = {"C": "p t k s n ng ŋ", "V": "a e i é", "Mark": "-"}
SLOTS = [
    {
        "+Sg": [],
        "+Pl": {
            "cases": [
                {"if": {"class": "human"}, "copy": "all", "join": "-"},
                {"if": "+Poss", "suffix": "i"},
                {"suffix": "s"},
            ]
        },
    },
    {"": [], "+Poss": {"suffix": "na", "unless": {"class": "place"}}},
]
ROWS = [
    ["stem", "lemma", "class", "+Pl"],
    ["pé", "", "human", ""],
    ["ta", "TAKE", "", ""],
    ["kit", "", "place", "kat|ket"],
]
FORMS = {
    "pé+Pl+Poss": ["pé-péna"],
    "TAKE+Pl": ["tas"],
    "TAKE+Pl+Poss": ["taina"],
    "kit+Pl": ["kat", "ket"],
    "kit+Sg": ["kit"],
    "kit+Sg+Poss": [],
    "ta+Sg": [],
}


def grammar_with(**lexicon):
    return morphkit.Grammar(alphabet=ALPHABET, lexicon={"n": lexicon}, words={"n": SLOTS})


def check_forms(grammar):
    for analysis, forms in FORMS.items():
        assert grammar.generate(analysis).texts == forms
        for form in forms:
            assert grammar.analyze(form).texts == [analysis]
    assert grammar.analyze("kits").texts == []
    assert "tags" in grammar.generate("TAKE+Du").note


def test_inline_stems():
    stems = [
        {"stem": "pé", "class": "human"},
        {"stem": "ta", "lemma": "TAKE"},
        {"stem": "kit", "class": "place", "forms": {"+Pl": ["kat", "ket"]}},
    ]
    check_forms(grammar_with(stems=stems))


def table(separator=",", ending="\n", cell="{}", rows=ROWS):
    return ending.join(separator.join(map(cell.format, row)) for row in rows)


def workbook():
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in [["My nouns"], [], *ROWS]:
        book.active.append(row)
    book.save(out)
    return out.getvalue()


SAVED = {
    "commas": table().encode(),
    "semicolons": table(";", "\r\n").encode("utf-8-sig"),
    "tabs, UTF-16": table("\t", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": table("\t").encode("utf-16-be"),
    "CR, NFD": unicodedata.normalize("NFD", table(ending="\r")).encode(),
    "spaces and blank rows": table(ending="\n,,,\n\n", cell="{}  ").encode(),
    "quoted": table(cell='"{}"').encode(),
    "title": ("Nouns, by stem; 2nd list\n\n" + table(";")).encode(),
    "capitals": table(rows=[[title.upper() for title in ROWS[0]], *ROWS[1:]]).encode(),
    "workbook": workbook(),
}


@pytest.mark.parametrize("name", ["nouns.csv", "nouns.txt"])
@pytest.mark.parametrize("way", SAVED)
def test_a_table_as_people_save_it(write, way, name):
    check_forms(grammar_with(file=write(name, SAVED[way])))


def test_a_plain_list_may_hold_the_word_stem(write):
    path = write("stems.txt", "# nouns\nset\nstem\n\nmet \n")
    grammar = morphkit.Grammar(alphabet={"S": "s t e m"}, lexicon={"n": {"file": path}})
    assert all(grammar.analyze(word) for word in ("set", "stem", "met"))


def test_a_quote_that_is_not_closed_loses_no_rows(write):
    rows = [["stem", "class"], ["pa", '"x'], ["ta", "y"]]
    assert grammar_with(file=write("n.tsv", table("\t", rows=rows))).analyze("ta")
    with pytest.raises(morphkit.MorphkitError, match=r"n.csv:2: a quoted cell does not end"):
        grammar_with(file=write("n.csv", table(rows=rows)))


def test_a_bad_stem_is_reported_with_its_line(write):
    with pytest.raises(morphkit.MorphkitError, match=r"stems.txt:3:2: 'o'"):
        grammar_with(file=write("stems.txt", "pa\n\npo\n"), guess={"pattern": "C", "class": "x"})


def test_a_code_page_is_read_only_when_named(cli, write):
    write("stems.txt", "pa\npé\n".encode("cp1252"))
    write("g.yaml", "morphkit: 1\nalphabet: {S: p a é}\nlexicon: {n: {file: stems.txt}}")
    refusal = cli("analyze", "g.yaml", "pé", status=2).stderr
    assert "stems.txt:2" in refusal
    assert "--encoding" in refusal
    words = "pé\n".encode("cp1252")
    assert cli("analyze", "g.yaml", "--encoding", "cp1252", stdin=words).stdout == "pé\tpé\n"


def test_guessed_stems_take_the_features_of_their_guess():
    guesses = [{"pattern": "C V", "class": "human"}, "C V C"]
    grammar = grammar_with(stems=["pa"], guess=guesses)
    assert grammar.generate("ti+Pl") == [("ti-ti", 0, True)]
    assert grammar.generate("tik+Pl").texts == ["tiks"]
    assert grammar.generate("pa+Pl") == [("pas", 0, False)]


def test_an_accent_can_be_a_symbol_of_its_own():
    grammar = morphkit.Grammar(
        alphabet={"S": ["p", "a", "\u0301"]},
        lexicon={"n": {"guess": ".+"}},
        words={"n": [{"+High": {"suffix": "\u0301"}}]},
    )
    assert grammar.generate("pa+High").texts == ["pá"]
    assert grammar.analyze("pá").texts == ["pa+High"]


@pytest.mark.parametrize("kinds", [["prefix"], ["suffix", "prefix"], ["both"]])
def test_eight_slots_of_six_entries_are_not_multiplied_out(kinds):
    affixes = ["".join(pair) for pair in itertools.product("ptksnŋ", "aeié")]

    def entry(kind, text):
        return [{"prefix": text}, {"suffix": text}] if kind == "both" else {kind: text}

    slots = [
        {f"+S{s}E{e}": entry(kinds[s % len(kinds)], affixes[4 * e + s % 4]) for e in range(6)}
        for s in range(8)
    ]
    grammar = morphkit.Grammar(
        alphabet=ALPHABET, lexicon={"n": {"stems": ["tik"]}}, words={"n": slots}
    )
    analysis = "tik" + "".join(f"+S{s}E{s * 5 % 6}" for s in range(8))
    (form,) = grammar.generate(analysis).texts
    assert len(form) == 3 + 16 * (2 if kinds == ["both"] else 1)
    assert grammar.analyze(form).texts == [analysis]
    assert len(loaded_of(grammar).tables.machine.firsts) < 500


@pytest.mark.parametrize("way", ["bytes", "all bytes", "utf8", "symbols"])
def test_a_process_composes_with_pynini_in_either_order(way):
    double = morphkit.Grammar(alphabet=ALPHABET).process({"copy": "all"})
    table = morphkit.Grammar(alphabet=ALPHABET).process([]).fst.input_symbols()
    with pynini.default_token_type({"utf8": "utf8", "symbols": table}.get(way, "byte")):
        letters = byte.BYTE if way == "all bytes" else pynini.union(*"ptksnŋaeié-")
        letters |= "ng" if way == "symbols" else "g"
        rule = pynini.cdrewrite(pynini.cross("a", "é"), "ŋ", "", letters.closure())
    if way == "symbols":
        rule.set_input_symbols(table).set_output_symbols(table)
    assert (double @ rule).apply("angaŋ").texts == ["angaŋéngaŋ"]
    assert (rule @ double).apply("angaŋa").texts == ["angaŋéangaŋé"]
    assert (double @ rule).unapply("angaŋéngaŋ").texts == ["angaŋ"]
    grammar = morphkit.Grammar(
        alphabet=ALPHABET, lexicon={"n": {"guess": ".+"}}, words={"n": [{"+X": [double, rule]}]}
    )
    assert grammar.analyze("aŋéŋ").texts == ["aŋ+X"]


def test_a_process_gives_a_pynini_fst_with_its_symbols():
    fst = morphkit.Grammar(alphabet=ALPHABET).process({"copy": "CV", "left": "#"}).fst
    assert type(fst) is pynini.Fst
    word = pynini.accep("ng a t", token_type=fst.input_symbols())
    assert (word @ fst).string(fst.output_symbols()) == "ng a ng a t"


def test_a_grammar_goes_to_worker_processes():
    built = grammar_with(stems=[{"stem": "pé", "class": "human"}])
    assert pickle.loads(pickle.dumps(built)).analyze("pé-pé").texts == ["pé+Pl"]
    loaded, words = morphkit.load("indonesian"), ["buku-buku", "xq!", "menulis"]
    expected = [loaded.analyze(word) for word in words]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert list(pool.map(loaded.analyze, words)) == expected
    assert [each.texts for each in loaded.generate_many(["buku+N+Pl"])] == [["buku-buku"]]
    assert list(loaded.analyze_many(words * 500, jobs=2)) == expected * 500
