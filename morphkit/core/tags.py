"""Tags: those that stand before the lemma (`Red+`), and those after it (`+Pl`)."""

import re

_BEFORE = re.compile(r"(?:[^+]+\+)+(?=\+|\Z)")


def sides_of(tags: str) -> tuple[str, str]:
    """What an entry writes before the lemma and after it. `Nmlz++N` has both."""
    split = match.end() if (match := _BEFORE.match(tags)) else 0
    return tags[:split], tags[split:]


def single_tags(tags: str) -> list[str]:
    """+N+Pl is +N and +Pl, and Av+Ipfv+ is Av+ and Ipfv+."""
    before, after = sides_of(tags)
    return re.findall(r"[^+]+\+", before) + re.findall(r"\+?[^+]+", after)
