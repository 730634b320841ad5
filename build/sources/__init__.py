"""This package fetches and reads the open sources that docs/data.md lists."""
