from __future__ import annotations

from collections.abc import Iterable, Iterator

import click

from morphkit.cli import options
from morphkit.cli.output import emit, json_line, notice
from morphkit.cli.streaming import input_blocks
from morphkit.core.columns import shortened
from morphkit.core.text import lines_of
from morphkit.grammar.grammar import Guess, load, loaded_of
from morphkit.grammar.tools.glossing.glosser import Glosser
from morphkit.grammar.tools.glossing.interlinear import Interlinear


@options.command("gloss")
@options.grammar_argument
@click.argument("texts", metavar="[TEXT]...", nargs=-1, type=options.WORD)
@click.option(
    "-t",
    "--translation",
    "translations",
    multiple=True,
    metavar="TEXT",
    help="A free translation; give one for each TEXT.",
)
@click.option("--all", "every", is_flag=True, help="Show each reading, not only the best.")
@click.option(
    "--lines",
    type=click.IntRange(2, 3),
    default=3,
    metavar="2|3",
    help="With 2, leave out the line of words as they are written.",
)
@click.option(
    "--underlying", is_flag=True, help="Add a line of the morphs as they are before any rule."
)
@options.guess_option
@options.weights_option
@options.limit_option
@options.format_option("text", "json", "html", "latex", "gb4e", "expex")
def command(
    grammar: str,
    texts: list[str],
    translations: list[str],
    every: bool,
    lines: int,
    underlying: bool,
    guess: Guess,
    weights: str | None,
    limit: int | None,
    style: str,
) -> None:
    """Divide words into morphs and gloss them, by the Leipzig rules.

    A TEXT is a word, an analysis, or a sentence of either in quotes. With no TEXT, reads one from
    each line of standard input, where a translation may follow after a tab. latex is gb4e.

    \b
    Example:
      morphkit gloss indonesian "Anak-anak membaca buku."
    """
    if translations and len(translations) != len(texts):
        raise click.UsageError(
            "Give one --translation for each TEXT, and put a sentence in quotes. "
            "On standard input, write the translation after a tab."
        )
    given: Iterable[tuple[str, str]] = zip(texts, translations or [""] * len(texts), strict=True)
    shows_all = every or style == "json"
    # A second reading is enough to tell that there are others.
    glosser = Glosser(
        loaded_of(load(grammar, weights=weights)), guess, limit, None if shows_all else 2
    )
    glossed = (glosser.text(*each) for each in (given if texts else _input_lines()))
    examples = _noting((each for each in glossed if each.words), shows_all)
    if style == "json":
        for example in examples:
            emit("".join(json_line(word.to_dict()) for word in example.words))
        return
    if every:
        examples = (
            reading for example in examples for reading in example.readings(underlying=underlying)
        )
    if style == "text":
        for number, example in enumerate(examples):
            emit("\n" * bool(number) + example.to_text(lines=lines, underlying=underlying))
        return
    from morphkit.views.glosses import html_of, latex_of

    if style == "html":
        emit(html_of([*examples], lines, underlying=underlying))
    else:
        emit(latex_of(examples, style, lines, underlying))


def _input_lines() -> Iterator[tuple[str, str]]:
    for block in input_blocks():
        for text, _, translation in (line.partition("\t") for line in lines_of(block)):
            yield text.strip(), translation.strip()


def _noting(examples: Iterable[Interlinear], shows_all: bool) -> Iterator[Interlinear]:
    for example in examples:
        yield example
        words = {shortened(word.input, 60): word for word in example.words}
        for name, word in words.items():
            if word.note and any(map(str.isalpha, name)):
                notice(f"note: {name}: {word.note}")
        open_ones = [n for n, w in words.items() if len({r[1:3] for r in w.results}) > 1]
        if open_ones and not shows_all:
            notice(f"note: --all shows other readings of {', '.join(open_ones)}")
