"""Lookup and compilation beside foma and HFST, as whole processes on one core.

    python benchmarks/lookup.py [--stems 50000] [--only-small] [--without-hfst]

Needs Debian's `foma` and `hfst`. Stops if the tools disagree on any word; the status is 1 if a
target is missed.
"""

import argparse
import os
import random
import shutil
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from measuring import Cost, hardware, measure
from workloads import WORKLOADS, Workload, random_stems

MORPHKIT = str(Path(sys.executable).with_name("morphkit"))
WORDS = 300_000
REPEATS = 3


class Tool(NamedTuple):
    compile: list[str]
    file: str
    analyze: list[str]
    generate: list[str]


TOOLS = {
    "morphkit": Tool(
        [MORPHKIT, "compile", "grammar.yaml", "-o", "grammar.mkc"],
        "grammar.mkc",
        [MORPHKIT, "analyze", "grammar.mkc"],
        [MORPHKIT, "generate", "grammar.mkc"],
    ),
    "foma": Tool(
        ["foma", "-q", "-f", "foma.script"],
        "grammar.foma",
        ["flookup", "grammar.foma"],
        ["flookup", "-i", "grammar.foma"],
    ),
    "HFST": Tool(
        [
            "sh",
            "-c",
            "hfst-xfst -s -F hfst.script && hfst-invert grammar.hfst | hfst-fst2fst -O -o up.hfstol"
            " && hfst-fst2fst -O grammar.hfst -o down.hfstol",
        ],
        "up.hfstol",
        ["hfst-optimized-lookup", "up.hfstol"],
        ["hfst-optimized-lookup", "down.hfstol"],
    ),
}


class Figures(NamedTuple):
    compile: Cost
    megabytes: float
    analyze: Cost
    generate: Cost


def best(command: list[str], folder: Path, stdin: str = os.devnull) -> Cost:
    return min(measure(command, folder, stdin, "out") for _ in range(REPEATS))


def answers(folder: Path) -> set[str]:
    lines = (folder / "out").read_text().splitlines()
    return {"\t".join(line.split("\t")[:2]) for line in lines if line}


def write_lines(path: Path, lines: list[str]) -> None:
    path.write_text("".join(f"{line}\n" for line in lines))


def cold_compile(tool: Tool, folder: Path) -> Cost:
    shutil.rmtree(os.environ["MORPHKIT_CACHE"], ignore_errors=True)
    return measure(tool.compile, folder)


def forms_of(analyses: list[str], folder: Path) -> list[str]:
    write_lines(folder / "wanted", analyses)
    measure(TOOLS["morphkit"].generate, folder, "wanted", "out")
    return list(
        dict.fromkeys(line.split("\t")[1] for line in (folder / "out").read_text().splitlines())
    )


def compare(
    workload: Workload, stems: list[str], tools: list[str], folder: Path
) -> tuple[dict[str, Figures], int, int]:
    """Each tool's figures, and how many words and analyses were looked up."""
    workload.write(stems, folder)
    analyses = [stem + tags for stem in stems for tags in workload.tags]
    analyses = random.Random(1).sample(analyses, min(WORDS, len(analyses)))
    write_lines(folder / "analyses", analyses)
    figures, expected, words = {}, None, []
    for name in tools:
        tool = TOOLS[name]
        tries = 1 if name == "HFST" else REPEATS  # HFST takes minutes, and sets no target
        compiled = min(cold_compile(tool, folder) for _ in range(tries))
        if not words:
            words = forms_of(analyses, folder)
            write_lines(folder / "words", words)
        analyze, up = best(tool.analyze, folder, "words"), answers(folder)
        generate, down = best(tool.generate, folder, "analyses"), answers(folder)
        expected = expected or (up, down)
        if (up, down) != expected:
            different = sorted((up ^ expected[0]) | (down ^ expected[1]))
            sys.exit(f"{name} disagrees with morphkit on '{workload.name}': {different[:10]}")
        size = (folder / tool.file).stat().st_size / 1e6
        figures[name] = Figures(compiled, size, analyze, generate)
    return figures, len(words), len(analyses)


def unlisted_against_listed(stems: list[str], folder: Path) -> tuple[float, float]:
    """Words a second for doubled stems that are not listed, and for ones that are."""
    others = sorted(set(random_stems(len(stems) + WORDS // 2, seed=2)) - set(stems))
    speeds = []
    for chosen in (others, stems):
        doubled = [f"{stem}+N+Pl{suffix}" for stem in chosen for suffix in ("", "+Poss", "+Loc")]
        words = forms_of(random.Random(3).sample(doubled, min(3 * len(stems), WORDS)), folder)
        write_lines(folder / "words", words)
        speeds.append(len(words) / best(TOOLS["morphkit"].analyze, folder, "words").seconds)
        if any(line.endswith("+?") for line in answers(folder)):
            sys.exit("a doubled stem was not analysed")
    return speeds[0], speeds[1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stems", type=int, default=50_000)
    parser.add_argument("--only-small", action="store_true", help="skip ten times the stems")
    parser.add_argument("--without-hfst", action="store_true")
    arguments = parser.parse_args()
    tools = [name for name in TOOLS if name != "HFST" or not arguments.without_hfst]
    print(f"{hardware()}; best of {REPEATS}\n")
    print("| Stems | Workload | Tool | Analyse /s | Generate /s | Compile s | Compile MB |", end="")
    print(" Lookup MB | File MB |\n" + "|---" * 9 + "|")
    targets: list[tuple[str, float, str, float]] = []
    small: dict[str, Figures] = {}
    for count in [arguments.stems] + [10 * arguments.stems] * (not arguments.only_small):
        stems = random_stems(count, seed=0)
        for workload in WORKLOADS:
            with tempfile.TemporaryDirectory() as scratch:
                folder = Path(scratch)
                os.environ["MORPHKIT_CACHE"] = str(folder / "cache")
                figures, words, analyses = compare(workload, stems, tools, folder)
                for name, each in figures.items():
                    print(
                        f"| {count:,} | {workload.name} | {name}"
                        f" | {words / each.analyze.seconds:,.0f}"
                        f" | {analyses / each.generate.seconds:,.0f} | {each.compile.seconds:.2f}"
                        f" | {each.compile.megabytes:.0f} | {each.analyze.megabytes:.0f}"
                        f" | {each.megabytes:.2f} |",
                        flush=True,
                    )
                label = f"{count:,}, {workload.name}"
                ours, first = figures["morphkit"], workload is WORKLOADS[0]
                targets += against_foma(label, ours, figures["foma"], 1.0 if first else 0.5)
                if first:
                    targets += on_our_own(label, stems, folder)
                if earlier := small.get(workload.name):
                    growth = zip(("time", "memory"), ours.compile, earlier.compile, strict=True)
                    targets += (
                        (f"{label}: compile {w}, × the smaller", a / b, "≤", 12)
                        for w, a, b in growth
                    )
                small[workload.name] = ours
    print("\n| Measure | Figure | Target | Met |\n|---|---|---|---|")
    met = [value >= goal if sign == "≥" else value <= goal for _, value, sign, goal in targets]
    for (what, value, sign, goal), good in zip(targets, met, strict=True):
        print(f"| {what} | {value:.2f} | {sign} {goal:.3g} | {'yes' if good else 'NO'} |")
    return int(not all(met))


def against_foma(
    label: str, ours: Figures, foma: Figures, least: float
) -> list[tuple[str, float, str, float]]:
    return [
        (
            f"{label}: analysis speed, × foma",
            foma.analyze.seconds / ours.analyze.seconds,
            "≥",
            least,
        ),
        (f"{label}: compile time, × foma", ours.compile.seconds / foma.compile.seconds, "≤", 2),
        (f"{label}: file size, × foma", ours.megabytes / foma.megabytes, "≤", 1),
    ]


def on_our_own(label: str, stems: list[str], folder: Path) -> list[tuple[str, float, str, float]]:
    first_word = [MORPHKIT, "analyze", "grammar.yaml", stems[0]]
    measure(first_word, folder)
    start = best(first_word, folder).seconds
    unlisted, listed = unlisted_against_listed(stems, folder)
    return [
        (f"{label}: first answer from the cache, s", start, "≤", 0.3),
        (f"{label}: unlisted doubled ({unlisted:,.0f}/s), × listed", unlisted / listed, "≥", 1 / 3),
    ]


if __name__ == "__main__":
    sys.exit(main())
