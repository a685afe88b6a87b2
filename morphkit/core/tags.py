"""Tags: those that stand before the lemma (`Red+`), and those after it (`+Pl`)."""

import re
from collections.abc import Collection

_BEFORE = re.compile(r"(?:[^+]+\+)+(?=\+|\Z)")


def sides_of(tags: str) -> tuple[str, str]:
    """What an entry writes before the lemma and after it. `Nmlz++N` has both."""
    split = match.end() if (match := _BEFORE.match(tags)) else 0
    return tags[:split], tags[split:]


def single_tags(tags: str) -> list[str]:
    """+N+Pl is +N and +Pl, and Av+Ipfv+ is Av+ and Ipfv+."""
    before, after = sides_of(tags)
    return re.findall(r"[^+]+\+", before) + re.findall(r"\+?[^+]+", after)


def split_analysis(analysis: str, befores: Collection[str]) -> tuple[str, str, str]:
    """The tags before the lemma, the lemma, and the rest. Only the grammar's `befores`, which are
    single tags, can tell Fut+go from go+Fut."""
    start = 0
    while (end := analysis.find("+", start + 1) + 1) and analysis[start:end] in befores:
        start = end
    end = end - 1 if end else len(analysis)
    return analysis[:start], analysis[start:end], analysis[end:]
