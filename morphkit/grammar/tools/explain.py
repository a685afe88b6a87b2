"""Why an analysis has no derivation at all: its stem, its tags or their conditions."""

from __future__ import annotations

from morphkit.core.errors import UnknownSymbolError, suggest
from morphkit.core.results import no_results
from morphkit.grammar.model.cascade import Cascade, Reading
from morphkit.grammar.model.lexicon import Lexicon
from morphkit.lookup.inflection import Condition, single_tags


def _condition_text(condition: Condition) -> str:
    return " and ".join(f"{key} {' or '.join(values)}" for key, values in condition.items())


def why_barred(reading: Reading) -> tuple[str, str]:
    """The entry whose conditions fail, and what they ask."""
    inflection = reading.lexicon.inflection
    stem = inflection.classes[reading.lexeme.stem_class]
    selections = {c: list(inflection.selected(c, stem)) for c in inflection.spelling(reading.tags)}
    choice = max(selections, key=lambda choice: selections[choice].index(-1))
    slot = selections[choice].index(-1)
    tags = inflection.slots[slot][choice[slot]].tags
    cases = [case for case in inflection.slots[slot] if case.tags == tags]
    needs = [
        ", ".join(
            f"{word} {_condition_text(condition)}"
            for word, condition in (("if", case.required), ("unless", case.excluded))
            if condition
        )
        for case in cases
    ]
    return str(cases[0].tags) or '""', f"it applies only {'; or '.join(needs)}"


def why_no_stem(cascade: Cascade, lemma: str) -> str:
    try:
        cascade.alphabet.read(lemma)
    except UnknownSymbolError as error:
        return str(no_results(error).note)
    if not cascade.lexicons:
        return "the grammar has no lexicon; to run a single process, use morphkit apply -p NAME"
    near = [w for each in cascade.lexicons for w in each.by_lemma if w[:1] == lemma[:1]]
    fix = suggest(lemma, near[:5000])
    hint = f". {fix}" if fix.startswith("Did") else ""
    return f"no lexicon lists '{lemma}', and it fits no guess{hint}"


def why_no_reading(cascade: Cascade, analysis: str) -> tuple[str, str]:
    """Whether the "stem" or the "tags" are at fault, and how."""
    end = analysis.index("+", 1) if "+" in analysis[1:] else len(analysis)
    splits = [end] if end < len(analysis) else range(end, max(0, end - 100), -1)
    attempts = [
        (*_furthest(lexicon, analysis, split), not lexemes[0].guessed, lexicon)
        for lexicon in cascade.lexicons
        for split in splits
        if (lexemes := lexicon.lexemes(analysis[:split]))
    ]
    known = [
        each
        for each in cascade.lexicons
        if analysis[end:] and each.inflection.spells(analysis[end:])
    ]
    if known or not attempts:
        if attempts:
            names = " or ".join(f"'{each.name}'" for each in known)
            return "stem", f"these are tags of {names}, which has no stem '{analysis[:end]}'"
        return "stem", why_no_stem(cascade, analysis[:end])
    valid = {
        t for *_, each in attempts for s in each.slots for c in s.cases for t in single_tags(c.tags)
    }
    if end == len(analysis) and all(tag.startswith("+") for tag in valid):
        return "tags", "there are none. For a finished word, morphkit analyze finds them"
    for tag in single_tags(analysis[end:]):
        if tag not in valid:
            return "tags", f"there is no tag '{tag}'. {suggest(tag, sorted(valid))}"
    position, slot, _, lexicon = max(attempts, key=lambda each: (each[0], each[2], each[1]))
    rest = analysis[position:]
    if slot == len(lexicon.slots):
        return "tags", f"'{rest}' is left over after the last slot of '{lexicon.name}'"
    entries = dict.fromkeys(case.tags or '""' for case in lexicon.slots[slot].cases)
    found = f"no entry for '{rest}'" if rest else "no entry without a tag"
    cause = f"slot {slot + 1} of '{lexicon.name}' has {found}; it has {', '.join(entries)}"
    return "tags", cause


def _furthest(lexicon: Lexicon, analysis: str, start: int) -> tuple[int, int]:
    """How far the slots can read the tags, and the first slot that is tried there."""
    positions, best = {start}, (start, 0)
    for index, slot in enumerate(lexicon.slots):
        positions = {
            position + len(case.tags)
            for position in positions
            for case in slot.cases
            if analysis.startswith(case.tags, position)
        }
        if positions and (max(positions) > best[0] or best[0] == len(analysis)):
            best = max(positions), index + 1
    return best
