"""morph-test suites, the directions and scores of `test`, and machines in a grammar's place."""

import json

import pytest

import morphkit
from morphkit.grammar.grammar import loaded_of
from morphkit.grammar.tools.testing import run_tests

CONFIG = "Config:\n  hfst: {Gen: gen.hfst, Morph: ana.hfst}\n"
MACHINE = "0\t1\tk\tk\n1\t2\to\to\n2\t3\t+N\t@0@\n3\t4\t+Sg\t@0@\n3\t4\t+Pl\ts\n0\t4\t,\t,\n4\n"


@pytest.fixture
def problems(write):
    plural = {"any": [{"suffix": "s"}, {"suffix": "n", "weight": 1}]}
    grammar = morphkit.Grammar(
        alphabet={"L": "k m n s t u"},
        lexicon={"noun": {"stems": ["mtu"], "guess": "L+"}},
        words={"noun": [{"+Sg": [], "+Voc": [], "+Pl": plural}]},
    )

    def run(tests, name="s.yaml", config=CONFIG, **options):
        run.report = run_tests(
            loaded_of(grammar), [write(name, f"{config}Tests: {tests}")], **options
        )
        assert run.report.outcomes
        return [problem for each in run.report.outcomes for problem in each.problems]

    return run


@pytest.mark.parametrize(
    "tests",
    ["{a: {mtu+Pl: mtus, mtu+Pl: [mtus, mtun]}}", "{a: {mtu+Pl: k}, a: {mtu+Pl: [mtus, mtun]}}"],
)
def test_the_last_of_a_repeated_key_counts(problems, tests):
    with pytest.warns(morphkit.MorphkitWarning, match="s.yaml:3:.* is not tested here"):
        assert problems(tests) == []


def test_an_extra_analysis(problems):
    one, extra = "{a: {mtu+Sg: mtu}}", ["'mtu' is also analysed as mtu+Voc"]
    assert problems(one) == problems(one, config="", extra_analyses=True) == extra
    assert problems(one, config="") == problems(one, extra_analyses=False) == []
    assert problems(one, only="generation") == problems(one, "s.gen.yaml") == []
    assert problems("{a: {mtu+Sg: mtu, mtu+Voc: mtu}}") == []
    assert len(problems("{a: {mtu+Sg: mtu}, b: {mtu+Voc: mtu}}")) == 2


def test_analysis_only(problems):
    tests = "{a: {mtu+Pl: mtus}}"
    assert problems(tests) == ["'mtun' is generated, but not expected"]
    assert problems(tests, "s.ana.yaml") == problems(tests, only="analysis") == []
    assert problems("{a: {mtu+Pl: [mtuk, ~mtun]}}", only="analysis") == [
        "'mtuk' is not analysed as mtu+Pl",
        "'mtun' is analysed as mtu+Pl, but forbidden",
    ]
    with pytest.raises(morphkit.MorphkitError, match="Did you mean 'analysis'"):
        problems(tests, only="analyse")


def test_a_tilde_before_the_analysis_turns_its_forms_round(problems):
    assert "'mtuk' is not generated" in problems("{a: {~mtu+Sg: ~mtuk}}")
    assert problems("{a: {~mtu+Pl: [~mtus, ~mtun]}}") == problems("{a: {~mtu+Sg: mtuk}}") == []
    assert problems("{a: {~mtu+Sg: mtu}}") == ["'mtu' is generated, but forbidden"]


def test_the_first_result_is_scored(problems):
    problems("{a: {mtu+Pl: mtus}, b: {mtu+Pl: mtun}, c: {mtu+Pl: ~mtuk}, d: {mtu+Du: mtu}}")
    assert [each.first for each in problems.report.outcomes] == [True, False, None, False]


def test_a_cell_is_named_as_in_its_table(write):
    grammar = morphkit.Grammar(
        alphabet={"L": "t a"}, lexicon={"v": {"stems": ["ta"]}}, words={"v": [{"+V+SG+PRS": []}]}
    )
    assert grammar.test(write("u.tsv", "ta\tta\tV;SG;PRS\n")).outcomes[0].cell == "V;SG;PRS"


def test_a_lemma_called_lemma_is_no_header(write):
    grammar = morphkit.Grammar(alphabet={"L": "a"}, lexicon={"n": {"stems": ["a"]}})
    table = write("u.tsv", "a\ta\tN;SG\nlemma\tlemmas\tN;PL\n")
    assert [each.input for each in grammar.test(table).outcomes] == ["a+N+SG", "lemma+N+PL"]


def test_a_machine_is_tested(cli, write):
    write("m.att", MACHINE)
    write("s.yaml", "Tests: {n: {ko+N+Sg: ko, ko+N+Pl: [kos, kon]}}")
    write("u.tsv", "ko\tkos\tPL;N\n")
    assert cli("test", "m.att", "s.yaml", "u.tsv", "--summary", status=1).stdout == (
        "In all:\n"
        "        2/3   66.7%  exactly right\n"
        "        3/3  100.0%  first result right\n"
        "2 passed, 1 failed\n"
    )
    done = cli("test", "m.att", "s.yaml", "--inverse", "--summary", "--format", "json", status=1)
    assert json.loads(done.stdout) == {"passed": 0, "failed": 2, "first_right": 0, "first_of": 2}
    assert "leave out --inverse" in done.stderr


def test_a_machine_covers_a_text(cli, write):
    write("m.att", MACHINE)
    found = json.loads(cli("coverage", "m.att", "--format", "json", stdin="Ko, kos kon.").stdout)
    assert found["tokens"] == {"known": 3, "guessed": 0, "unknown": 1, "total": 4}
    assert found["unknown"] == [{"word": "kon", "count": 1}]


def test_the_format_of_flookup(cli, tools, write):
    write("m.att", MACHINE)
    tools.foma("read att m.att", "save stack m.foma")
    lines = "kos\n\nko \nkon\nko\n"
    theirs = tools.run("flookup", "m.foma", stdin=lines)
    assert cli("apply", "m.foma", "--inverse", "--format", "flookup", stdin=lines).stdout == theirs
    write(
        "g.yaml",
        "{morphkit: 1, alphabet: {L: k o s n}, lexicon: {n: {stems: [ko]}},"
        " words: {n: [{+N+Sg: [], +N+Pl: {suffix: s}}]}}",
    )
    assert cli("analyze", "g.yaml", "--format", "flookup", stdin=lines).stdout == theirs
