"""This package runs foma's scripts, and compiles its expressions with pyfoma's operations."""
