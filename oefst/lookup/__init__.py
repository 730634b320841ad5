"""This package stores a compiled transducer and searches it, with the standard library alone."""
