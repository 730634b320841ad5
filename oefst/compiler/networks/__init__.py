"""These modules define the networks and lexicons that every stage uses, and their operations."""
