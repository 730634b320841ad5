"""From a tagged text to a handout: the entries, the reading page and the exports."""
