"""The kinds of process that a grammar can define: a module each, and a line here."""

from morphkit.grammar.model.builder import register
from morphkit.grammar.model.kinds import (
    buffered,
    combinations,
    edits,
    fst,
    marks,
    one_level,
    prosody,
    rules,
    two_way,
)

register(buffered.KINDS)
register(combinations.KINDS)
register(edits.KINDS)
register(fst.KINDS)
register(marks.KINDS)
register(one_level.KINDS)
register(prosody.KINDS)
register(rules.KINDS)
register(two_way.KINDS)
