"""Text and tables for LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from morphkit.views.diagrams.figure import visible
from morphkit.views.text_tables import TextTable

UNICODE = (
    "% For IPA, use xelatex or lualatex, and \\usepackage{fontspec} with a font that has it.\n"
)

_PAGE = 40
"""A table with more rows may break across pages."""
_MATH = {
    "⋊": "rtimes",
    "⋉": "ltimes",
    "→": "rightarrow",
    "←": "leftarrow",
    "∅": "emptyset",
    "∈": "in",
    "≠": "neq",
    "·": "cdot",
    "□": "square",
    "◆": "blacklozenge",
    "▷": "triangleright",
    "◁": "triangleleft",
    "⟨": "langle",
    "⟩": "rangle",
    "⟪": "langle\\!\\langle",
    "⟫": "rangle\\!\\rangle",
    "⟦": "lbrack\\!\\lbrack",
    "⟧": "rbrack\\!\\rbrack",
}
_COMMANDS = {
    **{character: "\\" + character for character in "{}$%&#_"},
    **{character: f"$\\{name}$" for character, name in _MATH.items()},
    **{chr(0x2080 + digit): f"\\textsubscript{{{digit}}}" for digit in range(10)},
    # After \\ these would be read as its arguments.
    **{character: f"{{{character}}}" for character in "[]*"},
    "\\": "\\textbackslash{}",
    "^": "\\textasciicircum{}",
    "~": "\\textasciitilde{}",
    "<": "\\textless{}",
    ">": "\\textgreater{}",
    "|": "\\textbar{}",
    '"': "\\textquotedbl{}",
    "'": "\\textquotesingle{}",
    "`": "\\textasciigrave{}",
    "␣": "\\textvisiblespace{}",
    "−": "$-$",
    "…": "\\dots{}",
}
_GREEK = {"ε": "$\\varepsilon$", "Σ": "$\\Sigma$"}


def escaped(text: str) -> str:
    """Typesets as the same characters. ε and Σ are mathematics unless they stand in a word."""
    commands = "".join(_COMMANDS.get(character, character) for character in visible(text))
    commands = re.sub(r"(?<!\w)[εΣ](?!\w)", lambda found: _GREEK[found[0]], commands)
    return re.sub(r"([-,])(?=\1)", r"\1\\kern0pt", commands)  # no ligatures


def latex_of(tables: Iterable[TextTable]) -> str:
    body = "\n".join(map(_table, tables))
    needed = ["amssymb", *["longtable"] * ("\\begin{longtable}" in body)]
    return f"% Needs \\usepackage{{{','.join(needed)}}}.\n{UNICODE}{body}"


def _row(cells: Sequence[str]) -> str:
    indented = (
        "\\quad{}" * ((len(c) - len(c.lstrip(" "))) // 2) + escaped(c.strip(" ")) for c in cells
    )
    return "  " + " & ".join(indented) + " \\\\"


def _table(table: TextTable) -> str:
    kind = "longtable" if len(table.rows) > _PAGE else "tabular"
    columns = [
        "p{0.45\\linewidth}" if max(map(len, column)) > 60 else "l"
        for column in zip(table.header, *table.rows, strict=True)
    ]
    width = len(columns)
    lines = [
        f"\\begin{{{kind}}}{{{columns[0]}{'|' * table.is_grid}{''.join(columns[1:])}}}",
        f"  \\multicolumn{{{width}}}{{l}}{{{escaped(table.title)}}} \\\\",
        "  \\hline",
        _row(table.header),
        "  \\hline" + " \\endhead" * (kind == "longtable"),
        *map(_row, table.rows),
        "  \\hline",
        f"\\end{{{kind}}}",
        *([f"\\par\\noindent{{\\small {escaped(table.note)}}}"] if table.note else []),
    ]
    return "".join(f"{line}\n" for line in lines)
