"""Reading corpora into sentences of tokens: plain text, one token a line, CoNLL-U and TEI."""
