"""`make bench`: oefst beside its peers, on the same words. docs/performance.md gives the method."""
