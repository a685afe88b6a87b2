"""Makes `pynini_fst @ process` work.

pynini raises for an operand that it does not know, instead of letting that operand try. Python
asks the right operand first only if its class derives from the left one's. So a process derives
from `pynini.Fst`, with all that it would inherit hidden again. Test for a process before you
test for an `Fst`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pynini

if TYPE_CHECKING:

    class RightOperand: ...

else:

    class _Hidden:
        def __set_name__(self, _owner: type, name: str) -> None:
            self._name = name

        def __get__(self, _instance: object, owner: type) -> Any:
            raise AttributeError(f"a process has no '{self._name}'; its .fst may have")

    def _new(cls: type, *_arguments: object, **_options: object) -> Any:
        self = pynini.Fst.__new__(cls)
        pynini.Fst.__init__(self)
        # Handed to a pynini function by mistake, it fails instead of passing for an empty FST.
        pynini.Fst.set_properties(self, pynini.ERROR, pynini.ERROR)
        return self

    def _unsupported(_self: object, _other: object) -> Any:
        return NotImplemented

    def _visible(self: object) -> list[str]:
        hidden = {name for name, value in _members.items() if isinstance(value, _Hidden)}
        redefined = {name for name in hidden if hasattr(type(self), name) or name in vars(self)}
        return sorted(set(object.__dir__(self)) - hidden | redefined)

    _members = {name: _Hidden() for name in dir(pynini.Fst) if not name.startswith("__")}
    _members |= {
        f"__{side}{name}__": _unsupported
        for name in ("add", "or", "sub", "pow")
        for side in ("", "r", "i")
    }
    _members |= {
        "__new__": _new,
        "__init__": lambda _self: None,
        "__dir__": _visible,
        "__eq__": object.__eq__,
        "__ne__": object.__ne__,
        "__hash__": object.__hash__,
        "__str__": object.__str__,
        "__imatmul__": lambda self, other: self @ other,
        "__reduce__": lambda self: (_new, (type(self),), self.__dict__),
    }
    RightOperand = type("RightOperand", (pynini.Fst,), _members)
