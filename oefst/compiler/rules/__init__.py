"""Stage 3 compiles the rewrite rules and the variation filters, and composes them."""
