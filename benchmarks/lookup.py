"""Lookup beside foma, as whole processes on one core, and the waits that a user meets.

    python benchmarks/lookup.py [--only turkish cliffs …] [--quick] [--with-hfst] [--large]

Needs Debian's `foma` and `hunspell-id`. Stops if the tools disagree on any word; the status is 1 if
a target is missed. Times are CPU time, start-up included, and the best of three taken in turns.
"""

import argparse
import os
import random
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from time import process_time
from typing import NamedTuple

import languages
from measuring import Cost, hardware, measure
from workloads import WORKLOADS, random_stems

import morphkit

MORPHKIT = [sys.executable, "-m", "morphkit"]
ANALYZE, GENERATE = ([*MORPHKIT, verb, "grammar.mkc"] for verb in ("analyze", "generate"))
COMPILE = [*MORPHKIT, "compile", "grammar.yaml", "-o", "grammar.mkc"]
FOMA_UP, FOMA_DOWN = ["flookup", "grammar.foma"], ["flookup", "-i", "grammar.foma"]
HFST = (
    "hfst-xfst -s -F hfst.script && hfst-invert grammar.hfst | hfst-fst2fst -O -o up.hfstol"
    " && hfst-fst2fst -O grammar.hfst -o down.hfstol"
)
REPEATS = 3


class Figure(NamedTuple):
    what: str
    value: float
    sign: str = ""
    goal: float = 0

    @property
    def is_met(self) -> bool:
        return not self.sign or (
            self.value >= self.goal if self.sign == "≥" else self.value <= self.goal
        )


def new_folder(name: str) -> Path:
    folder = Path(SCRATCH.name, name)
    folder.mkdir()
    os.environ["MORPHKIT_CACHE"] = str(folder / "cache")
    return folder


def write_lines(path: Path, lines: list[str]) -> None:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def answers(path: Path) -> set[str]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return {"\t".join(line.split("\t")[:2]) for line in lines if line}


def race(commands: list[list[str]], folder: Path, stdin: str, same: bool = True) -> list[Cost]:
    """The best cost of each command. Their results are compared first."""
    first = [measure(command, folder, stdin, f"out{n}") for n, command in enumerate(commands)]
    ours = answers(folder / "out0")
    for number in range(1, len(commands) if same else 0):
        if different := ours ^ answers(folder / f"out{number}"):
            sys.exit(f"{commands[number][0]} disagrees in {folder.name}: {sorted(different)[:10]}")
    later = [[measure(command, folder, stdin) for command in commands] for _ in range(REPEATS - 1)]
    return [*map(min, zip(first, *later, strict=True))]


def write_inputs(folder: Path, analyses: list[str]) -> int:
    """The analyses that have a form, and one form of each, in random order. Gives their number."""
    rng, grammar = random.Random(2), morphkit.load(folder / "grammar.mkc")
    pairs = [
        (a, rng.choice(f).text)
        for a, f in zip(analyses, grammar.generate_many(analyses), strict=True)
        if f
    ]
    write_lines(folder / "analyses", [analysis for analysis, _ in pairs])
    write_lines(folder / "words", [word for _, word in pairs])
    return len(pairs)


def beside_foma(
    name: str, folder: Path, size: int, options: list[str] = (), generated: int | None = None
) -> Iterator[Figure]:
    """Only the first `generated` analyses are generated, where foma takes too long over all."""
    ours, theirs = race([[*ANALYZE, *options], FOMA_UP], folder, "words")
    yield Figure(f"{name}: words analysed a second", size / ours.seconds)
    yield Figure(f"{name}: analysis, × flookup", theirs.seconds / ours.seconds, "≥", 3)
    memory = ours.megabytes
    analyses = (folder / "analyses").read_text(encoding="utf-8").splitlines()[:generated]
    write_lines(folder / "analyses", analyses)
    ours, theirs = race([GENERATE, FOMA_DOWN], folder, "analyses")
    yield Figure(f"{name}: analyses generated a second", len(analyses) / ours.seconds)
    yield Figure(f"{name}: generation, × flookup", theirs.seconds / ours.seconds, "≥", 1)
    yield Figure(f"{name}: memory, MB", max(memory, ours.megabytes), "≤", 200)


def exported(
    name: str, folder: Path, grammar: str = "grammar.yaml", *options: str
) -> Iterator[Figure]:
    yield Figure(f"{name}: compile, s", measure(COMPILE, folder).seconds)
    measure([*MORPHKIT, "export", grammar, "--to", "foma", "-o", "grammar.att", *options], folder)
    measure(
        ["foma", "-q", "-e", "read att grammar.att", "-e", "save stack grammar.foma", "-s"], folder
    )


def indonesian(options: argparse.Namespace) -> Iterator[Figure]:
    folder = new_folder("indonesian")
    path = languages.copy_of("indonesian", folder)
    yield from exported("indonesian", folder)
    size = write_inputs(folder, languages.random_analyses(path, options.words))
    yield from beside_foma("indonesian", folder, size, ["--guess", "never"], 10_000)

    text, json = race([ANALYZE, [*ANALYZE, "--format", "json"]], folder, "words", same=False)
    yield Figure("indonesian: JSON, × text", text.seconds / json.seconds, "≥", 0.5)
    script = "import morphkit, sys; g = morphkit.load('grammar.mkc')\n"
    script += "for _ in g.analyze_many(sys.stdin.read().split()): pass"
    text, python = race([ANALYZE, [sys.executable, "-c", script]], folder, "words", same=False)
    yield Figure(
        "indonesian: analyze_many, × the command", text.seconds / python.seconds, "≥", 1 / 3
    )

    large = new_folder("hunspell")
    name = f"indonesian with {languages.with_hunspell(large):,} more roots"
    yield Figure(f"{name}: compile, s", measure(COMPILE, large).seconds)
    more = write_inputs(large, languages.random_analyses(large / "grammar.yaml", options.words))
    (cost,) = race([ANALYZE], large, "words")
    yield Figure(f"{name}: analysis, × the bundled", more / cost.seconds / (size / text.seconds))
    yield Figure(f"{name}: memory, MB", cost.megabytes, "≤", 200)


def tagalog(options: argparse.Namespace) -> Iterator[Figure]:
    folder, rng = new_folder("tagalog"), random.Random(0)
    path = languages.copy_of("tagalog", folder)
    yield from exported("tagalog, guessing", folder)
    syllables = [c + v for c in "ptkbdgmnslh" for v in "aiuo"]
    roots = {"".join(rng.choices(syllables, k=2)) + rng.choice(["", *"tnl"]) for _ in range(9000)}
    analyses = languages.random_analyses(path, options.words // 4, sorted(roots))
    size = write_inputs(folder, analyses)
    yield from beside_foma("tagalog, guessing", folder, size, ["--guess", "always"], 1000)


def turkish(options: argparse.Namespace) -> Iterator[Figure]:
    folder, name = new_folder("turkish"), "turkish, 20,000 stems"
    languages.turkish(folder, 20_000)
    yield from exported(name, folder, "exported.yaml")
    analyses = languages.random_analyses(folder / "exported.yaml", options.words)
    yield from beside_foma(name, folder, write_inputs(folder, analyses), ["--guess", "never"])


def made_up(options: argparse.Namespace) -> Iterator[Figure]:
    folder, name = new_folder("made-up"), "twelve slots, 60 rules"
    languages.made_up(folder, 20_000)
    yield from exported(name, folder)
    analyses = languages.random_analyses(folder / "grammar.yaml", options.words)
    yield from beside_foma(name, folder, write_inputs(folder, analyses))


def bantu(options: argparse.Namespace) -> Iterator[Figure]:
    folder, name = new_folder("bantu"), "bantu, 20,000 stems"
    languages.bantu(folder, 20_000)
    yield from exported(name, folder)
    analyses = languages.random_analyses(folder / "grammar.yaml", options.words)
    yield from beside_foma(name, folder, write_inputs(folder, analyses), generated=30_000)


def weights(options: argparse.Namespace) -> Iterator[Figure]:
    """Weights rank guesses too, which plain analysis looks for only if no listed stem fits."""
    for name in ("indonesian", "turkish"):
        folder = new_folder(f"{name} with weights")
        path = languages.copy_of(name, folder)
        measure(COMPILE, folder)
        write_inputs(folder, languages.random_analyses(path, options.words))
        words = [*dict.fromkeys((folder / "words").read_text(encoding="utf-8").splitlines())]
        write_lines(folder / "words", words)
        write_lines(folder / "corpus.txt", words[:5000])
        measure([*MORPHKIT, "train", "grammar.mkc", "corpus.txt", "-o", "weights.tsv"], folder)
        commands = [
            [*ANALYZE, "--weights", "weights.tsv"],
            ANALYZE,
            [*ANALYZE, "--guess", "always"],
        ]
        ranked, plain, guessing = race(commands, folder, "words", same=False)
        one_by_one = morphkit.load(folder / "grammar.mkc", weights=folder / "weights.tsv").analyze
        expected = "".join(f"{w}\t{text}\n" for w in words[:5000] for text in one_by_one(w).texts)
        if not (folder / "out0").read_text(encoding="utf-8").startswith(expected):
            sys.exit(f"the loop and model/ranking.py disagree in {folder.name}")
        name = f"{name}, --weights"
        yield Figure(f"{name}: words analysed a second", len(words) / ranked.seconds)
        yield Figure(f"{name}: × plain analysis", plain.seconds / ranked.seconds, "≥", 0.5)
        yield Figure(f"{name}: × --guess always", guessing.seconds / ranked.seconds)


def two_slots(options: argparse.Namespace) -> Iterator[Figure]:
    """Here foma compiles its own script, in which every copy is listed."""
    for count in [50_000, 500_000][: 1 + options.large]:
        stems = random_stems(count, seed=0)
        for workload in WORKLOADS:
            name = f"{workload.name}, {count:,} stems"
            workload.write(stems, folder := new_folder(name))
            ours, theirs = (
                measure(COMPILE, folder),
                measure(["foma", "-q", "-f", "foma.script"], folder),
            )
            yield Figure(f"{name}: compile time, × foma", ours.seconds / theirs.seconds, "≤", 2)
            sizes = [(folder / f"grammar.{kind}").stat().st_size for kind in ("mkc", "foma")]
            yield Figure(f"{name}: file size, × foma", sizes[0] / sizes[1], "≤", 1)
            analyses = [stem + tags for stem in stems for tags in workload.tags]
            size = write_inputs(
                folder, random.Random(1).sample(analyses, min(options.words, len(analyses)))
            )
            yield from beside_foma(name, folder, size)
            if options.with_hfst:
                measure(["sh", "-c", HFST], folder)
                ours, theirs = race(
                    [ANALYZE, ["hfst-optimized-lookup", "up.hfstol"]], folder, "words"
                )
                yield Figure(f"{name}: analysis, × HFST", theirs.seconds / ours.seconds)


def cliffs(options: argparse.Namespace) -> Iterator[Figure]:
    """A two-slot grammar, and the same with one hard step in it or in another lexicon."""
    total_copy = [
        ["out", "#", "out", "", 1], ["out", ".", "out", "$", 1], ["out", "%", "back", "-", -1],
        ["back", ".", "back", "", -1], ["back", "#", "again", "", 1],
        ["again", ".", "again", "$", 1], ["again", "%", "end", "", 1],
    ]  # fmt: skip
    rng = random.Random(0)
    affixes = iter(rng.sample([c + v for c in "ptkbdgmnslrwyh" for v in "aeiou"], 64))
    circumfixes = [
        {
            "": [],
            **{f"+C{s}{e}": [{"prefix": next(affixes)}, {"suffix": next(affixes)}] for e in "abcd"},
        }
        for s in range(8)
    ]
    variants = {
        "plain": [{"+Pl": {"copy": "all", "join": "-"}}],
        "a filter": [{"+Pl": [{"forbid": ".* (C V)^C .* | (.+)^C"}, {"copy": "all", "join": "-"}]}],
        "a two-way machine": [
            {"+Pl": {"two_way": {"start": "out", "final": "end", "transitions": total_copy}}}
        ],
        "a one-level process": [
            {"+Pl": {"one_level": "base producer(repeat)* base", "enrich": "repeats"}}
        ],
        "eight slots of circumfixes": circumfixes,
    }
    possessor = {"": [], "+Poss": {"suffix": "nya"}, "+Loc": {"suffix": "kan"}}
    stems, count, plain = random_stems(6000, seed=0), options.words, Path(SCRATCH.name, "plain")
    verbs = ("words", "analysis", ANALYZE), ("analyses", "generation", GENERATE)
    for name, slots in variants.items():
        folder = new_folder(name)
        keys = {
            "morphkit": "1",
            "alphabet": {"C": "p t k b d g m n s l r w y h", "V": "a e i o u", "Hyphen": "-"},
            "lexicon": {"hard": {"stems": stems[:3000]}, "other": {"stems": stems[3000:]}},
            "words": {"hard": [*slots, possessor], "other": [*variants["plain"], possessor]},
        }
        languages.write(keys, folder / "grammar.yaml")
        measure(COMPILE, folder)
        for lexicon in ("hard", "other"):
            path = folder / "grammar.yaml"
            size = write_inputs(folder, languages.random_analyses(path, count, lexicon=lexicon))
            for stdin, verb, command in verbs:
                (folder / stdin).rename(folder / f"{lexicon} {stdin}")
                if name != "plain":
                    turns = [
                        [measure(command, each, f"{lexicon} {stdin}") for each in (folder, plain)]
                        for _ in range(REPEATS)
                    ]
                    ours, base = map(min, zip(*turns, strict=True))
                    cost = ours.seconds / size / (base.seconds / count)
                    where = "" if lexicon == "hard" else " in another lexicon"
                    goal = ("≤", 5) * (not where)
                    yield Figure(f"{name}{where}: time of {verb}, × plain", cost, *goal)


def waits(options: argparse.Namespace) -> Iterator[Figure]:
    folder = new_folder("waits")
    path = languages.copy_of("tagalog", folder)

    def after_an_edit(*arguments: str) -> float:
        before, arrow, after = path.read_text("utf-8").partition('"N -> ')
        assert arrow, "the grammar has no such rule to edit"
        path.write_text(f"{before}{arrow} {after}", "utf-8")
        return measure([*MORPHKIT, arguments[0], "grammar.yaml", *arguments[1:]], folder).seconds

    measure(COMPILE, folder)
    first = [*MORPHKIT, "analyze", "grammar.yaml", "sumulat"]
    yield Figure(
        "tagalog: first answer from the cache, s",
        race([first], folder, os.devnull)[0].seconds,
        "≤",
        0.3,
    )
    yield Figure(
        "tagalog: first answer after an edit, s", after_an_edit("analyze", "sumulat"), "≤", 1.5
    )
    yield Figure("tagalog: test after an edit, s", after_an_edit("test"), "≤", 3)
    yield Figure("tagalog: export, s", after_an_edit("export", "--to", "foma", "-o", "out"), "≤", 9)
    shutil.rmtree(folder / "cache")
    report = measure([*MORPHKIT, "report", "indonesian", "-o", "out.html"], folder)
    yield Figure("indonesian: report, s", report.seconds, "≤", 4)

    slots = [*({"": [], f"+Z{n}": []} for n in "123"), {"": [], "+Red": {"copy": "all"}}]
    keys = {
        "morphkit": "1",
        "alphabet": {"C": "p t k m n l s h", "V": "a i u"},
        "lexicon": {"v": {"guess": "(C | V){2,}"}},
        "words": {"v": [*slots, {"": [], "+Pl": {"suffix": "ni"}}]},
        "phonology": [{"rule": "V -> 0 / C _ C", "optional": "true"}],
    }
    languages.write(keys, folder / "slow.yaml")
    slow = measure([*MORPHKIT, "analyze", "slow.yaml", "pilkamtusnal" * 2 + "ni"], folder, status=2)
    yield Figure("a word past the limit: refusal, s", slow.seconds, "≤", 2)


def long_words(options: argparse.Namespace) -> Iterator[Figure]:
    new_folder("long")
    grammar = morphkit.load("turkish")
    grammar.compile(Path(SCRATCH.name, "long", "grammar.mkc"))
    for name, analysis in languages.LONG_TURKISH.items():
        start = process_time()
        found = grammar.analyze(grammar.generate(analysis)[0].text)
        assert analysis in found, name
        yield Figure(
            f"turkish: a word of {name}, there and back, s", process_time() - start, "≤", 1
        )


SECTIONS = [
    indonesian,
    tagalog,
    turkish,
    made_up,
    bantu,
    weights,
    two_slots,
    cliffs,
    waits,
    long_words,
]
SCRATCH = tempfile.TemporaryDirectory()


def main() -> int:
    names = [section.__name__ for section in SECTIONS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    parser.add_argument("--words", type=int, default=300_000)
    parser.add_argument("--large", action="store_true", help="also 500,000 stems in two slots")
    parser.add_argument("--with-hfst", action="store_true", help="its compiler takes minutes")
    parser.add_argument("--quick", action="store_true", help="half the words, and one try of each")
    options = parser.parse_args()
    if options.quick:
        global REPEATS
        options.words, REPEATS = options.words // 2, 1
    print(f"{hardware()}\n\n| Measure | Figure | Target | Met |\n|---|---|---|---|")
    are_met = []
    for section in (each for each in SECTIONS if each.__name__ in options.only):
        for figure in section(options):
            are_met.append(figure.is_met)
            value = f"{figure.value:,.0f}" if figure.value > 30 else f"{figure.value:.2f}"
            target = f"{figure.sign} {figure.goal:.3g} | {'yes' if figure.is_met else 'NO'}"
            print(f"| {figure.what} | {value} | {target if figure.sign else '|'} |", flush=True)
    return int(not all(are_met))


if __name__ == "__main__":
    sys.exit(main())
