"""Rules with bundles, variables and pairs against their definition: all instances, in parallel."""

import random
from itertools import product

import pytest
from definitions import (
    EDGE,
    NOTHING,
    Pattern,
    holds_after,
    holds_before,
    repeated,
    scanned,
    symbols,
    then,
    words,
)

from morphkit.core.alphabet import Alphabet
from morphkit.core.features.chart import FeatureChart
from morphkit.core.notation import Notation
from morphkit.fst.acceptors import Dfa, acceptor
from morphkit.process.public import published
from morphkit.process.rewrite.rules import Rule

SYMBOLS = "abcde"
CLASSES = {"V": "ae", "C": "bcd"}
VALUES = {"f": "+-", "g": "+-", "p": "xyz"}
RANGES = {"α": "+-", "β": "+-", "γ": "xyz", "C1": "bcd", "C2": "bcd", "V1": "ae"}
OPPOSITE = {"+": "-", "-": "+"}
WORDS = words(3, SYMBOLS)


def random_chart(rng):
    """Symbol → feature → value. No two rows are alike, and some values are left out."""
    rows = [dict(zip(VALUES, row, strict=True)) for row in product("+-0", "+-", "xyz")]
    while True:
        chart = dict(zip(SYMBOLS, rng.sample(rows, len(SYMBOLS)), strict=True))
        if len({row["p"] for row in chart.values()}) == 3:
            return chart


def alphabet_of(chart):
    columns = {feature: {s: row[feature] for s, row in chart.items()} for feature in VALUES}
    return Alphabet(classes=CLASSES, chart=FeatureChart(columns))


class Schema:
    """A text with variables, and its meaning once they have values."""

    def __init__(self, text, meaning, binds=()):
        self.text, self.meaning, self.binds = text, meaning, set(binds)


def random_terms(rng, variables):
    """Their text, the values that they ask for, and their variables."""
    terms = {}
    for feature in rng.sample([*VALUES], rng.choice([1, 1, 2])):
        own = [name for name in variables if RANGES[name] == VALUES[feature]]
        negated = [f"-{name}" for name in own if feature != "p"]
        terms[feature] = rng.choice([*VALUES[feature], *own, *own, *negated])

    def wanted(values):
        return {
            f: OPPOSITE[values[v[1]]] if len(v) == 2 else values.get(v, v) for f, v in terms.items()
        }

    text = " ".join(f"p={v}" if f == "p" else v + f for f, v in terms.items())
    return text, wanted, {v[-1] for v in terms.values()} & {*RANGES}


def random_symbol(rng, chart):
    kind = rng.choice(["bundle", "bundle", "number", "number", "plain"])
    if kind == "number":
        name = rng.choice(["C1", "C2", "V1"])
        return Schema(name, lambda values: symbols(name, values[name]), [name])
    if kind == "plain":
        name = rng.choice([*CLASSES, *SYMBOLS])
        return Schema(name, lambda _: symbols(name, CLASSES.get(name, name)))
    text, wanted, names = random_terms(rng, "αβγ")

    def meaning(values):
        return symbols(text, [s for s in chart if wanted(values).items() <= chart[s].items()])

    return Schema(f"[{text}]", meaning, names)


def random_item(rng, chart):
    one, other = random_symbol(rng, chart), random_symbol(rng, chart)
    kind = rng.choice("sssssss*?+|!")
    if kind in "*?+":
        least, most = {"*": (0, None), "?": (0, 1), "+": (1, None)}[kind]

        def repetition(values):
            return repeated(one.meaning(values), kind, least, most)

        return Schema(one.text + kind, repetition, one.binds if least else ())
    if kind == "s":
        return one

    def meaning(values):
        first, second = one.meaning(values).matches, other.meaning(values).matches
        if kind == "|":
            return Pattern("", lambda s: first(s) or second(s))
        return Pattern("", lambda s: first(s) and not second(s))

    if kind == "|":
        return Schema(f"({one.text} | {other.text})", meaning, one.binds & other.binds)
    return Schema(f"({one.text} & !{other.text})", meaning, one.binds)


def in_a_row(items):
    def meaning(values):
        pattern = NOTHING
        for item in items:
            pattern = then(pattern, item.meaning(values))
        return pattern

    binds = [name for item in items for name in item.binds]
    return Schema(" ".join(item.text for item in items), meaning, binds)


def random_context(rng, chart, side):
    items = [random_item(rng, chart) for _ in range(rng.choice([0, 0, 1, 1, 2]))]
    edge = [Schema("#", lambda _: EDGE)] * (rng.random() < 0.15)
    return in_a_row(edge + items if side == "left" else items + edge)


def changed(chart, symbol, changes):
    return next((s for s in chart if chart[s] == chart[symbol] | changes), symbol)


def random_replacement(rng, chart):
    """Its text, and its instances: (target, the result for a match, left, right)."""
    left, right = (random_context(rng, chart, side) for side in ("left", "right"))
    changing = rng.random() < 0.5
    count = rng.choice([1, 1, 2]) if changing else rng.choice([0, 1, 2, 2, 3])
    items = [(random_symbol if changing else random_item)(rng, chart) for _ in range(count)]
    target = in_a_row(items)
    bound = sorted(left.binds | target.binds | right.binds)
    parts = []  # each a text, and what it writes for some values and a match
    if changing and count == 1 and rng.random() < 0.4:  # each symbol of a stretch changes
        single, (text, wanted, _) = target, random_terms(rng, bound)
        target = Schema(f"{single.text}+", lambda v: repeated(single.meaning(v), "+", 1, None))
        each = lambda v, match: "".join(changed(chart, s, wanted(v)) for s in match)  # noqa: E731
        parts, count = [(f"[{text}]", each)], 0
    for place in range(count if changing else rng.randrange(4)):
        if changing and (place == 0 or rng.random() < 0.6):
            text, wanted, _ = random_terms(rng, bound)
            write = lambda v, match, i=place, wanted=wanted: changed(chart, match[i], wanted(v))  # noqa: E731
            parts.append((f"[{text}]", write))
        else:
            name = rng.choice([*"ab", *(n for n in bound * 3 if len(n) == 2 and not changing)])
            parts.append((name, lambda v, _, name=name: v.get(name, name)))
    result = " ".join(text for text, _ in parts)
    text = f"{target.text or 0} -> {result or 0} / {left.text} _ {right.text}"
    instances = [
        (
            target.meaning(values) if items else NOTHING,
            lambda match, values=values: "".join(write(values, match) for _, write in parts),
            left.meaning(values),
            right.meaning(values),
        )
        for values in assignments(text)
    ]
    return text, instances


def assignments(text):
    names = [name for name in RANGES if name in text]
    return [dict(zip(names, each, strict=True)) for each in product(*map(RANGES.get, names))]


def rewritten(instances, word, direction, optional, weight):
    """Output → weight. Going `rtl`, positions count from the end and strings are turned round."""
    turn = -1 if direction == "rtl" else 1
    word = word[::turn]

    def matches(position, written, just_matched):
        behind = (word[:position] if direction == "simultaneous" else written)[::turn]
        found = []
        for end in range(position, len(word) + 1):
            match, ahead = word[position:end][::turn], word[end:][::turn]
            before, after = (behind, ahead)[::turn]
            found += [
                (end, result(match)[::turn])
                for target, result, left, right in instances
                if target.matches(match)
                and not (just_matched and not match and any(map(target.matches, WORDS[1:])))
                and holds_before(left, before)
                and holds_after(right, after)
            ]
        return found

    outputs = scanned(word, matches, optional, weight)
    return {written[::turn]: cost for written, cost in outputs.items()}


@pytest.mark.parametrize("seed", range(120))
def test_random_rule_on_a_random_chart(seed):
    rng = random.Random(seed)
    chart = random_chart(rng)
    alphabet = alphabet_of(chart)
    parallel = [random_replacement(rng, chart) for _ in range(rng.choice([1, 1, 2]))]
    text = ", ".join(text for text, _ in parallel)
    instances = [each for _, found in parallel for each in found]
    manner = rng.choice(["simultaneous", "ltr", "rtl"]), rng.random() < 0.3, rng.choice([0, 1.5])
    process = published(Rule(Notation(alphabet).rule(text), alphabet, text, *manner))
    longer = ["".join(rng.choices(SYMBOLS, k=rng.choice([4, 5]))) for _ in range(8)]
    for word in rng.sample(WORDS, 12) + longer:
        expected = rewritten(instances, word, *manner)
        found = {result.text: result.weight for result in process.apply(word, limit=5000)}
        assert found == expected, (text, manner, chart, word)


@pytest.mark.parametrize("seed", range(40))
def test_random_pattern_with_variables(seed):
    rng = random.Random(seed)
    chart = random_chart(rng)
    alphabet = alphabet_of(chart)
    schema = in_a_row([random_item(rng, chart) for _ in range(rng.choice([2, 3]))])
    table = Dfa(acceptor(Notation(alphabet).pattern(schema.text), alphabet))
    instances = [schema.meaning(values) for values in assignments(schema.text)]
    for word in WORDS:
        expected = any(each.matches(word) for each in instances)
        assert table.accepts(alphabet.read(word)) == expected, (schema.text, chart, word)
