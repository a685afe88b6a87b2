"""Running a grammar's tests, the examples of its processes, and files of tests."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from morphkit.core.errors import Where, warn
from morphkit.core.files import PathLike
from morphkit.core.located import where_of
from morphkit.core.progress import progress
from morphkit.core.results import ranked
from morphkit.grammar.storage.loaded import LoadedGrammar
from morphkit.grammar.syntax.nodes import Node, listed
from morphkit.grammar.tools.trace import trace, trace_process
from morphkit.process.public import published
from morphkit.process.step import Step


class Expectation(NamedTuple):
    """An input with all its outputs; `~form` is one that it must not have."""

    group: str
    input: str
    outputs: Sequence[str]
    where: Where | None
    cell: str = ""
    process: Step | None = None
    """With a process, the input is a word for it and not an analysis."""
    others: Sequence[str] = ()
    """Further analyses of the same cell, where a table says less than the grammar's tags."""


class Outcome(NamedTuple):
    group: str
    input: str
    cell: str
    expected: list[str]
    actual: list[str]
    problems: list[str]
    """Empty if the test passed."""
    where: str
    trace: str
    """For a failed test."""


@dataclass(frozen=True)
class Outcomes:
    outcomes: list[Outcome]

    @property
    def failures(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.problems]

    @property
    def passed(self) -> bool:
        return not self.failures

    def __str__(self) -> str:
        return f"{len(self.outcomes) - len(self.failures)} passed, {len(self.failures)} failed"


def expectations_in(groups: Mapping[str, Mapping[str, Node]]) -> Iterator[Expectation]:
    for group, tests in groups.items():
        for analysis, forms in tests.items():
            _, plus, tags = analysis.partition("+")
            yield Expectation(group, analysis, listed(forms), where_of(analysis), plus + tags)


def run_tests(grammar: LoadedGrammar, suites: Sequence[PathLike]) -> Outcomes:
    cascade = grammar.cascade
    expectations: list[Expectation] = []
    if suites:
        from morphkit.grammar.tools.suites import read_suite

        for path in suites:
            expectations += read_suite(path, cascade)
    else:
        expectations += (
            Expectation(process.name, word, outputs, where_of(word), process=process)
            for process, word, outputs in cascade.examples
        )
        expectations += expectations_in(cascade.description.get("tests", {}))
    outcomes = []
    with progress("Testing", len(expectations)) as advance:
        for expectation in expectations:
            outcomes.append(_run(grammar, expectation))
            advance(1)
    return Outcomes(outcomes)


def _run(grammar: LoadedGrammar, test: Expectation) -> Outcome:
    forbidden = [form[1:] for form in test.outputs if form.startswith("~") and form != "~"]
    wanted = [str(form) for form in test.outputs if not form.startswith("~") or form == "~"]
    inputs = [test.input, *test.others]
    run = published(test.process).apply if test.process else grammar.generate
    answers = [run(each) for each in inputs]
    actual = ranked(result for results in answers for result in results).texts
    if wanted == [""] and not actual:  # nothing after the colon means no form, as [] does
        wanted = []
    if not wanted and not actual and (note := answers[0].note):
        # A test that expects nothing also passes if it is mistyped.
        warn(f"this test cannot fail: {note}", test.where)
    problems = [f"'{form}' is not generated" for form in wanted if form not in actual]
    problems += (f"'{form}' is generated, but forbidden" for form in forbidden if form in actual)
    if wanted or not forbidden:
        unexpected = [form for form in actual if form not in (*wanted, *forbidden)]
        problems += (f"'{form}' is generated, but not expected" for form in unexpected[:10])
    for form in (form for form in wanted if form in actual and not test.process):
        analyses = grammar.analyze(form, guess="always")
        if set(inputs).isdisjoint(analyses.texts) and not analyses.cut:
            problems.append(f"'{form}' is not analysed as {test.input}")
    steps = ""
    if problems:
        shown = (
            trace_process(test.process, test.input)
            if test.process
            else trace(grammar.cascade, test.input)
        )
        steps = str(shown)
    expected = [str(form) for form in test.outputs]
    return Outcome(
        str(test.group),
        str(test.input),
        test.cell,
        expected,
        actual,
        problems,
        str(test.where or ""),
        steps,
    )
