"""Many classifications as one table: for the terminal, or for a spreadsheet."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from morphkit.algebra.classification import KINDS, Classification
from morphkit.algebra.conclusion import conclusion_of
from morphkit.algebra.semigroups.classes import CLASSES, held
from morphkit.algebra.subregular.deciding import C_OSL
from morphkit.algebra.text_form import ANSWERS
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


def smallest_class(found: Classification) -> str:
    """In the field's terms. A copy's parts are named too."""
    names, joined = [*conclusion_of(found).classes], found.subregular.get(C_OSL)
    if not found.empty and C_OSL not in names and joined and len(joined.parts) > 1:
        names.append(C_OSL)
    return ", ".join(names)


class Summary:
    """A row for each, with sizes and smallest classes. Rows can be printed as they come."""

    def __init__(
        self, subjects: Sequence[tuple[str, str | None]], kinds: Collection[str] | None
    ) -> None:
        """A subject is a source, and perhaps the name of a process in it."""
        self._kinds = [kind for kind in KINDS if kinds is None or kind in kinds]
        self._one_grammar = len({source for source, _ in subjects}) == 1
        longest = max((self._name(*each) for each in subjects), key=len, default="")
        widest = ["one-way  ", "left to right", *["123: J1 TD TK"] * len(self._kinds), ""]
        self._ruler = [longest, *widest]
        self.header = self._line(["", "one-way", "subsequential", *self._kinds, "class"])

    def _name(self, source: str, process: str | None) -> str:
        return source if not process else process if self._one_grammar else f"{source}: {process}"

    def _line(self, cells: Sequence[str]) -> str:
        return aligned([cells, self._ruler]).partition("\n")[0] + "\n"

    def row(self, found: Classification) -> str:
        one, other = (found.subsequential[direction] for direction in DIRECTIONS)
        ways = "undecided" if one is None or other is None else _WAYS[one, other]
        ways = "no function" if found.function is False else ways
        cells = [
            "-" if s is None else f"{s.size}: {' '.join(s.smallest) or 'none'}"
            for s in map(found.semigroups.get, self._kinds)
        ]
        name = self._name(found.source, found.process)
        return self._line([name, ANSWERS[found.one_way], ways, *cells, smallest_class(found)])


def totals(found: Sequence[Classification], identities: Sequence[str] = ()) -> str:
    """How many semigroups are in each class."""
    if not (kinds := computed_kinds(found)):
        return ""
    computed = [[each.semigroups[k] for each in found if k in each.semigroups] for k in kinds]
    rows = [["class", *kinds], ["computed", *(str(len(each)) for each in computed)]]
    rows += (
        [name, *(str(sum(s.classes[name] for s in each)) for each in computed)] for name in CLASSES
    )
    rows += (
        [identity, *(str(sum(not s.counterexample(identity) for s in each)) for each in computed)]
        for identity in identities
    )
    if not (empty := [each for each in found if each.empty]):
        return f"\n{aligned(rows)}"
    rows.append(["empty domain", *(str(sum(k in e.semigroups for e in empty)) for k in kinds)])
    note = "Those with an empty domain are among the counts above, and say nothing of a language."
    return f"\n{aligned(rows)}{note}\n"


def spreadsheet(found: Sequence[Classification], identities: Sequence[str] = ()) -> str:
    """The columns do not depend on what was found. What was not computed is left blank."""
    parts = ["size", "smallest", "classes", *identities]
    header = ["source", "process", "one_way", "function", *DIRECTIONS]
    header += (f"{kind}_{part}" for kind in KINDS for part in parts)
    rows: list[list[object]] = [[*header, "class", "empty"]]
    for each in found:
        verdicts = [each.one_way, each.function, *map(each.subsequential.get, DIRECTIONS)]
        row: list[object] = [each.source, each.process or "", *map(ANSWERS.get, verdicts)]
        for semigroup in map(each.semigroups.get, KINDS):
            if semigroup is None:
                row += [""] * len(parts)
                continue
            row += [semigroup.size, " ".join(semigroup.smallest), " ".join(held(semigroup.classes))]
            row += (ANSWERS[not semigroup.counterexample(identity)] for identity in identities)
        rows.append([*row, smallest_class(each), ANSWERS[each.empty]])
    return tsv(rows)
