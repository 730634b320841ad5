"""This package chooses one reading for each word from its context."""
