"""Notebooks, and tables for LaTeX."""

import pynini
import pytest

import morphkit
from morphkit import BufferedMachine, TwoWay, draw, report
from morphkit.process.public import published, step_of
from morphkit.views import notebook
from morphkit.views.drawing import Picture


@pytest.fixture(scope="module")
def results(copying):
    """Objects that are pictures, and objects that are tables, each with a text that it shows."""
    temiar, machine = morphkit.load("temiar"), BufferedMachine.from_expression("(a+)^C")
    pima = copying.process("pima-plural")
    found, two_way = morphkit.classify(pima), TwoWay.from_process(pima)
    pictures = [
        (pima, "C₁"),
        (two_way, "⋊"),
        (machine, "buffer"),
        (temiar.process("verb"), "produces"),
        (found.transducer(), "⋉"),
        (found.semigroups["origin"], "origin semigroup"),
        (draw(pima), "C₁"),
    ]
    tables = [
        (temiar.paradigm("kɔɔw"), "tərɛwkɔɔw"),
        (temiar.trace("kɔɔw+Act+Sim"), "kakɔɔw"),
        (two_way.run("sipuk"), "sispuk"),
        (two_way.run("apa"), "no transition"),
        (machine.run("aa"), "accepted"),
        (temiar.process("verb").structures("gɛl")[0], "Nuc"),
        (found, "subsequential"),
    ]
    return pictures, tables


def test_machines_show_as_pictures_and_results_as_tables(results, graphviz):
    for kind, cases in zip(["image/svg+xml", "text/html"], results, strict=True):
        for subject, text in cases:
            assert text in subject._repr_mimebundle_(include=None, exclude=None)[kind]


def test_without_graphviz_all_show_as_tables(results, no_graphviz):
    for subject, text in [*results[0], *results[1]]:
        page = subject._repr_mimebundle_()["text/html"]
        assert "<table" in page and text.lower() in page.lower()


def test_a_large_machine_shows_as_text_that_says_why():
    bundle = published(step_of(pynini.accep("ab" * 100)))._repr_mimebundle_()
    assert list(bundle) == ["text/plain"]
    assert "limit of 60" in bundle["text/plain"]


def test_display_never_raises(copying, monkeypatch):
    monkeypatch.setattr(notebook, "draw", lambda _: 1 / 0)
    assert "pima-plural" in copying.process("pima-plural")._repr_mimebundle_()["text/plain"]


def test_a_paradigm_with_two_dimensions_is_a_grid(cli):
    text = cli("paradigm", "temiar", "kɔɔw", "--format", "latex").stdout
    assert "& +Perf & +Sim & +Cont \\\\" in text
    assert "+Act & kɔɔw & kakɔɔw & kɛwkɔɔw \\\\" in text


def test_trace_and_classify_write_latex(cli):
    run = cli("trace", "copying", "-p", "pima-plural", "--two-way", "sipuk", "--format", "latex")
    assert "sipuk $\\rightarrow$ sispuk" in run.stdout
    options = "--format", "latex", "--show", "table", "--semigroup", "origin", "--identity", "x=y"
    text = cli(
        "classify", "--catalog", "pima-plural", "--catalog", "dyirbal-plural", *options
    ).stdout
    assert text.count("\\begin{tabular}") == 4
    assert "dyirbal-plural & no & no & no & 1: 1" in text


def test_tex_takes_every_picture_and_table(results, copying, typeset, monkeypatch):
    pictures = [each if isinstance(each, Picture) else draw(each) for each, _ in results[0]]
    pictures += [draw(results[1][2][0]), draw(results[1][-1][0])]
    pictures += [draw(copying.process({"swap": ["C+", "V+"], "left": "#"}))]
    parts = [picture.tikz for picture in pictures]
    with monkeypatch.context() as patch:
        patch.setenv("PATH", "")
        parts += [picture.tikz for picture in pictures]
    tables = [each for each, _ in results[1]] + [morphkit.load("indonesian").paradigm("buku")]
    parts += [report(each, format="latex") for each in [*tables, results[0][5][0]]]
    text = typeset("\n\\clearpage\n".join(parts))
    assert all(
        word in text for word in ("tərɛwkɔɔw", "two-way machine", "buku-bukunya", "definite")
    )
