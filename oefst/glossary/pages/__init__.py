"""The web pages of a text: the teacher's, on which it is corrected, and the students'."""
