"""This package makes the model-labelled corpus from its texts, sheets and labels."""
