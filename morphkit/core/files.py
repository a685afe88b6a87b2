"""Reading and writing whole files, with messages that say what went wrong."""

from __future__ import annotations

import io
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from morphkit.core import limits
from morphkit.core.errors import MorphkitError, Where
from morphkit.core.symbols import nfd

PathLike = str | os.PathLike[str]


def path_text(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise MorphkitError(f"a path is needed here, but this is {path!r:.40}")
    return os.fspath(path)


def _on_disk(path: str) -> str:
    """A name that was read from a file is in NFC, but the file system may have it otherwise."""
    if path.isascii():
        return path
    spellings = [os.fsdecode(form(path).encode("utf-8", "surrogateescape")) for form in (str, nfd)]
    return next(filter(os.path.exists, spellings), spellings[0])


@contextmanager
def opened(path: PathLike, where: Where | None = None) -> Iterator[io.BufferedReader]:
    """A file to read. `where` is the place that names it."""
    try:
        with open(_on_disk(path_text(path)), "rb") as file:
            yield file
    except FileNotFoundError:
        raise MorphkitError(f"there is no file '{path}'", where, "Check its name.") from None
    except IsADirectoryError:
        raise MorphkitError(f"'{path}' is a folder", where, "Name a file in it.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise MorphkitError(f"cannot read '{path}': {cause}", where) from None


def read_bytes(path: PathLike, where: Where | None = None) -> bytes:
    most = limits.limit("file_size")
    with opened(path, where) as file:
        limits.check("file_size", os.fstat(file.fileno()).st_size, f"'{path}'", where)
        blocks: list[bytes] = []
        # A pipe or a device tells no size.
        while len(blocks) << 20 <= most and (block := file.read(1 << 20)):
            blocks.append(block)
    data = b"".join(blocks)
    limits.check("file_size", len(data), f"'{path}'", where)
    return data


@contextmanager
def replacing(path: PathLike) -> Iterator[str]:
    """A scratch path to write to. It takes the place of `path` only if the block ends well."""
    path = path_text(path)
    if re.search("[\0\ud800-\udc7f\udd00-\udfff]", path):
        raise MorphkitError(f"{path!a} cannot be the name of a file", fix="Choose another name.")
    try:
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        if mode is not None and stat.S_ISDIR(mode):
            raise MorphkitError(f"'{path}' is a folder", fix="Name a file in it.")
        if mode is not None and not stat.S_ISREG(mode):
            yield path  # a device or a pipe, which must stay what it is
            return
        target = os.path.realpath(path)
        scratch = os.path.join(os.path.dirname(target), f".morphkit-{os.urandom(6).hex()}")
        try:
            open(scratch, "xb").close()
            yield scratch
            if mode is not None:
                os.chmod(scratch, stat.S_IMODE(mode))
            os.replace(scratch, target)
        finally:
            with suppress(OSError):
                os.unlink(scratch)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise MorphkitError(
            f"cannot write '{path}': {error.strerror or error}",
            fix="Check that the folder exists, has room and may be written to.",
        ) from None


def refuse_overwriting(output: PathLike | None, *inputs: PathLike) -> None:
    for path in inputs if output and os.path.exists(output) else ():
        if os.path.exists(path) and os.path.samefile(path, str(output)):
            cause = f"writing '{output}' would destroy the file that is being read"
            raise MorphkitError(cause, fix="Name another file with -o.")


def write_file(path: PathLike, content: str | bytes | Iterator[bytes]) -> None:
    """Write a file whole or not at all. Text is written as UTF-8."""
    with replacing(path) as scratch, open(scratch, "wb") as file:
        content = content.encode() if isinstance(content, str) else content
        file.writelines([content] if isinstance(content, bytes) else content)
        file.flush()
        with suppress(OSError):  # pipes and some file systems cannot
            os.fsync(file.fileno())
