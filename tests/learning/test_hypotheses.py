"""The learner's plain Python agrees with brute force, and with what its notation compiles to."""

import random
import re
from functools import cache

import pytest

import morphkit
from morphkit.core.alphabet import Alphabet
from morphkit.learning.alignment import Distances, edits_between
from morphkit.learning.hypotheses import First, Guard, definition_of, run, with_guard_inside
from morphkit.learning.inventory import inventory_of
from morphkit.learning.shapes import EDGE, can_be_empty, ones, text_of
from morphkit.learning.steps import Affix, Copy, Delete, Rule, Swap, SyllableCopy

CLASSES = {"C": ["k", "t", "'", "C"], "V": ["a", "a:", "í"], "Mark": ["+", " "]}

INVENTORY = inventory_of([], [], Alphabet((), CLASSES))
CODES = INVENTORY.anything.members


def word(chance, least=1, most=7):
    return "".join(chance.choices(CODES[:6] * 3 + CODES, k=chance.randint(least, most)))


def one(chance):
    classes = [INVENTORY.consonant, INVENTORY.vowel] * 3 + [INVENTORY.anything]
    return chance.choice([*classes, INVENTORY.one_of(word(chance, 1, 2))])


def shape(chance, least=0):
    repeats = ["", "", "", "?", "*", "+"]
    return tuple(
        one(chance).repeated(chance.choice(repeats)) for _ in range(chance.randint(least, 2))
    )


def step(chance, kind):
    left = (EDGE,) * chance.randint(0, 1) + shape(chance)
    right = shape(chance) + (EDGE,) * chance.randint(0, 1)
    target, keep, after = shape(chance, 1), chance.random() < 0.3, chance.random() < 0.5
    solid = target if not can_be_empty(target) else (one(chance),)
    if kind is Rule:
        olds = [INVENTORY.literal(code) for code in chance.sample(CODES, 2)]
        onsets = [INVENTORY.shape("C*") + INVENTORY.literal(c) for c in INVENTORY.vowel.members]
        olds = chance.choice([olds, onsets, [target], [()]])
        return Rule(tuple((old, word(chance, 1, 2)) for old in olds), left, right)
    if kind is Copy:
        change = (step(chance, Rule),) * (chance.random() < 0.3)
        over, join, times = shape(chance), word(chance, 0, 1), chance.choice([1, 1, 2])
        return Copy(
            solid, left, over, right, after, join, times, change, keep, chance.random() < 0.3
        )
    if kind is First:
        guarded = with_guard_inside((step(chance, Guard), Affix(word(chance, 1, 1), right=(EDGE,))))
        return First((guarded, (step(chance, Delete),), ()))
    return {
        Affix: Affix(word(chance, 1, 2), left, right, keep),
        Delete: Delete(solid, left, right, keep),
        Swap: Swap((one(chance),), (one(chance),), left, shape(chance), right, keep),
        SyllableCopy: SyllableCopy((INVENTORY.vowel,), after, word(chance, 0, 1)),
        Guard: Guard(left[:1] + solid + right[-1:]),
    }[kind]


@pytest.mark.filterwarnings("ignore::morphkit.MorphkitWarning")
@pytest.mark.parametrize("kind", [Affix, Delete, Rule, Copy, SyllableCopy, Swap, Guard, First])
def test_a_step_does_what_its_definition_does(kind):
    chance, changed = random.Random(kind.__name__), 0
    for _ in range(6 if kind is SyllableCopy else 30):
        steps = (step(chance, kind),)
        definition = definition_of(steps, INVENTORY)
        process = morphkit.Grammar(alphabet=CLASSES, processes={"p": definition}).process("p")
        for base in (word(chance) for _ in range(15)):
            output = run(steps, base)
            changed += output != base
            expected = [] if output is None else [INVENTORY.decode(output)]
            assert process.apply(INVENTORY.decode(base)).texts == expected, (definition, base)
    assert changed > 20


def test_shapes_match_as_regular_expressions_do():
    chance = random.Random(0)
    for _ in range(500):
        parts, text = shape(chance) + shape(chance), word(chance)
        regex = re.compile("".join(f"[{re.escape(p.members)}]{p.repeat}" for p in parts))
        places = range(len(text) + 1)
        spans = [(a, b) for a in places for b in places[a:] if regex.fullmatch(text, a, b)]
        assert {*ones(text_of(text).after(parts) >> 1)} == {end for _, end in spans}
        assert {*ones(text_of(text).before(parts) >> 1)} == {start for start, _ in spans}


@cache
def common(a, b):
    if not a or not b:
        return 0
    return 1 + common(a[1:], b[1:]) if a[0] == b[0] else max(common(a[1:], b), common(a, b[1:]))


def test_the_distance_counts_what_is_not_in_common_and_the_edits_give_the_form():
    chance = random.Random(1)
    views = [(2.5, str), (2.0, INVENTORY.bare_codes.get), (1.5, INVENTORY.class_of)]
    for _ in range(300):
        base, form = word(chance), word(chance)
        expected = 0
        for weight, view in views:
            shared = common(tuple(map(view, base)), tuple(map(view, form)))
            expected += weight * (len(form) - shared + 0.7 * (len(base) - shared))
        assert Distances(form, INVENTORY)[base] == pytest.approx(expected)
        for start, end, new in reversed(edits_between(base, form)):
            base = base[:start] + new + base[end:]
        assert base == form


def test_the_edits_of_a_long_phrase_give_its_form():
    """The best chain of its 28,500 matches would take minutes."""
    assert edits_between("a" * 150 + "b", "k" + "a" * 190 + "c") == [
        (0, 0, "k"),
        (150, 151, "a" * 40 + "c"),
    ]
