"""The three alphabets that a recipe may name. They are part of RedTyp's recipe format."""

from __future__ import annotations

from morphkit.core.symbols import nfc

_BOUNDARIES = ["-", "+", "."]
_KEYBOARD_CONSONANTS = "p t k b d g m n f v s z x h r l w j c q"
_IPA_VOWELS = "i y ɨ ʉ ɯ u ɪ ʏ ʊ e ø ɘ ɵ ɤ o ɛ œ ɚ ə ɞ ʌ ɔ æ ɶ a ɑ ɒ"
_SIMPLE_CONSONANTS = (
    "b ʙ c ç ɕ d ð ʤ d͡z d͡ʑ ɖ f g ɢ ɣ ɡ ɡ͡b h ħ ɦ ɥ j ɟ ʝ k k͡p k͡x l ʟ ɭ ɬ ɮ m ɱ n ɴ ɲ "
    "ɳ ŋ p ɸ p͡f q r ʀ ɽ ɹ ʁ ɺ ɻ ɾ s ʂ ʃ t ʈ ʧ t͡ɕ t͡ɬ t͡s v ʋ w ʍ x ʎ z ʐ ʑ ʒ ʔ ʕ β θ χ"
)
_DEFAULT_CONSONANTS = (
    "p b ɸ β m ʙ p͡f f v ɱ ʋ t̪ d̪ θ ð t d t͡s d͡z t͡ɬ s z t̪ˤ d̪ˤ θˤ ðˤ tˤ dˤ sˤ zˤ n l "
    "ɬ ɮ ɾ ɺ r ʧ ʤ ʃ ʒ ɹ ʈ ɖ ʂ ʐ ɳ ɭ ɽ ɻ k̘ g̘ ɡ̘ x̘ j k g ɡ ŋ k͡x x ɣ ʟ k̙ g̙ ɡ̙ x̙ ɣ̙ q "
    "ɢ χ ʁ ɴ ʀ ħ ʕ ʔ h ɦ w ʍ k͡p ɡ͡b ɥ t͡ɕ d͡ʑ ɕ ʑ c ɟ ç ʝ ɲ ʎ"
)


def _keyboard() -> dict[str, list[str]]:
    short = [stress + vowel for stress in ("", "`") for vowel in "aeiouy"]
    long = [vowel + ":" for vowel in short]
    return {
        "consonants": _KEYBOARD_CONSONANTS.split(),
        "vowels": short + long,
        "short_vowels": short,
        "long_vowels": long,
        "stressed_vowels": [vowel for vowel in short + long if "`" in vowel],
        "unstressed_vowels": [vowel for vowel in short + long if "`" not in vowel],
        "boundaries": _BOUNDARIES,
    }


def _simple() -> dict[str, list[str]]:
    return {"consonants": _SIMPLE_CONSONANTS.split(), "vowels": _IPA_VOWELS.split()}


def _default() -> dict[str, list[str]]:
    consonants, oral = _DEFAULT_CONSONANTS.split(), _IPA_VOWELS.split()
    geminates = ["zːˤ" if each == "zˤ" else each + "ː" for each in consonants]  # as RedTyp has it
    nasal = [nfc(vowel + "\N{COMBINING TILDE}") for vowel in oral if vowel != "ɚ"]
    short = [stress + vowel for stress in ("", "ˈ", "ˌ") for vowel in oral + nasal]
    long = [vowel + "ː" for vowel in short]
    return {
        "consonants": consonants + geminates,
        "vowels": short + long,
        "short_vowels": short,
        "long_vowels": long,
        "boundaries": _BOUNDARIES,
    }


BUILT_IN = {"keyboard ipa": _keyboard, "simple ipa": _simple, "default ipa": _default}


def built_in_classes(name: str) -> dict[str, list[str]]:
    """The classes of an alphabet, with `alphabet` for all of its symbols."""
    classes = BUILT_IN[name]()
    segments = classes["consonants"] + classes["vowels"]
    if "boundaries" in classes:
        classes["segments"] = segments
    return classes | {"alphabet": segments + classes.get("boundaries", [])}
