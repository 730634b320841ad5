"""The HTML pages that oefst writes."""
