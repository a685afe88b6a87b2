"""What pyproject.toml cannot say: the bundled grammars and the optional compiled loop."""

import ast
import os
import runpy
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError


class AllOrNothing(build_ext):
    """Without a C compiler the same modules run as Python. They cannot be mixed."""

    def run(self):
        try:
            super().run()
        except (BaseError, CCompilerError, OSError) as error:
            self.warn(f"lookup will run as plain Python: {error}")
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []


LOOP = Path("morphkit/lookup")
DECLARED = Path("build/declared")
C_TYPES = {"int": "int", "bool": "int", "float": "double"}
ACCESSORS = {
    "viewer": "(Memory owner, str name, numbers) except? NULL:\n"
    "    return <{0}*> owner.ints(name, numbers)",
    "allocator": "(Memory owner, str name, Py_ssize_t count) except NULL:\n"
    "    return <{0}*> owner.resized(name, (count + 1) * (sizeof({0}) // sizeof(int)))",
}


def declared_records(path):
    """The classes of a module of records as C structs, and the functions that hand them out."""
    yield "from morphkit.lookup.memory cimport Memory"
    for node in ast.parse(path.read_text("utf-8")).body:
        match node:
            case ast.ClassDef(name=name, body=body):
                yield f"cdef struct {name}:"
                for field in (each for each in body if isinstance(each, ast.AnnAssign)):
                    yield f"    {C_TYPES[field.annotation.id]} {field.target.id}"
                yield f"ctypedef {name}* p_{name}"
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name(maker), [ast.Name(record)])):
                yield f"cdef inline {record}* {name}" + ACCESSORS[maker].format(record)


def declared_constants(path):
    yield "cdef enum:"
    for name, value in runpy.run_path(str(path)).items():
        if name.isupper() and type(value) is int:
            yield f"    {name} = {value}"


def declare(path, lines):
    """Write the .pxd file of a module that stays Python. Its date says when it last changed."""
    target, text = DECLARED / path.with_suffix(".pxd"), "".join(f"{line}\n" for line in lines)
    target.parent.mkdir(parents=True, exist_ok=True)
    if not target.exists() or target.read_text() != text:
        target.write_text(text)


def extensions():
    if os.environ.get("MORPHKIT_PURE"):
        return []
    declare(LOOP / "tables.py", declared_constants(LOOP / "tables.py"))
    for path in LOOP.glob("*records.py"):
        declare(path, declared_records(path))
    for package in (LOOP, LOOP.parent):
        (DECLARED / package / "__init__.py").touch()
    sources = [
        next(filter(Path.exists, map(types.with_suffix, (".pyx", ".py"))))
        for types in sorted(LOOP.glob("*.pxd"))
    ]
    return cythonize(
        [
            # Debugging information, or more optimisation, would only slow the install.
            Extension(
                f"morphkit.lookup.{path.stem}", [str(path)], extra_compile_args=["-g0", "-O2"]
            )
            for path in sources
        ],
        include_path=[".", str(DECLARED)],
        build_dir="build/cython",
        compiler_directives={
            "language_level": 3,
            "annotation_typing": False,  # the annotations are for mypy; the C types are in .pxd
            "boundscheck": False,
            "wraparound": False,
            "initializedcheck": False,
            "cdivision": True,
            "auto_pickle": False,
            "binding": False,
        },
    )


setup(
    packages=[*find_packages(include=["morphkit*"]), "morphkit.grammars"],
    package_dir={"morphkit.grammars": "grammars"},
    package_data={
        "": [
            "py.typed",
            "*.pxd",
            "*.pyx",
            "*.yaml",
            "*.yml",
            "*.tsv",
            "*.txt",
            "*.json",
            "*.sql",
            "templates/*",
        ],
    },
    ext_modules=extensions(),
    cmdclass={"build_ext": AllOrNothing},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
