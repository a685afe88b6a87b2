"""What the letters of the IPA and of common spellings usually stand for."""

from __future__ import annotations

import unicodedata

from morphkit.core.symbols import nfd

VOWELS = "aeiouæøœɐɑɒɔəɘɚɛɜɝɞɤɨɪɯɵɶʉʊʌʏıǝɩ" + "αεηιουω" + "аеиоуыэюяіїєәөүұ"
EITHER = "y"
"""A vowel in some spellings and a consonant in others."""
LENGTH = ":ːˑ"
STRESS = "`ˈˌ"
"""These stand before their vowel."""
TIES = "\u0361\u035c"
DIGRAPHS = "ng ny ch sh th ph kh zh wh ts dz tʃ dʒ tɕ dʑ kw gw ŋw kp gb".split()  # noqa: SIM905
LATIN = "abcdefghijklmnopqrstuvwxyz"
COMMON_IPA = "ʔʕŋɲʃʒɣɾəɛɔɪʊ"

_NASALS, _LIQUIDS, _GLIDES = "mnŋɲɳɴɱ", "lrɾɹɽɻɭʎɫʀ", "wjyɥɰ"
_VOICELESS, _VOICED = "ptʈckqʔfɸθsʃʂɕçxχħhʧ", "bdɖɟgɡɢvβðzʒʐʑʝɣʁʕɦʤ"
SEMIVOWELS = _GLIDES + "hɦʔ"
CONSONANT_CLASSES = {
    "Nasal": _NASALS,
    "Liquid": _LIQUIDS,
    "Glide": _GLIDES,
    "Sonorant": _NASALS + _LIQUIDS + _GLIDES,
    "Obstruent": _VOICELESS + _VOICED,
    "Stop": "pbtdʈɖcɟkgɡqɢʔ",
    "Sibilant": "szʃʒʂʐɕʑʧʤ",
    "Voiceless": _VOICELESS,
    "Voiced": _VOICED,
    "Labial": "pbmɱfvɸβ",
    "Coronal": "tdnszθðʃʒʈɖɳ",
    "Dorsal": "kgɡŋxɣqɢχ",
}
VOWEL_CLASSES = {
    "Front": "ieɛɪyøœæʏäöü",
    "Back": "aouɔʊɑɒɯɤʌı",
    "Round": "ouɔʊyøœʏöü",
    "High": "iuɪʊyʏɨʉɯıü",
}
MARKED_CLASSES = {"Long": LENGTH + "\u0304", "Stressed": STRESS + "\u0301", "Nasalised": "\u0303"}
"""The vowels that bear one of these marks."""

ALTERNATIONS = [
    dict(zip(before, after, strict=True))
    for before, after in [
        ("pbtdcɟkgɡ", "mmnnɲɲŋŋŋ"),  # stops become nasals at the same place
        ("ptck", "mnɲŋ"),
        ("bdɟgɡ", "mnɲŋŋ"),
        ("bdgɡvzʒ", "ptkkfsʃ"),  # devoicing
        ("bdgɡ", "ptkk"),
        ("ptkfsʃ", "bdgvzʒ"),  # voicing
        ("ptk", "bdg"),
    ]
]


def is_diacritic(character: str) -> bool:
    """The vowel signs of other scripts are no diacritics here: they are symbols of their own."""
    code = ord(character)
    return 0x300 <= code <= 0x36F or 0x1DC0 <= code <= 0x1DFF or character in "ʰʷʲˠˤⁿ"


def bare(symbol: str) -> str:
    """The symbol without accents, length or stress."""
    kept = (c for c in nfd(symbol) if not is_diacritic(c) and c not in LENGTH + STRESS)
    return "".join(kept) or symbol


def is_letter(symbol: str) -> bool:
    first = bare(symbol)[0]
    return (unicodedata.category(first)[0] in "LM" and not is_diacritic(first)) or symbol in "'’"


def is_vowel(symbol: str) -> bool | None:
    """None where the letter does not tell, and its distribution must."""
    letter = bare(symbol)[0].lower()[0]
    name = unicodedata.name(letter, "")
    if letter in EITHER:
        return None
    if symbol.lower() in "йў":
        return False
    if letter in VOWELS or "VOWEL" in name or "JUNGSEONG" in name:
        return True
    known = ("LATIN", "GREEK", "CYRILLIC", "MODIFIER", "HANGUL")
    return False if name.startswith(known) or letter in "'’" else None
