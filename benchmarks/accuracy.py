"""Score the bundled Tagalog and Indonesian grammars on the outside data.

A row is right if, guessing always, one analysis has exactly its lemma and all the wanted tags. Its
first analysis is that of the default lookup. Every row counts, repeated and misspelt ones too.
Accents and apostrophes stay as they are. Capitals are lowered, in the form and the lemma alike.
Running text is scored on a treebank, beside PySastrawi. The exit status is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import re
import sys
import tempfile
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import morphkit

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
FOLDS = 5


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
    first: bool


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


def has_tags(result, row: Row) -> bool:
    return row.tags <= {tag.strip("+") for tag in result.tags}


def is_first(grammar: morphkit.Grammar, row: Row) -> bool:
    return any(r.lemma == row.lemma and has_tags(r, row) for r in grammar.analyze(row.form)[:1])


def first_when_trained(name: str, rows: list[Row], folder: Path) -> int | None:
    """Each fifth of the lemmas is ranked by weights from the rows of the other four."""
    fold_of = {lemma: n % FOLDS for n, lemma in enumerate(sorted({row.lemma for row in rows}))}
    if len(fold_of) < FOLDS:
        return None
    table, weights, right = folder / "table.tsv", folder / "weights.tsv", 0
    for fold in range(FOLDS):
        others = (row for row in rows if fold_of[row.lemma] != fold)
        lines = (f"{r.lemma}\t{r.form}\t{';'.join(sorted(r.tags)).upper()}\n" for r in others)
        table.write_text("".join(lines), encoding="utf-8")
        morphkit.load(name).train(table, output=weights)
        trained = morphkit.load(name, weights=weights)
        right += sum(is_first(trained, row) for row in rows if fold_of[row.lemma] == fold)
    return right


def judge(grammar: morphkit.Grammar, row: Row) -> Outcome:
    results = grammar.analyze(row.form, guess="always")
    if results.cut:
        sys.exit(f"{row.form}: {results.note}, so they cannot be counted")
    readings = [(result.lemma, has_tags(result, row), result.guessed) for result in results]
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
    return Outcome(row, len(results), miss, not all(right), is_first(grammar, row))


def part(right: int, total: int) -> str:
    return f"{right}/{total} = {right / total:.1%}" if total else "no rows"


def share(outcomes: list[Outcome]) -> str:
    return part(sum(outcome.miss is None for outcome in outcomes), len(outcomes))


def report(task: Task, outcomes: list[Outcome], trained: int | None, examples: int | None) -> bool:
    """Print the figures, and say whether they meet the targets."""
    misses = [outcome for outcome in outcomes if outcome.miss]
    counts = [outcome.analyses for outcome in outcomes]
    mean = sum(counts) / len(counts)
    met = 1 - len(misses) / len(outcomes) >= task.least_right and mean <= task.most_analyses
    print(f"{task.title}: {'targets met' if met else 'TARGET MISSED'}")
    print(f"  right             {share(outcomes)} (target {task.least_right:.0%})")
    print(f"  first             {part(sum(outcome.first for outcome in outcomes), len(outcomes))}")
    if trained is not None:
        print(f"  first, trained    {part(trained, len(outcomes))}")
    print(f"  analyses a word   {mean:.1f} (target {task.most_analyses}); at most {max(counts)}")
    print(f"  by guessing only  {share([o for o in outcomes if not o.listed])}")
    for kind, count in Counter(outcome.miss for outcome in misses).most_common():
        rows = dict.fromkeys(f"{o.row.form} ({o.row.lemma})" for o in misses if o.miss == kind)
        print(f"  {count:4} {kind}: {', '.join(list(rows)[:examples])}")
    return met


def treebank(training: Path, scored: Path, folder: Path) -> bool:
    """The share of known words, and of right first lemmas. No analysis counts as a wrong lemma."""
    from Sastrawi.Stemmer.StemmerFactory import StemmerFactory

    words = [
        (columns[1], columns[2].lower())
        for columns in cells(scored)
        if columns[0].isdecimal() and columns[3] in ("NOUN", "VERB", "ADJ")
    ]
    blank = "".join(f"1\t{form}" + "\t_" * 8 + "\n\n" for form, _ in words)

    def annotated(grammar: morphkit.Grammar) -> list[str]:
        return [line.split("\t")[2] for line in grammar.annotate(blank).split("\n") if line]

    def right(lemmas: list[str]) -> int:
        return sum(ours.lower() == gold for ours, (_, gold) in zip(lemmas, words, strict=True))

    def learned_from(corpus: Path) -> int:
        grammar.train(corpus, output=folder / "weights.tsv")
        return right(annotated(morphkit.load("indonesian", weights=folder / "weights.tsv")))

    grammar, stemmer = morphkit.load("indonesian"), StemmerFactory().create_stemmer()
    plain = folder / "plain.txt"
    sentences = re.findall("^# text = (.*\n)", training.read_text(encoding="utf-8"), re.MULTILINE)
    plain.write_text("".join(sentences), encoding="utf-8")
    found = grammar.coverage(scored)
    tokens = (found.known + found.guessed + found.unknown).total()
    recalled = sum(
        any(result.lemma.lower() == gold for result in grammar.analyze(form, guess="always"))
        for form, gold in words
    )
    figures = [
        ("known words", found.known.total(), tokens, 0.75),
        ("lemma found", recalled, len(words), 0),
        ("first, bundled", right(annotated(grammar)), len(words), 0.92),
        ("first, trained", learned_from(training), len(words), 0.96),
        ("first, by EM", learned_from(plain), len(words), 0),
        ("PySastrawi", right([stemmer.stem(form) for form, _ in words]), len(words), 0),
    ]
    met = all(count / total >= target for _, count, total, target in figures)
    print(f"Indonesian running text, {scored.name}: {'targets met' if met else 'TARGET MISSED'}")
    for title, count, total, target in figures:
        print(f"  {title:18}{part(count, total)}" + f" (target {target:.0%})" * bool(target))
    return met


def split_in_two(path: Path, folder: Path) -> tuple[Path, Path]:
    """The first two thirds of its sentences, and the rest."""
    sentences = path.read_text(encoding="utf-8").strip().split("\n\n")
    cut, parts = 2 * len(sentences) // 3, (folder / "dev-start.conllu", folder / "dev-end.conllu")
    for file, some in zip(parts, (sentences[:cut], sentences[cut:]), strict=True):
        file.write_text("\n\n".join([*some, ""]), encoding="utf-8")
    return parts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of outside data")
    parser.add_argument("--all-misses", action="store_true", help="not just five of each kind")
    parser.add_argument(
        "--develop", action="store_true", help="score a split of the dev part, not the test part"
    )
    options = parser.parse_args()
    if not options.data.is_dir():
        parser.error(f"there is no folder {options.data}; name the outside data with --data")
    met = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for task in TASKS:
            grammar, rows = morphkit.load(task.grammar), [*task.rows(options.data)]
            outcomes = [judge(grammar, row) for row in rows]
            trained = first_when_trained(task.grammar, rows, folder)
            met.append(report(task, outcomes, trained, None if options.all_misses else 5))
        dev, test = (options.data / "indonesian" / f"ud-gsd-{p}.conllu" for p in ("dev", "test"))
        if not dev.exists():
            print(f"Indonesian running text: not scored, since there is no {dev}")
        elif options.develop:
            met.append(treebank(*split_in_two(dev, folder), folder))
        else:
            met.append(treebank(dev, test, folder))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
