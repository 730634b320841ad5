"""Stage 1 finds a grammar's files, and reports the faults in them."""
