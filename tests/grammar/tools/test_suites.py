"""Files of tests from other tools, the example files, the bundled grammars and the schema."""

import jsonschema
import pytest
import yaml

import morphkit
from morphkit.grammar.storage import bundled
from morphkit.grammar.syntax.description import json_schema
from morphkit.grammar.tools.starter import starter_text

GRAMMAR = """\
morphkit: 1
alphabet: {S: p a t i s}
lexicon: {n: {guess: ".+"}}
words:
  n:
    - {+N+SG: [], +N+PL: {copy: all}}
    - {"": [], +DEF: {any: [{suffix: s}, {suffix: is}]}}
"""


@pytest.fixture
def grammar(write):
    return morphkit.load(write("g.yaml", GRAMMAR))


def test_giellalt(grammar, write):
    suite = """
        Config:
          hfst: {Gen: generator.hfstol}
        Tests:
          Noun:
            pa+N+PL: papa
            pa+N+SG+DEF: [pas, pais, ~pa]
            ti+N+PL: ~ti
            ti+N+SG: ~ti
            ta+N+SG+DEF: tas
    """
    failures = grammar.test(write("suite.yaml", suite)).failures
    assert [(each.input, each.problems) for each in failures] == [
        ("ti+N+SG", ["'ti' is generated, but forbidden"]),
        ("ta+N+SG+DEF", ["'tais' is generated, but not expected"]),
    ]


ROWS = ["pa|papa|PL;N", "pa|pas|N;SG;DEF", "pa|pais|DEF;N;SG", "ti|tit|N;PL", "ti|ti|N;DU"]


@pytest.mark.parametrize(
    "text",
    [
        "\r\n".join(ROWS).replace("|", "\t"),
        "\n\n".join(ROWS).replace("|", ","),
        "\n".join(ROWS).replace("|", ";"),
        "\n".join(["My table", "Lemma|Form|Features", *ROWS]).replace("|", "\t"),
        "\n".join(["My table", *ROWS]).replace("|", "\t"),
    ],
)
def test_unimorph_with_features_in_any_order(grammar, write, text):
    outcomes = grammar.test(write("table.txt", text)).outcomes
    assert [not each.problems for each in outcomes] == [True, True, False, False]
    assert "no tag '+DU'" in outcomes[3].trace


def test_accuracy_by_cell(cli, grammar, write):
    write("table.tsv", "\n".join(ROWS).replace("|", "\t"))
    assert "1/2   50.0%  N;PL" in cli("test", "g.yaml", "table.tsv", status=1).stdout


@pytest.mark.parametrize("name", ["copying.yaml", "indonesian-sample.yaml"])
def test_the_example_files_pass_unchanged(cli, shared, name):
    done = cli("test", shared / "examples" / name)
    assert done.stdout.endswith(" passed, 0 failed\n")
    assert done.stderr == ""
    jsonschema.validate(yaml.safe_load((shared / "examples" / name).read_text()), json_schema())


@pytest.mark.parametrize("name", bundled.names())
def test_a_bundled_grammar_passes_with_no_warning_and_fits_the_schema(name):
    grammar = morphkit.load(name)
    report = grammar.test()
    assert report.outcomes
    assert (report.failures, grammar.warnings()) == ([], [])
    with open(bundled.path_of(name), encoding="utf-8") as file:
        description = yaml.safe_load(file)
    assert description["sources"]
    jsonschema.validate(description, json_schema())


@pytest.mark.parametrize(
    ("old", "new"),
    [("copy: all", "cpy: all"), ("join:", "jion:"), ("morphkit: 1", ""), ("stems:", "stem:")],
)
def test_the_schema_refuses_what_the_loader_refuses(write, old, new):
    jsonschema.Draft7Validator.check_schema(json_schema())
    jsonschema.validate(yaml.safe_load(starter_text()), json_schema())
    text = starter_text().replace(old, new)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(yaml.safe_load(text), json_schema())
    with pytest.raises(morphkit.MorphkitError):
        morphkit.load(write("g.yaml", text))
