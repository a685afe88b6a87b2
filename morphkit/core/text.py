"""The one way to read text: any Unicode encoding or line ending in, NFC with \\n out."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from morphkit.core import limits
from morphkit.core.errors import MorphkitError, Where
from morphkit.core.files import PathLike, read_bytes
from morphkit.core.symbols import nfc

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BLOCK = 1 << 16

_code_page: ContextVar[str | None] = ContextVar("code_page", default=None)


def current_code_page() -> str | None:
    return _code_page.get()


@contextmanager
def code_page(encoding: str | None) -> Iterator[None]:
    """Inside the block, text that is not Unicode is read in this encoding."""
    if encoding:
        try:
            b"\n\0\0\0".decode(encoding)
        except (LookupError, ValueError):
            fix = "Common ones are cp1252 (Western Windows), cp1250, cp1251 and mac-roman."
            raise MorphkitError(f"there is no encoding '{encoding}'", fix=fix) from None
    token = _code_page.set(encoding or _code_page.get())
    try:
        yield
    finally:
        _code_page.reset(token)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, from a byte-order mark or else from where the zero bytes fall."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(head) // 32, 1):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode(data: bytes, encoding: str, name: str, first_line: int = 1) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        other = _code_page.get()
        if other and encoding == "utf-8" and other != encoding:
            return _decode(data, other, name, first_line)
        line = first_line + _clean(data[: error.start].decode(encoding, "ignore")).count("\n")
        raise MorphkitError(
            f"this is not {encoding.upper()} text (byte 0x{data[error.start]:02X}); "
            "it may be in a legacy code page",
            Where(name, line),
            "Save it as UTF-8, or name its encoding, as in --encoding cp1252.",
        ) from None


def _clean(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return nfc(text.replace("\ufeff", ""))


def _not_text(name: str) -> MorphkitError:
    fix = "Save it as plain text in UTF-8. If it is a machine, run it with morphkit apply."
    return MorphkitError("this is not a text file", Where(name), fix)


def decode(data: bytes, name: str) -> str:
    """The text of the file called `name`, whose content is `data`."""
    wide = _wide_encoding(data)
    if not wide and b"\0" in data:
        raise _not_text(name)
    return _clean(_decode(data, wide or "utf-8", name))


def read_text(path: PathLike, where: Where | None = None) -> str:
    return decode(read_bytes(path, where), str(path))


def text_blocks(stream: io.BufferedIOBase, name: str) -> Iterator[str]:
    """A stream's text in blocks of whole lines, each as soon as it arrives and ending in \\n."""
    data = stream.read1(_BLOCK)
    while 0 < len(data) < 4 and not data.endswith(b"\n") and (more := stream.read1(_BLOCK)):
        data += more
    wide = _wide_encoding(data)
    widen = codecs.getincrementaldecoder(wide)() if wide else None
    pending, line, after_return = b"", 1, False
    while True:
        ended = not data
        if widen:
            try:
                data = widen.decode(data, ended).encode()
            except UnicodeError:
                raise MorphkitError(f"this {wide} text is damaged", Where(name, line)) from None
        pending += data[1:] if after_return and data.startswith(b"\n") else data
        after_return = data.endswith(b"\r") if data else after_return
        end = len(pending) if ended else max(pending.rfind(b"\n"), pending.rfind(b"\r")) + 1
        if end:
            if b"\0" in pending[:end]:
                raise _not_text(name)
            block = _clean(_decode(pending[:end], "utf-8", name, line))
            pending = pending[end:]
            line += block.count("\n")
            yield block if block.endswith("\n") else block + "\n"
        if ended:
            return
        limits.check("word_length", len(pending) // 4, "a line", Where(name, line))
        data = stream.read1(_BLOCK)


def given_text(value: object) -> str:
    """A word that a program has handed us."""
    if not isinstance(value, str):
        raise MorphkitError(f"a word must be a string, but this is {value!r:.40}")
    return nfc(value)


def lines_of(text: str) -> list[str]:
    """The lines that hold something, without the space around them."""
    return [line for line in map(str.strip, text.split("\n")) if line]


def printable(argument: str) -> str:
    """A command-line argument as clean text, whatever the locale made of its bytes."""
    if re.search("[\udc80-\udcff]", argument):
        argument = _decode(argument.encode("utf-8", "surrogateescape"), "utf-8", "an argument")
    return _clean(argument)
