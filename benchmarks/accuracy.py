"""Score the bundled Tagalog and Indonesian grammars on the outside data, guessing always.

A row is right if one analysis has exactly its lemma and all the wanted tags. Every row counts,
repeated and misspelt ones too. Accents and apostrophes stay as they are. Capitals are lowered,
in the form and the lemma alike. The exit status is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import morphkit

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


class Row(NamedTuple):
    form: str
    lemma: str
    tags: frozenset[str]


class Task(NamedTuple):
    title: str
    grammar: str
    rows: Callable[[Path], Iterator[Row]]
    least_right: float
    most_analyses: float


class Outcome(NamedTuple):
    row: Row
    analyses: int
    miss: str | None
    listed: bool
    """Whether a stem of the grammar's own lexicon gave the right analysis."""


def cells(path: Path) -> Iterator[list[str]]:
    for line in unicodedata.normalize("NFC", path.read_text(encoding="utf-8")).splitlines():
        if line.strip():
            yield [cell.strip() for cell in line.split("\t")]


def tagalog_verbs(data: Path) -> Iterator[Row]:
    """Not the bare roots (NFIN), and not the cells that hold several words."""
    for lemma, form, features in cells(data / "tagalog" / "unimorph-tgl.tsv"):
        tags = frozenset(features.split(";"))
        if "NFIN" not in tags and len(form.split()) == 1:
            yield Row(form.lower(), lemma.lower(), tags)


def doubled_nouns(data: Path) -> Iterator[Row]:
    """The lemma is the treebank's, which is the root of a derived noun: tulisan-tulisan, tulis."""
    for form, lemma, category, _ in cells(data / "indonesian" / "ud-gsd-hyphenated.tsv"):
        if category == "NOUN" and re.fullmatch(r"(.+)-\1", form.lower()):
            yield Row(form.lower(), lemma.lower(), frozenset({"N", "Pl"}))


def me_verbs(data: Path) -> Iterator[Row]:
    """Every verb form that begins with me, even where that is part of the root."""
    for lemma, form, features in cells(data / "indonesian" / "unimorph-ind.tsv"):
        if features.split(";")[0] == "V" and form.lower().startswith("me"):
            yield Row(form.lower(), lemma.lower(), frozenset({"V", "Act"}))


TASKS = [
    Task("Tagalog inflected one-word forms", "tagalog", tagalog_verbs, 0.90, 20),
    Task("Indonesian exactly doubled nouns", "indonesian", doubled_nouns, 0.98, 40),
    Task("Indonesian me- verbs", "indonesian", me_verbs, 0.95, 40),
]


def bare(text: str) -> str:
    return re.sub("[\u0300-\u0302']", "", unicodedata.normalize("NFD", text))


def judge(grammar: morphkit.Grammar, row: Row) -> Outcome:
    results = grammar.analyze(row.form, guess="always")
    if results.cut:
        sys.exit(f"{row.form}: {results.note}, so they cannot be counted")
    parsed = [(*result.text.split("+"), result.guessed) for result in results]
    readings = [(str(lemma), row.tags <= set(tags), guessed) for lemma, *tags, guessed in parsed]
    right = [guessed for lemma, tagged, guessed in readings if tagged and lemma == row.lemma]
    if right:
        miss = None
    elif not results:
        miss = "a symbol outside the alphabet" if results.note else "no analysis"
    elif any(tagged and bare(lemma) == bare(row.lemma) for lemma, tagged, _ in readings):
        miss = "the lemma differs only in accents or the glottal stop"
    elif any(bare(lemma) == bare(row.lemma) for lemma, _, _ in readings):
        miss = "the lemma is found, with other tags"
    else:
        miss = "the lemma is not found"
    return Outcome(row, len(results), miss, not all(right))


def share(outcomes: list[Outcome]) -> str:
    right = sum(outcome.miss is None for outcome in outcomes)
    return f"{right}/{len(outcomes)} = {right / len(outcomes):.1%}" if outcomes else "no rows"


def report(task: Task, outcomes: list[Outcome], examples: int | None) -> bool:
    """Print the figures, and say whether they meet the targets."""
    misses = [outcome for outcome in outcomes if outcome.miss]
    counts = [outcome.analyses for outcome in outcomes]
    mean = sum(counts) / len(counts)
    met = 1 - len(misses) / len(outcomes) >= task.least_right and mean <= task.most_analyses
    print(f"{task.title}: {'targets met' if met else 'TARGET MISSED'}")
    print(f"  right             {share(outcomes)} (target {task.least_right:.0%})")
    print(f"  analyses a word   {mean:.1f} (target {task.most_analyses}); at most {max(counts)}")
    print(f"  by guessing only  {share([o for o in outcomes if not o.listed])}")
    for kind, count in Counter(outcome.miss for outcome in misses).most_common():
        rows = dict.fromkeys(f"{o.row.form} ({o.row.lemma})" for o in misses if o.miss == kind)
        print(f"  {count:4} {kind}: {', '.join(list(rows)[:examples])}")
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of outside data")
    parser.add_argument("--all-misses", action="store_true", help="not just five of each kind")
    options = parser.parse_args()
    if not options.data.is_dir():
        parser.error(f"there is no folder {options.data}; name the outside data with --data")
    met = []
    for task in TASKS:
        grammar = morphkit.load(task.grammar)
        outcomes = [judge(grammar, row) for row in task.rows(options.data)]
        met.append(report(task, outcomes, None if options.all_misses else 5))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
