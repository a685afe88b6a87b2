"""What it costs for rules to see morphs, as ratios of the CPU time of whole processes.

    python benchmarks/morphs.py [--against OTHER_PYTHON]

Results are compared first, and the status is 1 if a target is missed. With `--against`, the python
of another install, a grammar that uses none of this is timed in both. Kalamang needs ../shared.
"""

import argparse
import random
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import languages
import lookup
from lookup import ANALYZE, COMPILE, GENERATE, Figure, answers, new_folder, write_inputs
from measuring import hardware, measure

SHARED = Path(__file__).resolve().parents[2] / "shared"
WORDS = 200_000
NOISE = 1.1
"""Two runs of one command differ by up to a tenth."""


def ratios(folders: list[Path], pythons: list[str], same: bool = True) -> dict[str, float]:
    """The time of the first over that of the second, each the best of three taken in turns."""
    found = {}
    jobs = ("compiling", COMPILE, ""), ("analysis", ANALYZE, "words")
    for job, command, stdin in [*jobs, ("generation", GENERATE, "analyses")]:
        turns = []
        for turn in range(lookup.REPEATS):
            turns.append([])
            for folder, python in zip(folders, pythons, strict=True):
                if stdin and not (folder / stdin).exists():
                    write_inputs(folder, languages.random_analyses(folder / "grammar.yaml", WORDS))
                    for other in folders[1:] if same else ():
                        for name in ("words", "analyses"):
                            (other / name).write_bytes((folder / name).read_bytes())
                cache = ["env", f"MORPHKIT_CACHE={folder}/{job}{turn}", python]
                cost = measure([*cache, *command[1:]], folder, stdin or "grammar.yaml", "out")
                turns[-1].append(cost.seconds)
        if same and answers(folders[0] / "out") != answers(folders[1] / "out"):
            sys.exit(f"{job} differs between {folders[0].name} and {folders[1].name}")
        ours, theirs = map(min, zip(*turns, strict=True))
        found[job] = ours / theirs
    return found


def without_morphs(options: argparse.Namespace) -> Iterator[Figure]:
    if options.against:
        folders = [new_folder("plain"), new_folder("plain elsewhere")]
        for folder in folders:
            languages.made_up(folder, 20_000)
        for job, ratio in ratios(folders, [sys.executable, options.against]).items():
            yield Figure(f"no morphs: time of {job}, × the other install", ratio, "≤", NOISE)


def with_place(text: str) -> str:
    """A grammar that writes ^ beside its affixes, with Boundary instead."""
    text = re.sub(r"\n *- .?\^ -> 0.?\n", "\n", text).replace("- ^", "-").replace("V ^? _", "V _")
    text = re.sub(r"\^(?=[a-z])|(?<=[a-z])\^", "", text).replace("^", "Seam")
    return text + "\npatterns: {Seam: Boundary & !CopyStart}\n"  # the file puts no ^ before a copy


def boundaries(options: argparse.Namespace) -> Iterator[Figure]:
    if not SHARED.exists():
        return
    text = (SHARED / "examples" / "kalamang.yaml").read_text(encoding="utf-8")
    text = text.replace("../data", str(SHARED / "data"))
    folders = [new_folder("Boundary"), new_folder("a boundary symbol")]
    for folder, grammar in zip(folders, [with_place(text), text], strict=True):
        (folder / "grammar.yaml").write_text(grammar, encoding="utf-8")
    for job, ratio in ratios(folders, [sys.executable] * 2).items():
        yield Figure(f"Kalamang with Boundary: time of {job}, × with ^", ratio, "≤", NOISE)


def back_copying(options: argparse.Namespace) -> Iterator[Figure]:
    rng = random.Random(0)
    syllables = [c + v for c in "ptkbdghmnŋlrs" for v in "aeiuə"]
    stems = {
        "".join(rng.choices(syllables, k=rng.choice([2, 2, 3]))) + rng.choice(["", *"mnŋthr"])
        for _ in range(25_000)
    }
    nasality = {"rule": "a -> ã, e -> ẽ, i -> ĩ, u -> ũ, ə -> ə̃ / Nasal (h | -)* _"}
    for guess, name in ({}, "listed"), ({"guess": "(C | Oral)+"}, "guessed"):
        folders = [new_folder(f"{identity}, {name}") for identity in ("over", "normal")]
        for folder, identity in zip(folders, ("over", "normal"), strict=True):
            keys = {
                "morphkit": "1",
                "alphabet": {
                    "C": "p t k b d g h m n ŋ l r s",
                    "Oral": "a e i u ə",
                    "Nasal": "m n ŋ ã ẽ ĩ ũ ə̃",
                    "Hyphen": "-",
                },
                "lexicon": {"noun": guess or {"stems": sorted(stems)}},
                "words": {"noun": [{"+Pl": {"copy": "all", "join": "-"}}]},
                "phonology": [nasality | {"direction": "ltr", "identity": identity}],
            }
            languages.write(keys, folder / "grammar.yaml")
            measure(COMPILE, folder)
            write_inputs(folder, [f"{stem}+Pl" for stem in rng.choices(sorted(stems), k=WORDS)])
            measure(ANALYZE, folder, "words", "out")
            found = {line.partition("\t")[2] for line in answers(folder / "out")}
            if found != set((folder / "analyses").read_text(encoding="utf-8").split()):
                sys.exit(f"the words of {folder.name} are not analysed as they were made")
        times = ratios(folders, [sys.executable] * 2, same=False)
        what = f"Malay back-copying, {name} stems: speed of"
        yield Figure(f"{what} analysis, × normal application", 1 / times["analysis"], "≥", 1 / 3)
        yield Figure(f"{what} generation, × normal application", 1 / times["generation"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", metavar="OTHER_PYTHON")
    options = parser.parse_args()
    print(f"{hardware()}\n\n| Measure | Figure | Target | Met |\n|---|---|---|---|")
    are_met = []
    for section in (without_morphs, boundaries, back_copying):
        for figure in section(options):
            are_met.append(figure.is_met)
            target = f"{figure.sign} {figure.goal:.3g} | {'yes' if figure.is_met else 'NO'}"
            print(f"| {figure.what} | {figure.value:.2f} | {target if figure.sign else '|'} |")
    return int(not all(are_met))


if __name__ == "__main__":
    sys.exit(main())
