"""The model-labelled corpus: its texts, its labels, and the sheets on which they are read."""
