"""For searching a corpus: lemma lists, attested forms, and patterns for a concordancer."""
