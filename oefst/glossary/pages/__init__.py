"""This package writes a text's web pages: the teacher's, for correcting it, and the students'."""
