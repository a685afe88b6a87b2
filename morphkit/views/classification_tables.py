"""Many classifications as one table: for the terminal, or for a spreadsheet."""

from __future__ import annotations

from collections.abc import Sequence

from morphkit.algebra.classification import KINDS, Classification
from morphkit.algebra.semigroups.classes import CLASSES, held
from morphkit.algebra.text_form import ANSWERS, title
from morphkit.algebra.words import DIRECTIONS
from morphkit.core.columns import aligned
from morphkit.core.tables import tsv

_WAYS = {
    (True, True): "both ways",
    (True, False): "left to right",
    (False, True): "right to left",
    (False, False): "no",
}


def computed_kinds(found: Sequence[Classification]) -> list[str]:
    return [kind for kind in KINDS if any(kind in each.semigroups for each in found)]


def summary(found: Sequence[Classification], identities: Sequence[str] = ()) -> str:
    """A row for each, with sizes and smallest classes, and then how many are in each class."""
    kinds = computed_kinds(found)
    one_grammar = len({each.source for each in found}) == 1
    rows = [["", "one-way", "subsequential", *kinds]]
    for each in found:
        one, other = (each.subsequential[direction] for direction in DIRECTIONS)
        ways = "undecided" if one is None or other is None else _WAYS[one, other]
        ways = "no function" if each.function is False else ways
        cells = [
            "-" if s is None else f"{s.size}: {' '.join(s.smallest) or 'none'}"
            for s in map(each.semigroups.get, kinds)
        ]
        name = each.process if one_grammar and each.process else title(each)
        rows.append([name, ANSWERS[each.one_way], ways, *cells])
    if not kinds:
        return aligned(rows)
    computed = [[each.semigroups[k] for each in found if k in each.semigroups] for k in kinds]
    totals = [["class", *kinds], ["computed", *(str(len(each)) for each in computed)]]
    totals += (
        [name, *(str(sum(s.classes[name] for s in each)) for each in computed)] for name in CLASSES
    )
    totals += (
        [identity, *(str(sum(not s.counterexample(identity) for s in each)) for each in computed)]
        for identity in identities
    )
    return f"{aligned(rows)}\n{aligned(totals)}"


def spreadsheet(found: Sequence[Classification], identities: Sequence[str] = ()) -> str:
    """The columns do not depend on what was found. What was not computed is left blank."""
    parts = ["size", "smallest", "classes", *identities]
    header = ["source", "process", "one_way", "function", *DIRECTIONS]
    rows: list[list[object]] = [[*header, *(f"{kind}_{part}" for kind in KINDS for part in parts)]]
    for each in found:
        verdicts = [each.one_way, each.function, *map(each.subsequential.get, DIRECTIONS)]
        row: list[object] = [each.source, each.process or "", *map(ANSWERS.get, verdicts)]
        for semigroup in map(each.semigroups.get, KINDS):
            if semigroup is None:
                row += [""] * len(parts)
                continue
            row += [semigroup.size, " ".join(semigroup.smallest), " ".join(held(semigroup.classes))]
            row += (ANSWERS[not semigroup.counterexample(identity)] for identity in identities)
        rows.append(row)
    return tsv(rows)
