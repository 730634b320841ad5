"""The server behind `oefst serve`, and its front page."""
