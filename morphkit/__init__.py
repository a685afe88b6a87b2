"""Finite-state morphology for languages that copy.

    import morphkit
    grammar = morphkit.load("indonesian")
    grammar.analyze("buku-buku")

The names in `__all__` are public and stay; the modules under this package are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from morphkit.core.version import VERSION as __version__

if TYPE_CHECKING:
    from morphkit.core.errors import LimitError, MorphkitError, MorphkitWarning
    from morphkit.core.limits import limits
    from morphkit.core.results import Result, Results
    from morphkit.grammar.grammar import Grammar, load
    from morphkit.oneway.process import Process

__all__ = [
    "Grammar",
    "LimitError",
    "MorphkitError",
    "MorphkitWarning",
    "Process",
    "Result",
    "Results",
    "__version__",
    "limits",
    "load",
]

# Imported on first use, so that a lookup from the cache starts without pynini.
_HOMES = {
    "core.errors": ("LimitError", "MorphkitError", "MorphkitWarning"),
    "core.limits": ("limits",),
    "core.results": ("Result", "Results"),
    "grammar.grammar": ("Grammar", "load"),
    "oneway.process": ("Process",),
    "twoway.machine": ("TwoWay",),
    "formats.machines": ("load_machine", "save_machine"),
    "onelevel.process": ("OneLevel",),
    "onelevel.structures": ("Structure",),
    "catalog.catalog": ("Catalog",),
    "catalog.classifying": ("classify",),
    "algebra.classification": ("Classification",),
    "algebra.semigroup": ("Semigroup",),
    "buffered.machine": ("BufferedMachine",),
    "grammar.export": ("export",),
    "views.drawing": ("draw",),
    "views.report": ("report",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"morphkit.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'morphkit' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__
