"""Whatever a user has written stays text, in every format."""

from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

import morphkit
from morphkit import TwoWay, draw, report

TEXTS = [
    "<script>document.title=1</script>",
    '"]; x -> y [label="',
    "'><img src=x onerror=alert(1)>",
    "\\input{absent}\\N\\G\\",
    "$x^2$ 50% #1 _ ~ {",
    "&amp;&lt;--><!--",
    "[1pt]*^^5c",
    "{{ 7*7 }}",
]


def pictures(text):
    """With the text as a name, a state, a class, a symbol and an element."""
    symbol = text.replace(" ", "")
    grammar = morphkit.Grammar(
        alphabet={text: ["a", "b"], "Other": [symbol, "c"]},
        processes={text: [{"copy": "all"}, {"rule": "c -> 0"}]},
    )
    rows = [(symbol, read, symbol, [read], 1) for read in ("⋊", symbol)]
    machine = TwoWay([*rows, (symbol, "⋉", "end", "", 1)], symbol, "end", name=text)
    return [
        draw(grammar.process(text)),
        draw(machine),
        draw(machine.run([symbol])),
        draw(machine, view="egg-box", semigroup="transition"),
    ]


def grammar_with(text):
    return morphkit.Grammar(
        name=text,
        description=text,
        sources=text,
        alphabet={text: sorted(set(text))},
        lexicon={text: {"stems": [text]}},
        processes={text: {"copy": "all"}},
        words={text: [{"+Pl": text}]},
        tests={text: {f"{text}+Pl": text}},
    )


@pytest.mark.parametrize("text", TEXTS)
def test_svg(text, graphviz):
    for picture in pictures(text):
        elements = list(ElementTree.fromstring(picture.svg).iter())
        tags = {each.tag.split("}")[1] for each in elements}
        assert tags <= {"svg", "g", "text", "path", "polygon", "ellipse"}
        shown = [each.text.replace(" ", "") for each in elements if each.tag.endswith("text")]
        assert any(text.replace(" ", "") in each for each in shown)
        for panel in picture._figure.panels:
            for line in (line for each in [*panel.nodes, *panel.edges] for line in each.lines):
                assert line.replace(" ", "") in shown


def test_control_characters_are_spelled_out(graphviz):
    svg = draw(TwoWay([("a", "⋊", "b", "\x1b", 1)], "a", "b", name="x\x07\ny")).svg
    assert "xU+0007 y" in "".join(ElementTree.fromstring(svg).itertext())


def test_latex_and_tikz(typeset):
    parts = [picture.tikz for text in TEXTS for picture in pictures(text)]
    parts += [report(grammar_with(text).paradigm(text), format="latex") for text in TEXTS]
    pages = typeset("\n\\clearpage\n".join(parts)).replace(" ", "").split("\f")[:-1]
    expected = [text for text in TEXTS for _ in range(4)] + TEXTS
    for text, page in zip(expected, pages, strict=True):
        assert text.replace(" ", "") in page


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, _attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


@pytest.mark.filterwarnings("ignore:the report has no diagrams")
@pytest.mark.parametrize("text", TEXTS)
def test_html(text):
    grammar = grammar_with(text)
    trace = grammar.trace(f"{text}+Pl")._repr_mimebundle_()["text/html"]
    for page in map(Page, [report(grammar), report(grammar.paradigm(text)), trace]):
        assert not page.tags & {"script", "img"}
        assert text + text in page.text


@pytest.mark.filterwarnings("ignore:the machine gives")
def test_the_catalogue_in_a_browser(browser, graphviz, copying, tmp_path):
    catalog, machine = morphkit.Catalog(tmp_path / "db"), copying.process("pima-plural")
    for text in TEXTS:
        columns = dict.fromkeys(["language", "form", "function", "description"], text)
        catalog.add(text, machine, examples=[(text, text)], **columns)
    catalog.entries = lambda every=catalog.entries: every(source="user")
    report(catalog, tmp_path / "page.html")
    browser.open(tmp_path / "page.html")
    for text in TEXTS:
        browser.choose("language", text)
        assert browser.shown(".summary button") == [text]
    assert browser.value("document.querySelectorAll('script, img').length") == 1
    browser.assert_sound()
