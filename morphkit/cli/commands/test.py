from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from textwrap import indent

import click

from morphkit.cli import options
from morphkit.cli.output import emit, json_line, notice
from morphkit.grammar.grammar import load
from morphkit.grammar.tools.testing import Outcomes


def _lines(report: Outcomes, by_cell: bool) -> Iterator[str]:
    for failure in report.failures:
        yield f"FAIL {failure.group}: {failure.input}  ({failure.where})"
        yield f"  expected: {', '.join(failure.expected) or 'nothing'}"
        yield f"  actual:   {', '.join(failure.actual[:20]) or '+?'}"
        yield from (f"  {problem}" for problem in failure.problems)
        yield indent(f"trace of {failure.trace}", "  ") + "\n"
    for field in ("cell", "group") if by_cell else ("group",):
        totals = Counter(getattr(outcome, field) for outcome in report.outcomes)
        failed = Counter(getattr(outcome, field) for outcome in report.failures)
        if names := [name for name in totals if name]:
            yield f"Accuracy by {field}:"
        for name in names:
            right = totals[name] - failed[name]
            yield f"  {f'{right}/{totals[name]}':>9}  {right / totals[name]:6.1%}  {name}"
    yield str(report)


@options.command("test")
@options.grammar_argument
@click.argument("suites", metavar="[SUITE]...", nargs=-1, type=click.Path())
@options.format_option("text", "json")
def command(grammar: str, suites: list[str], style: str) -> None:
    """Run a grammar's tests, and warn of likely mistakes.

    A SUITE is run in place of the grammar's own tests: GiellaLT morph-test YAML, or a UniMorph
    table of lemma, form and features. The status is 1 if a test fails.

    \b
    Example:
      morphkit test indonesian
    """
    loaded = load(grammar)
    report = loaded.test(*suites)
    for warning in loaded.warnings():
        notice(f"warning: {warning}")
    if not report.outcomes:
        notice("note: the grammar has no 'tests', and no process has 'examples'")
    if style == "json":
        emit("".join(json_line({"passed": not o.problems, **o._asdict()}) for o in report.outcomes))
    else:
        emit("".join(f"{line}\n" for line in _lines(report, bool(suites or report.failures))))
    if not report.passed:
        raise click.exceptions.Exit(1)
