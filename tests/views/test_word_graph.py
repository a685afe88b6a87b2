"""The graph of words, as a picture and in a report."""

import re

import pytest

import morphkit

TEXT = """
morphkit: 1
alphabet: {C: t m s l, V: a â i}
lexicon: {noun: {stems: [tâ]}, verb: {guess: C V}}
slots:
  number: {"": [], +Pl: {suffix: s}}
  ending: [number, {"": [], Big+: {copy: all}}]
words:
  noun: [{+N: [], +Vb: {suffix: li, becomes: verb}, +Cmp#: {compound: noun}}, ending]
  verb: [{+V: [], +Ptcp: {suffix: ma, becomes: participle}}, ending]
  participle: [number]
relax: [{rule: "â -> a"}]
"""


def test_each_derivation_is_an_arrow_between_its_lists(write):
    dot = morphkit.draw(write("g.yaml", TEXT), view="words").dot
    names = dict(re.findall(r'(n\d+) \[label="(?:— )?([\w ]+?)(?: —|")', dot))
    arrows = re.findall(r'(n\d+) -> (n\d+) \[(?:label=" (.*?) ")?', dot)
    assert {(names[source], names[target], label) for source, target, label in arrows} == {
        ("1 stem", "noun", ""),
        ("guesses", "verb", ""),
        ("noun", "verb", "+Vb"),
        ("noun", "noun", "+Cmp# and a stem of noun"),
        ("verb", "participle", "+Ptcp"),
    }
    assert "2–3. ⟨ending⟩" in dot
    assert "⟨ending⟩ is ⟨number⟩; (Big+)" in dot


def test_it_is_drawn_unasked_unless_there_is_just_one_process(cli, write):
    write("g.yaml", TEXT)
    assert "graph of words" in cli("draw", "g.yaml").stdout
    one = write("one.yaml", TEXT + "processes: {plural: {suffix: s}}")
    assert "graph of words" not in morphkit.draw(one).dot
    assert "graph of words" in cli("draw", "one.yaml", "--words", "--format", "tikz").stdout


def test_a_process_has_none():
    with pytest.raises(morphkit.MorphkitError, match="only a grammar with a lexicon"):
        morphkit.draw(morphkit.load("copying").process("agta-plural"), view="words")


@pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
def test_a_report_has_the_graph_relax_and_each_named_slot_once(write):
    page = morphkit.report(write("g.yaml", TEXT))
    assert 'id="words"' in page
    assert "<h3>relax</h3>" in page
    assert re.findall(r"<b>(\w+) \+Pl</b>", page) == ["number"]
    assert ">tâstâs<" in page
