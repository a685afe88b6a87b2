"""A grammar or a process as one transducer, for OpenFst, foma or HFST."""

from morphkit.grammar.export.writing import export

__all__ = ["export"]
