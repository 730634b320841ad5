"""The text that oefst writes: tables, records for pipes, and other toolkits' formats."""
