"""A grammar or a process as one transducer, for OpenFst, foma or HFST."""

from morphkit.grammar.tools.export.writing import export

__all__ = ["export"]
