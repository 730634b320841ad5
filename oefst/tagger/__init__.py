"""Choosing one reading for each word from its context."""
