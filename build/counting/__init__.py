"""This package estimates the priors of lemmas and the costs of filters from the open sources."""
