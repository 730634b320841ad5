"""The programs that derive the grammar's data from outside sources. Not part of the package."""
