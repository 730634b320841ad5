"""Stage 2 reads a grammar's files into a lexicon, definitions and settings."""
