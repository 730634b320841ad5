"""This package decodes files, writes them safely, and finds the shipped data."""
