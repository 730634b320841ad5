"""This package turns a tagged text into a handout: its entries, its pages and its exports."""
