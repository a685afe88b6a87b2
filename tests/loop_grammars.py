"""Small grammars for the tests of the lookup loop, and the loop's own answers."""

import morphkit
from morphkit.grammar.grammar import loaded_of


def grammar_of(letters, stems, *slots, **keys):
    """With one lexicon, `n`."""
    lexicon = stems if isinstance(stems, dict) else {"stems": stems}
    return morphkit.Grammar(
        alphabet={"Letter": [*letters]}, lexicon={"n": lexicon}, words={"n": [*slots]}, **keys
    )


def in_loop(grammar, text, guess="never", analysing=True):
    """The texts that the loop gives, or None if it leaves the word to the lattices."""
    found = loaded_of(grammar).fast(analysing).word(text, guess)
    return None if found is None else found.texts


def refuse(word):
    raise AssertionError(f"the loop left {word!r} to the slow way")


def lines_in_loop(grammar, words, guess="never", otherwise=refuse, style="text"):
    loaded, block = loaded_of(grammar), "".join(f"{word}\n" for word in words)
    return b"".join(loaded.fast(True).lines(block, guess, otherwise, style, loaded.prices)).decode()
