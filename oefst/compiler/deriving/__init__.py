"""These modules let the shell work out a few words from the sources, with no build."""
