"""Recognising the source files of other tools, which have to be compiled before they can be run."""

from __future__ import annotations

import os
import re
import shlex

from morphkit.core.errors import MorphkitError, Where
from morphkit.core.text import decode

_HEAD = 1_000_000
"""So many characters are looked at; a real lexc file can open with thousands of symbols."""
_GRAMMAR = re.compile(r"^[{ \"']*morphkit[\"']? *:", re.MULTILINE)
_SIGNS = {
    "lexd": r"PATTERNS[ \t]*(#.*)?$|PATTERN[ \t]+[^\s:]+[ \t]*(#.*)?$",
    "lexc": r"(LEXICON|Lexicon)[ \t]+[^\s:]|Multichar_Symbols\b(?!:)|MULTICHAR_SYMBOLS\b(?!:)",
    "twolc": r"(Alphabet|Rules)(?![ \t]*:)(\s|$)",
    "xfst": r"(define|def|regex|read[ \t]+(regex|lexc|att|text)|source)[ \t]+[^\s:]",
    "lttoolbox": r"(<\?xml[^>\n]*>[ \t]*)?<dictionary[\s>]",
}
_SUFFIXES = {
    ".lexd": "lexd", ".lexc": "lexc", ".twolc": "twolc", ".twol": "twolc",
    ".xfst": "xfst", ".xfscript": "xfst", ".foma": "xfst", ".dix": "lttoolbox",
}  # fmt: skip
_COMMANDS = {
    "lexd": ("lexd {source} {made}", ".att"),
    "lexc": ("hfst-lexc {source} -o {made}", ".fst"),
    "twolc": ("hfst-twolc {source} -o {made}", ".hfst"),
    "xfst": ("foma -l {source} -e {save} -s", ".fomabin"),
    "lttoolbox": ("lt-comp rl {source} {made}.bin && lt-print -H {made}.bin > {made}", ".att"),
}


def refuse_source(data: bytes, name: str) -> None:
    """For a file that could not be read: raise if it is another tool's source, with the cure."""
    if data.startswith(b"LTTB"):
        fix = f"Write it as text: lt-print -H {shlex.quote(name)} > machine.att"
        raise MorphkitError("this is a binary file of lttoolbox", Where(name), fix)
    try:
        text = decode(data, name)[:_HEAD]
    except MorphkitError:
        text = data[:_HEAD].decode("latin-1")
    stem, suffix = os.path.splitext(name)
    if _GRAMMAR.search(text) or "\0" in text:
        return
    shown = [kind for kind, sign in _SIGNS.items() if re.search(rf"(?m)^[ \t]*(?:{sign})", text)]
    named = _SUFFIXES.get(suffix.lower())
    # lexd and lexc share LEXICON, so the name may settle it.
    kind = named if named in shown or not shown or named == "lexd" else shown[0]
    if kind is None or (not shown and not text.strip()):
        return
    template, ending = _COMMANDS[kind]
    made = stem + ending if stem + ending != name else name + ending
    source, save = shlex.quote(name), shlex.quote(f"save stack {made}")
    command = template.format(source=source, made=shlex.quote(made), save=save)
    if kind == "lexc":
        command += f"\n  or with foma: foma -e {shlex.quote(f'read lexc {name}')} -e {save} -s"
    raise MorphkitError(
        f"this is {kind} source, which has to be compiled first",
        Where(name),
        f"Compile it: {command}\n  Then give {made} to morphkit apply, test or coverage.",
    )
