"""Training the shipped tagger."""
