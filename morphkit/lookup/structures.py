"""Tables of records for the loop as plain Python. Compiled, it has C structs and pointers."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, cast

if TYPE_CHECKING:
    from morphkit.lookup.memory import Memory


Byte = int
Bits = int


class Record:
    """Each field is annotated as int or bool (a C int), Byte (a signed char), Bits (64 of them)
    or float (a double)."""


R = TypeVar("R", bound=Record)


class Records(Protocol[R]):
    def __getitem__(self, index: int) -> R:
        """For use of one field at once. In C, a variable that is given this holds a copy."""

    def __setitem__(self, index: int, record: R) -> None:
        """Copies the record."""

    def __add__(self, index: int) -> R:
        """The record itself, for a variable. It is valid until the table gets more room."""


@cache
def _structure(record: Any) -> tuple[Any, int]:
    """The ctypes structure, and its size in ints."""
    import ctypes

    types: dict[str, Any] = {"int": ctypes.c_int, "bool": ctypes.c_int, "float": ctypes.c_double}
    types |= {"Byte": ctypes.c_byte, "Bits": ctypes.c_longlong}
    fields = [(name, types[kind]) for name, kind in record.__annotations__.items()]
    structure = type(record.__name__, (ctypes.Structure,), {"_fields_": fields})
    return structure, ctypes.sizeof(structure) // ctypes.sizeof(ctypes.c_int)


def _table(structure: Any, count: int, numbers: array[int]) -> Any:
    table = structure * count
    table.__add__ = table.__getitem__
    return table.from_buffer(numbers)


def viewer(record: type[R]) -> Callable[[Memory, str, array[int]], Records[R]]:
    """Makes a function that sees an array as records. The owner keeps it under the name."""

    def view(owner: Memory, name: str, numbers: array[int]) -> Any:
        structure, size = _structure(cast(Any, record))
        return _table(structure, len(numbers) // size, owner.ints(name, numbers))

    return view


def allocator(record: type[R]) -> Callable[[Memory, str, int], Records[R]]:
    """Makes a function that gives room for so many records, as `Memory.resized` does for ints."""

    def allocate(owner: Memory, name: str, count: int) -> Any:
        structure, size = _structure(cast(Any, record))
        return _table(structure, count + 1, owner.resized(name, size * (count + 1)))

    return allocate
