"""This package serves only the programs, models and lemmas of earlier releases."""
