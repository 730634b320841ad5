"""This package is the shell in which a grammar writer sees, questions and changes the rules."""
