"""The networks and lexicons that every stage works on, and the operations on them."""
