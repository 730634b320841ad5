"""Each file format has a module here, which reads it, writes it, or does both."""
