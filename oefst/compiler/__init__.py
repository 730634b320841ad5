"""The compiler turns a grammar's lexc and rule files into one transducer."""

from oefst.compiler.building.pipeline import compile_grammar
from oefst.compiler.sources.files import Sources, find_sources

__all__ = ["Sources", "compile_grammar", "find_sources"]
