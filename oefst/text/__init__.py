"""Running text as values: tokens, sentences and tagged tokens, and the tokeniser."""
