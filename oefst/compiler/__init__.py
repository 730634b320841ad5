"""From lexc and rule files to one transducer."""

from oefst.compiler.building.pipeline import compile_grammar
from oefst.compiler.sources.files import Sources, find_sources

__all__ = ["Sources", "compile_grammar", "find_sources"]
