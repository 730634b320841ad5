"""One module for each file format, which reads it, writes it, or does both."""
