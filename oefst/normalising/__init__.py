"""Rewriting a text in standard spelling."""
