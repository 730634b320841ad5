"""These programs derive the grammar's data from outside sources. They are not in the package."""
