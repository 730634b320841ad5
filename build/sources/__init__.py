"""Fetching and reading the open sources that docs/data.md lists."""
