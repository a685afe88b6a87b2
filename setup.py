"""What pyproject.toml cannot say: the bundled grammars and the optional compiled loop."""

import os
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


def extensions():
    if os.environ.get("MORPHKIT_PURE"):
        return []
    sources = [
        next(filter(Path.exists, map(types.with_suffix, (".pyx", ".py"))))
        for types in sorted(Path("morphkit/lookup").glob("*.pxd"))
    ]
    return cythonize(
        [
            # Debugging information, or more optimisation, would only slow the install.
            Extension(
                f"morphkit.lookup.{path.stem}", [str(path)], extra_compile_args=["-g0", "-O2"]
            )
            for path in sources
        ],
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
