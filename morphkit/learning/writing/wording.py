"""A hypothesis in a few plain words, to stand beside its notation."""

from __future__ import annotations

from morphkit.learning.hypotheses import First, Guard, Step, Steps
from morphkit.learning.inventory import Inventory
from morphkit.learning.shapes import EDGE, written
from morphkit.learning.steps import Affix, Copy, Delete, Rule, Swap, SyllableCopy


def in_words(steps: Steps, inventory: Inventory) -> str:
    phrases = [_phrase(step, inventory) for step in steps if not isinstance(step, Guard)]
    return ", then ".join(phrases) or "change nothing"


def _phrase(step: Step, inventory: Inventory) -> str:
    match step:
        case Affix():
            kind = next(iter(step.definition(inventory)))
            return f"add the {kind} '{inventory.decode(step.text)}'"
        case Copy() if step.is_total:
            return "copy the whole word" + _details(step)
        case Copy():
            which = "first " if step.left == (EDGE,) else "last " * (step.right == (EDGE,))
            if step.over and not (step.left == (EDGE,) and step.after):
                which = "last " * (step.right == (EDGE,) and not step.after)
            across = f" across {written(step.over)}".replace(".*", "the word") * bool(step.over)
            verb = "move" if step.move else "copy"
            return f"{verb} the {which}{written(step.target)}{across}" + _details(step)
        case SyllableCopy():
            return f"copy the {'last' if step.after else 'first'} syllable"
        case Swap():
            return f"swap {written(step.target)} and {written(step.other)}"
        case Delete():
            return f"delete {written(step.target)}"
        case Rule():
            return f"rewrite {step.text(inventory)}"
        case First():
            return f"take the first of {len(step.options)} allomorphs that applies"
    return ""


def _details(copy: Copy) -> str:
    return f" {copy.times} times" * (copy.times > 1) + " and change the copy" * bool(copy.change)
