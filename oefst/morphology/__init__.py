"""This package turns the transducer's paths into readings, forms and paradigms, word by word."""
