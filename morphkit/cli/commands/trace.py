from __future__ import annotations

import click

from morphkit.cli import options
from morphkit.cli.output import emit, json_line
from morphkit.grammar.grammar import load
from morphkit.grammar.opening import open_process
from morphkit.grammar.trace import trace_process


@options.command("trace")
@options.grammar_argument
@click.argument("analysis", type=options.WORD)
@options.process_option
@options.format_option("text", "json")
def command(grammar: str, analysis: str, processes: list[str], style: str) -> None:
    """Show the form after each step, or where a word fails.

    With -p, ANALYSIS is a word for those processes.

    \b
    Example:
      morphkit trace indonesian kirim+V+Act+Iter
    """
    if processes:
        trace = trace_process(open_process(grammar, processes), analysis)
    else:
        trace = load(grammar).trace(analysis)
    if style == "json":
        derivations = [[step._asdict() for step in steps] for steps in trace.derivations]
        emit(json_line({"input": analysis, "derivations": derivations}))
    else:
        emit(f"{trace}\n")
