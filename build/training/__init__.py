"""This package trains the shipped tagger."""
