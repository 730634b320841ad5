"""Two-level rules in twolc's notation, with the meaning that hfst-twolc gives them."""
