import pytest

import morphkit
from morphkit import MorphkitWarning, report
from morphkit.views import findings

GRAMMAR = """\
morphkit: 1
name: Sample
alphabet: {C: p t k ʔ ŋ, V: a ə u, Mark: "-"}
lexicon: {noun: {stems: [ŋata, kəʔu, pu, tupa]}}
processes:
  double: {copy: all, join: "-", examples: {pu: pu-pu}}
  first-cv: {copy: C V, left: "#"}
words: {noun: [{+Sg: [], +Pl: double, +Dim: first-cv, +Loc: {suffix: ta}}]}
phonology: {rule: "k -> ʔ / V _ V"}
tests: {plurals: {ŋata+Pl: ŋata-ŋata, kəʔu+Dim: kəkəʔu}}
"""


@pytest.fixture
def sample(write):
    return write("sample.yaml", GRAMMAR)


@pytest.mark.parametrize("width", [1280, 360])
def test_a_grammar_in_a_browser(browser, graphviz, sample, tmp_path, width):
    report(sample, tmp_path / "page.html")
    browser.open(tmp_path / "page.html", width)
    assert browser.shown("#processes h3") == ["double", "first-cv", "phonology"]
    assert len(browser.shown("#processes svg")) == 3
    assert browser.shown("#process-1 td")[:2] == ["one-way", "no"]
    assert "ŋata-ŋata" in browser.shown("#paradigms td")
    assert browser.shown("nav .bad") == ["Tests: 1 of 3 failed"]
    assert "'kəkəʔu' is not generated" in browser.shown(".failure li")
    browser.value("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert browser.shown("#slots summary b") == ["noun +Pl", "noun +Dim", "noun +Loc"]
    assert len(browser.shown("#slots svg")) == 1
    browser.assert_sound()


def test_without_graphviz_the_report_says_so(sample, no_graphviz):
    with pytest.warns(MorphkitWarning, match="apt install graphviz"):
        page = report(sample)
    assert page.count("No diagram: Graphviz was not installed") == 4
    assert "ŋata-ŋata" in page and "<svg" not in page


def test_a_process_that_cannot_be_drawn_or_classified_does_not_stop_it(sample, graphviz):
    with morphkit.limits(max_drawn_states=3, max_elements=1):
        page = report(sample)
    assert "No diagram: the picture of &#39;double&#39; goes past" in page
    assert "limit of 1 elements" in page
    assert "<svg" in page and "ŋata-ŋata" in page


def test_the_command(cli, sample, tmp_path):
    cli("report", sample, "--stem", "tupa", "-o", "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "tutupa" in page and "ŋaŋata" not in page
    assert "no paradigm" in cli("report", sample, "--stem", "x", "-o", "x.html", status=2).stderr
    assert "would destroy" in cli("report", sample, "-o", sample, status=2).stderr
    assert "or else give --catalog" in cli("report", "-o", "x.html", status=2).stderr
    assert not (tmp_path / "x.html").exists()


@pytest.fixture(scope="module")
def catalog_page(tmp_path_factory):
    """A catalogue of four patterns, in which each filter tells some apart."""
    folder = tmp_path_factory.mktemp("catalog")
    grammar = morphkit.Grammar(alphabet={"C": "p t", "V": "a á"})
    catalog = morphkit.Catalog(folder / "db")
    for name, language, form, definition, example in [
        ("one", "Alpha", "Total", {"copy": "all"}, ("tap", "taptap")),
        ("two", "Alpha", "Initial CV", {"copy": "C V", "left": "#"}, ("pata", "papata")),
        ("three", "Beta", "Initial CV", {"copy": "C V", "left": "#"}, ("táp", "tátáp")),
        ("four", "Beta", "Final CV", {"copy": "C V", "right": "#"}, ("apa", "apapa")),
    ]:
        process = grammar.process(definition)
        catalog.add(name, process, language=language, form=form, examples=[example])
    catalog.entries = lambda every=catalog.entries: every(source="user")
    report(catalog, folder / "page.html")
    return folder / "page.html"


@pytest.mark.parametrize("width", [1280, 360])
def test_search_and_filters(browser, graphviz, catalog_page, width):
    def listed():
        return set(browser.shown(".summary button"))

    browser.open(catalog_page, width)
    assert listed() == {"one", "two", "three", "four"}
    browser.type("BETA tatap")
    assert listed() == {"three"}
    browser.type("nothing")
    assert listed() == set() and "No pattern fits" in browser.shown("#count")[0]
    browser.click("[type=reset]")
    browser.choose("form", "Initial CV")
    assert listed() == {"two", "three"}
    browser.choose("language", "Alpha")
    assert listed() == {"two"} and browser.shown("#count") == ["1 of 4 patterns"]
    browser.click("[type=reset]")
    browser.choose("oneway", "no")
    assert listed() == {"one"}
    browser.click("[type=reset]")
    browser.choose("class", "D")
    assert listed() == {"one", "four"}
    browser.choose("semigroup", "syntactic")
    assert "one" not in listed()
    browser.click("[type=reset]")
    assert not browser.shown("svg")
    browser.click(".summary button")
    assert len(browser.shown("svg")) == 1 and "apapa" in browser.shown(".more td")
    browser.assert_sound()


def test_redtyp_in_a_browser(browser, graphviz, shared, cli, tmp_path):
    cli("catalog", "import", shared / "data" / "redtyp" / "RedTyp.sql", "--db", "db")
    cli("report", "--catalog", "--db", "db", "-o", "page.html")
    browser.open(tmp_path / "page.html", 360)
    entries = morphkit.Catalog(tmp_path / "db").entries()
    assert len(browser.shown(".summary")) == len(entries)
    drawn = browser.value("document.querySelectorAll('svg').length")
    assert drawn == sum(not entry.no_machine for entry in entries)
    assert "CC BY-NC 4.0" in browser.shown("header")[0]
    browser.assert_sound()


def test_a_second_report_redoes_only_what_an_edit_has_changed(write, monkeypatch):
    text = """morphkit: 1
name: Edited
alphabet: {C: t d, V: a}
processes: {voice: {rule: "t -> d / V _"}, both: [voice, {suffix: a}], end: {suffix: t}}
"""
    first = morphkit.report(write("g.yaml", text))
    done, find = [], findings.findings_of
    monkeypatch.setattr(findings, "findings_of", lambda p, i: done.append(p.name) or find(p, i))
    assert morphkit.report(write("g.yaml", text)) == first
    edited = morphkit.report(write("g.yaml", text.replace("V _", "V _ V")))
    assert done == ["voice", "both"]
    assert "3-ISL" in edited and "3-ISL" not in first
