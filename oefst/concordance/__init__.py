"""This package makes concordances, lemma lists, lists of attested forms, and search patterns."""
