"""This package runs the tagger over texts and files, and writes its results."""
