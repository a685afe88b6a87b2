"""The top-level keys that say more about the symbols of the alphabet."""

from morphkit.grammar.syntax.schema import (
    COUNT,
    PATTERN,
    SYMBOLS,
    Field,
    OneOf,
    Record,
    Scalar,
    map_of,
    one_or_list,
)

_MEMBERS = one_or_list(SYMBOLS)
_TIER = Record(
    {
        "symbols": Field(
            OneOf(_MEMBERS, map_of(SYMBOLS)), "The marks, as in symbols: {H: ◌́, L: ◌̀}", True
        ),
        "on": Field(PATTERN, "The symbols that can bear them, as in on: V", True),
        "most": Field(COUNT, "How many of them one symbol can bear; by default 2."),
    },
    noun="{symbols: …, on: …}",
)
SOUNDS = {
    "features": Field(
        one_or_list(OneOf(Scalar("ipa, the path of a chart"), map_of(map_of(_MEMBERS)))),
        "Feature → value → symbols; or the path of a chart; or ipa.",
    ),
    "marks": Field(map_of(_TIER), "Tier → the marks, such as tones, that ride on a symbol."),
}
