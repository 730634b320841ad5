"""This package serves the pages: from `oefst serve`, or from a static site in the browser."""
