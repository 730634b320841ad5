"""Running the tagger over texts and files, and where its results go."""
