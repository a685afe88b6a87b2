from __future__ import annotations

import click

from morphkit.cli import options
from morphkit.cli.output import emit, json_line, notice
from morphkit.core.alphabet import Alphabet
from morphkit.core.columns import aligned
from morphkit.core.tables import tsv
from morphkit.grammar.grammar import load, loaded_of
from morphkit.grammar.tools import features


def _chart(alphabet: Alphabet, style: str) -> str:
    header, *rows = features.chart_rows(alphabet)
    if style == "json":
        values = ((row[0], dict(zip(header[1:], row[1:], strict=True))) for row in rows)
        return "".join(json_line({"symbol": symbol, "features": each}) for symbol, each in values)
    return (tsv if style == "tsv" else aligned)([header, *rows])


@options.command("features")
@options.grammar_argument
@click.argument("words", metavar="[BUNDLE | SYMBOL...]", nargs=-1, type=options.WORD)
@options.format_option("text", "json", "tsv")
def command(grammar: str, words: tuple[str, ...], style: str) -> None:
    """Show which sounds have which distinctive features.

    Put a BUNDLE in quotes. A class may stand for its symbols. With neither, prints the chart of
    features. The status is 1 if no symbol has the bundle, or no bundle has just these symbols.

    \b
    Example:
      morphkit features copying "[+high -round]"
      morphkit features copying p t k
    """
    cascade = loaded_of(load(grammar)).cascade
    features.check_features(cascade.alphabet)
    if not words:
        return emit(_chart(cascade.alphabet, style))
    symbols = features.symbols_named(words, cascade.notation)
    found = features.shortest_bundle(symbols, cascade.alphabet)
    exact = bool(symbols and found.terms and not found.others)
    asks_for_symbols = any("[" in word and word not in cascade.alphabet for word in words)
    if style == "json":
        emit(json_line({"symbols": symbols, "bundle": found.bundle if exact else None}))
    elif asks_for_symbols and symbols:
        emit(tsv([symbols]) if style == "tsv" else " ".join(symbols) + "\n")
    elif exact:
        emit(found.bundle + "\n")
    if not symbols:
        notice(f"note: no symbol has {' '.join(words)}")
    elif exact or asks_for_symbols:
        return None
    elif found.terms:
        nearest = f"{found.bundle} also has {' '.join(found.others)}"
        notice(f"note: no bundle has just {' '.join(symbols)}; the nearest, {nearest}")
    else:
        notice(f"note: no bundle has {' '.join(symbols)}: they share no feature")
    raise click.exceptions.Exit(1)
