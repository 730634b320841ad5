"""This package holds the tokeniser, and text as values: tokens, sentences and tagged tokens."""
