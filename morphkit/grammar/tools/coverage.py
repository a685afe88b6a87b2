"""How much of a text a grammar knows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING

from morphkit.core.errors import MorphkitError
from morphkit.core.files import PathLike, opened
from morphkit.core.progress import progress
from morphkit.core.text import text_blocks
from morphkit.core.tokens import Tokeniser, best_spelling, has_letter
from morphkit.core.workers import map_in_batches
from morphkit.formats import conllu
from morphkit.grammar.storage.loaded import LoadedGrammar

if TYPE_CHECKING:
    from morphkit.grammar.tools.analyser import Analyser

STATUSES = ("known", "guessed", "unknown")

_LONGEST_HEADER = 1000
"""Lines of comment, after which a file is taken for running text."""


@dataclass
class Coverage:
    """The words of a text, each with the number of its tokens."""

    known: Counter[str] = field(default_factory=Counter)
    """Those with a listed stem."""
    guessed: Counter[str] = field(default_factory=Counter)
    unknown: Counter[str] = field(default_factory=Counter)
    skipped: int = 0
    """The tokens without a letter that the grammar does not know: numbers and punctuation."""


def most_frequent(words: Counter[str], size: int) -> list[tuple[str, int]]:
    """Ties are in code-point order, so the order of the text does not matter."""
    return sorted(words.items(), key=lambda item: (-item[1], item[0]))[:size]


def file_blocks(path: PathLike) -> Iterator[str]:
    with opened(path) as stream:
        yield from text_blocks(stream, str(path))


def coverage_of_files(grammar: LoadedGrammar, paths: Iterable[PathLike], jobs: int = 1) -> Coverage:
    return coverage(grammar, ((str(path), file_blocks(path)) for path in paths), jobs)


def coverage(
    grammar: LoadedGrammar | Analyser, texts: Iterable[tuple[str, Iterable[str]]], jobs: int = 1
) -> Coverage:
    """`texts` are names, each with its blocks of whole lines. Memory grows only with the types."""
    if isinstance(grammar, LoadedGrammar) and not grammar.tagging.tops:
        cause = f"'{grammar.name}' has no lexicon, so it knows no word"
        raise MorphkitError(cause, fix="List or guess some stems under 'lexicon'.")
    tokens: Counter[str] = Counter()
    tokeniser = Tokeniser(grammar.alphabet)
    with progress("Lines") as advance:
        for name, blocks in texts:
            tokens += _tokens(_lines(blocks, advance), name, tokeniser)
    result = Coverage()
    verdicts = map_in_batches(partial(_verdict, grammar, tokeniser), tokens, jobs)
    with progress("Words", len(tokens)) as advance:
        for count, (status, word) in zip(tokens.values(), verdicts, strict=True):
            if status == "unknown" and not has_letter(word):
                result.skipped += count
            else:
                getattr(result, status)[word] += count
            advance(1)
    return result


def _lines(blocks: Iterable[str], advance: Callable[[int], None]) -> Iterator[str]:
    for block in blocks:
        yield from block[:-1].split("\n")
        advance(block.count("\n"))


def _tokens(lines: Iterator[str], name: str, tokeniser: Tokeniser) -> Counter[str]:
    header = []
    for line in islice(lines, _LONGEST_HEADER):
        header.append(line)
        if conllu.is_content(line):
            break
    if header and conllu.looks_conllu(header[-1]):
        return Counter(conllu.surface_tokens(chain(header, lines), name))
    tokens: Counter[str] = Counter()
    for chunk, count in Counter(chain.from_iterable(map(str.split, chain(header, lines)))).items():
        for token in tokeniser.runs(chunk):
            tokens[token] += count
    return tokens


def _verdict(
    grammar: LoadedGrammar | Analyser, tokeniser: Tokeniser, token: str
) -> tuple[str, str]:
    """The best status of any spelling of a token, and the type that it counts as."""
    word, results = best_spelling(tokeniser.spellings(token), partial(grammar.analyze, limit=1))
    return "unknown" if not results else "guessed" if results[0].guessed else "known", word
