"""The shell uses these to work out a few words from the sources, with no build."""
