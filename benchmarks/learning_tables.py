"""Learn grammars from tables of paradigms, and score the first form that each compiled one gives.

`inflection` trains on each training table and scores its development rows. `tagalog` holds out
every fifth lemma. `speed` learns 5,000 and 50,000 rows of a made-up language. Cells are trimmed,
and every row counts. Times are CPU times. The exit status is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import random
import re
import sys
import time
import unicodedata
import warnings
from collections.abc import Sequence
from itertools import product
from pathlib import Path

import morphkit

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
BASELINES = {"ceb": 79.3, "dak": 36.2, "hil": 54.3, "kon": 77.6, "mao": 61.9}
"""The shared task's non-neural baseline, in per cent (Vylomova et al. 2020)."""

Rows = Sequence[Sequence[str]]


def rows_of(path: Path) -> list[list[str]]:
    lines = unicodedata.normalize("NFC", path.read_text(encoding="utf-8")).splitlines()
    return [[cell.strip() for cell in line.split("\t")] for line in lines if line.strip()]


def percent_right(grammar: morphkit.Grammar, rows: Rows) -> float:
    right = sum(
        grammar.generate(f"{lemma}+{features.replace(';', '+')}").texts[:1] == [form]
        for lemma, form, features in rows
    )
    return 100 * right / len(rows)


def inflection(data: Path) -> bool:
    scores = {}
    for language, baseline in BASELINES.items():
        start = time.process_time()
        learned = morphkit.learn(data / "inflection" / f"{language}-train.tsv")
        learnt = time.process_time()
        rows = rows_of(data / "inflection" / f"{language}-dev.tsv")
        scores[language] = percent_right(learned.grammar, rows)
        print(
            f"{language}: {scores[language]:.1f}% of {len(rows)} (baseline {baseline}%); learnt in "
            f"{learnt - start:.1f} s, compiled and run in {time.process_time() - learnt:.1f} s"
        )
    mean = sum(scores.values()) / len(scores)
    print(f"mean: {mean:.1f}%")
    return mean >= 75 and all(scores[each] >= BASELINES[each] - 3 for each in scores)


def tagalog(data: Path) -> bool:
    rows = rows_of(data / "tagalog" / "unimorph-tgl.tsv")
    held_out = set(sorted({row[0] for row in rows})[::5])
    learned = morphkit.learn([row for row in rows if row[0] not in held_out])
    grammar, new = learned.grammar, [row for row in rows if row[0] in held_out]
    wanted = [f"{lemma}+{features.replace(';', '+')}" for lemma, _, features in new]
    analyses = list(zip(wanted, grammar.analyze_many(row[1] for row in new), strict=True))
    first = sum(found.texts[:1] == [right] for right, found in analyses) / len(new)
    among = sum(right in found for right, found in analyses) / len(new)
    print(
        f"tagalog, {len(new)} rows of new lemmas: {percent_right(grammar, new):.1f}% generated "
        f"first; {first:.1%} analysed first, {among:.1%} among the analyses"
    )
    shown = [r'copy: "C[?*]? V"', "infix: um", "infix: in"]
    return all(re.search(each, learned.text) for each in shown)


def made_up(size: int) -> list[tuple[str, str, str]]:
    """Two thirds of the cells of verbs with harmony, a copy, three classes and some slips."""
    chance = random.Random(size)
    persons = {"1;SG": "m", "2;SG": "n", "3;SG": "", "1;PL": "mAz", "2;PL": "nAz", "3;PL": "lAr"}
    tenses = {"PRS": ("A", "jA", "skA"), "PST": ("dA", "Ad", "tA"), "FUT": ("sA", "AsA", "rA")}
    rows: dict[tuple[str, str], str] = {}
    while len(rows) < size:
        vowels, kind = chance.choice(["aou", "ei"]), chance.choice([0, 0, 0, 1, 1, 2])
        syllables = range(chance.choice([2, 2, 3]))
        lemma = "".join(chance.choice("ptkbdgmnslr") + chance.choice(vowels) for _ in syllables)
        lemma += chance.choice("ptkmnslr")
        for aspect, tense, person in product(("PFV", "IPFV"), tenses, persons):
            ending = (tenses[tense][kind] + persons[person]).replace("A", vowels[0])
            form = lemma[:2] * (aspect == "IPFV") + lemma + ending
            if chance.random() < 0.01:
                form = form.replace(chance.choice(form), "h", 1)
            if chance.random() < 2 / 3:
                rows[lemma, f"V;{aspect};{tense};{person}"] = form
    return [(lemma, form, features) for (lemma, features), form in rows.items()][:size]


def speed(_data: Path) -> bool:
    seconds = []
    for size in (5_000, 50_000):
        rows = made_up(size)
        start = time.process_time()
        learned = morphkit.learn(rows)
        seconds.append(time.process_time() - start)
        print(f"{size:,} rows: {seconds[-1]:.1f} s; {learned.summary}; {learned.accuracy}")
    return seconds[0] < 60 and seconds[1] < 13 * seconds[0]


def main() -> None:
    parts = {each.__name__: each for each in (inflection, tagalog, speed)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA)
    parser.add_argument("--only", choices=list(parts))
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", morphkit.MorphkitWarning)
    met = [run(arguments.data) for name, run in parts.items() if arguments.only in (None, name)]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
