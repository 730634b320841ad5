"""This package compiles two-level rules in twolc's notation, as hfst-twolc understands them."""
