"""From paths through the transducer to readings, forms and paradigms, one word at a time."""
