"""This package rewrites a text in standard spelling."""
