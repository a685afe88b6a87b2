"""The marks that constructions write between symbols. No finished word holds one."""

from pynini import Fst

from morphkit.core.symbols import FIRST_LONG, FIRST_MARK
from morphkit.fst import fsts

(
    OPEN,  # around the original of a copy
    CLOSE,
    HOLE,  # where a copy is to go
    COPY_OPEN,  # around a copy, once it is there
    COPY_CLOSE,
    OPEN_OTHER,  # around the second target of a swap
    CLOSE_OTHER,
    RIVAL_OPEN,  # around another match, while two are compared
    RIVAL_CLOSE,
    START,  # where a match starts
    END,  # where it ends; the replacements of one rule end at END, END + 1, …
) = range(FIRST_MARK, FIRST_MARK + 11)


def is_mark(label: int) -> bool:
    return FIRST_MARK <= label < FIRST_LONG


def marks_in(fst: Fst) -> set[int]:
    return set(filter(is_mark, fsts.labels_of(fst)))
