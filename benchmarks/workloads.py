"""The same made-up grammars for morphkit, and as a script for foma and HFST."""

import random
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

CONSONANTS, VOWELS = "ptkbdgmnslrwyh", "aeiou"

# Each rule in morphkit's notation, then in xfst's.
_RULES = [
    ("n -> m / _ (p | b)", "n -> m || _ [p|b]"),
    ("d -> r / V _ V", "d -> r || V _ V"),
    ("t -> s / _ i", "t -> s || _ i"),
    ("b -> p, d -> t, g -> k / _ #", "b -> p, d -> t, g -> k || _ .#."),
    ("k -> 0 / k _", "k -> 0 || k _"),
    ("0 -> y / i _ a", "[..] -> y || i _ a"),
    ("o -> u / _ C #", "o -> u || _ C .#."),
    ("l -> r / r V _", "l -> r || r V _"),
    ("p -> b / m - _", "p -> b || m %- _"),
    ("h -> 0 / _ #", "h -> 0 || _ .#."),
]
_DOUBLING_SLOTS = """
    - {+N+Sg: [], +N+Pl: {copy: all, join: "-"}}
    - {"": [], +Poss: {suffix: nya}, +Loc: {suffix: kan}}
"""
_DOUBLING_TAGS = [number + case for number in ("+N+Sg", "+N+Pl") for case in ("", "+Poss", "+Loc")]
_CV_SLOTS = """
    - {+V+Pfv: [], +V+Ipfv: {copy: C V, left: "#"}}
    - {"": [], +Af: {infix: um, left: "# C"}, +Pf: {infix: in, left: "# C"}}
"""
_CV_TAGS = [aspect + focus for aspect in ("+V+Pfv", "+V+Ipfv") for focus in ("", "+Af", "+Pf")]


def random_stems(count: int, seed: int) -> list[str]:
    """Two to four syllables, some of them closed."""
    rng = random.Random(seed)
    stems: dict[str, None] = {}
    while len(stems) < count:
        syllables = (
            rng.choice(CONSONANTS)
            + rng.choice(VOWELS)
            + rng.choice(["", "", rng.choice(CONSONANTS)])
            for _ in range(rng.choice([2, 3, 3, 4]))
        )
        stems["".join(syllables)] = None
    return list(stems)


def _listed_copies(stems: list[str]) -> str:
    entries = "".join(f"{s}+N+Sg:{s} Suffix;\n{s}+N+Pl:{s}-{s} Suffix;\n" for s in stems)
    return (
        "Multichar_Symbols +N +Sg +Pl +Poss +Loc\n"
        f"LEXICON Root\n{entries}LEXICON Suffix\n#;\n+Poss:nya #;\n+Loc:kan #;\n"
    )


def _tagged_stems(stems: list[str]) -> str:
    entries = "".join(f"{stem} Aspect;\n" for stem in stems)
    return (
        f"Multichar_Symbols +V +Pfv +Ipfv +Af +Pf\nLEXICON Root\n{entries}"
        "LEXICON Aspect\n+V+Pfv:0 Focus;\n+V+Ipfv:+Ipfv Focus;\n"
        "LEXICON Focus\n#;\n+Af #;\n+Pf #;\n"
    )


_COPIES = " | ".join(f"{c} {v} 0:{c} 0:{v}" for c in CONSONANTS for v in VOWELS)
_CV_RULES = [
    f'[~$"+Ipfv" | [{_COPIES}] ?* "+Ipfv":0 ?*]',
    '[~$["+Af"|"+Pf"] | C 0:u 0:m ?* "+Af":0 | C 0:i 0:n ?* "+Pf":0]',
]


class Workload(NamedTuple):
    name: str
    slots: str
    tags: list[str]
    rules: list[str]
    lexc: Callable[[list[str]], str]
    xfst_rules: list[str]

    def write(self, stems: list[str], folder: Path) -> None:
        (folder / "stems.txt").write_text("\n".join(stems) + "\n")
        (folder / "grammar.yaml").write_text(
            f"morphkit: 1\nalphabet:\n  C: {' '.join(CONSONANTS)}\n  V: {' '.join(VOWELS)}\n"
            '  Mark: "-"\nlexicon:\n  stem: {file: stems.txt, guess: "(C V C?){2,}"}\n'
            f"words:\n  stem:{self.slots}phonology:\n  - rules: {self.rules}\n"
        )
        (folder / "stems.lexc").write_text(self.lexc(stems))
        script = (
            f"define C [{'|'.join(CONSONANTS)}];\ndefine V [{'|'.join(VOWELS)}];\n"
            "read lexc stems.lexc\n"
        )
        if self.xfst_rules:
            rules = " .o. ".join(f"[{rule}]" for rule in self.xfst_rules)
            script += f"define Stems\ndefine Rules {rules};\nregex Stems .o. Rules;\n"
        (folder / "foma.script").write_text(script + "save stack grammar.foma\n")
        (folder / "hfst.script").write_text(script + "save stack grammar.hfst\n")


WORKLOADS = [
    Workload("total copy", _DOUBLING_SLOTS, _DOUBLING_TAGS, [], _listed_copies, []),
    Workload(
        "total copy, ten rules",
        _DOUBLING_SLOTS,
        _DOUBLING_TAGS,
        [ours for ours, _ in _RULES],
        _listed_copies,
        [theirs for _, theirs in _RULES],
    ),
    Workload("CV copy, infix", _CV_SLOTS, _CV_TAGS, [], _tagged_stems, _CV_RULES),
]
