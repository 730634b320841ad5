"""foma's notation: its expressions, which pyfoma's operations compile, and its scripts."""
